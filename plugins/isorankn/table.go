package isorankn

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// A partner is a node of another network, with its score.
type partner struct {
	node  int32
	score float32
}

// A table holds the scores kept for a pair of networks.
type table struct {
	rows [][]partner // each by rising node
	cols int
	// scale makes the scores sum to 1.
	scale float64
}

// pairTables holds at [j][i] the table of networks i (rows) and j, for i < j.
type pairTables [][]*table

// binShift groups float32 values that agree to one part in 4096.
const binShift = 11

// keepLargest returns the scores that are not negligible, or the largest limit
// of them together with those that share the last one's bin.
func keepLargest(ctx context.Context, rows, cols int, source rowSource, limit, cores int) (*table, error) {
	eachRow := func(visit func(worker, u int, row []float32)) error {
		scratch := make([][]float32, cores)
		return parallel.For(ctx, cores, rows, func(worker, u int) {
			if scratch[worker] == nil {
				scratch[worker] = make([]float32, cols)
			}
			source(worker, int32(u), scratch[worker])
			visit(worker, u, scratch[worker])
		})
	}
	// Positive floats are ordered like their bits.
	least := math.Float32bits(negligible) + 1
	if rows*cols > limit {
		counts := make([][]int, cores)
		err := eachRow(func(worker, _ int, row []float32) {
			if counts[worker] == nil {
				counts[worker] = make([]int, math.Float32bits(2)>>binShift)
			}
			bins := counts[worker]
			for _, score := range row {
				bins[math.Float32bits(score)>>binShift]++
			}
		})
		if err != nil {
			return nil, err
		}
		least = max(least, lowestBin(counts, limit)<<binShift)
	}
	t := &table{rows: make([][]partner, rows), cols: cols}
	sums, kept := make([]float64, rows), make([][]partner, cores)
	err := eachRow(func(worker, u int, row []float32) {
		kept[worker] = atLeast(slices.Grow(kept[worker][:0], cols), row, least)
		t.rows[u] = slices.Clone(kept[worker])
		sum := 0.0
		for _, p := range t.rows[u] {
			sum += float64(p.score)
		}
		sums[u] = sum
	})
	total := 0.0
	for _, sum := range sums {
		total += sum
	}
	t.scale = 1 / max(total, negligible)
	return t, err
}

// atLeast uses the capacity of kept, which must be that of a row. Writing
// every score and advancing only sometimes avoids an unpredictable branch.
func atLeast(kept []partner, row []float32, leastBits uint32) []partner {
	kept, n := kept[:len(row)], 0
	for v, score := range row {
		kept[n] = partner{int32(v), score}
		if math.Float32bits(score) >= leastBits {
			n++
		}
	}
	return kept[:n]
}

// lowestBin returns the bin in which, counting down, limit is reached.
func lowestBin(counts [][]int, limit int) uint32 {
	for bin := math.Float32bits(2)>>binShift - 1; bin > 0; bin-- {
		for _, bins := range counts {
			if bins != nil {
				limit -= bins[bin]
			}
		}
		if limit <= 0 {
			return bin
		}
	}
	return 0
}

func (t pairTables) between(a, b int32) *table { return t[max(a, b)][min(a, b)] }

// score returns the score of two nodes of different networks, or 0.
func (t pairTables) score(x, y network.Node) float64 {
	if x.Network > y.Network {
		x, y = y, x
	}
	pair := t.between(x.Network, y.Network)
	row := pair.rows[x.Index]
	at, found := slices.BinarySearchFunc(row, y.Index, func(p partner, v int32) int { return cmp.Compare(p.node, v) })
	if !found {
		return 0
	}
	return float64(row[at].score) * pair.scale
}

// bestPartners lists for each node of the centre network its best partners in
// the other, best first and ties by number.
func (t pairTables) bestPartners(centre, other int32) [][]partner {
	pair := t.between(centre, other)
	lists := make([][]partner, pair.cols)
	if centre < other {
		lists = make([][]partner, len(pair.rows))
	}
	for u, row := range pair.rows {
		for _, p := range row {
			if centre < other {
				offer(&lists[u], p)
			} else {
				offer(&lists[p.node], partner{int32(u), p.score})
			}
		}
	}
	return lists
}

// offer puts p in its place in a list of at most listLength partners.
func offer(list *[]partner, p partner) {
	at := len(*list)
	for at > 0 && (*list)[at-1].score < p.score {
		at--
	}
	if at < listLength {
		*list = slices.Insert((*list)[:min(len(*list), listLength-1)], at, p)
	}
}
