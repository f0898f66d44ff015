package ghost

import (
	"cmp"
	"context"
	"slices"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// A problem is to map every node u of a to its own node v of b.
type problem struct {
	a, b      *network.Graph
	hits      *hits     // nil when sequences play no part
	distances []float32 // a row for each u
	// nearestFirst reverses the order of extension.
	nearestFirst bool
}

func (p *problem) distancesFrom(u int32) []float32 {
	return p.distances[int(u)*p.b.NodeCount():][:p.b.NodeCount()]
}

const (
	unlistedDistance = 1.1 // the sequence distance of a pair without a hit
	unlistedEValue   = 1   // what such a pair counts as in local search
)

// mixInSequence turns topological distances into GHOST's weighted ones.
func (p *problem) mixInSequence(ctx context.Context, alpha float64, cores int) error {
	if p.hits == nil {
		return nil
	}
	return parallel.For(ctx, cores, p.a.NodeCount(), func(_, u int) {
		row, listed := p.distancesFrom(int32(u)), p.hits.of[u]
		for v, topological := range row {
			sequence := unlistedDistance
			if len(listed) > 0 && int(listed[0].V) == v {
				if listed[0].Value < p.hits.beta {
					sequence = listed[0].Value / p.hits.largest
				}
				listed = listed[1:]
			}
			row[v] = float32(alpha*float64(topological) + (1-alpha)*sequence)
		}
	})
}

// mayExtend reports whether extension may align the pair.
func (p *problem) mayExtend(u, v int32) bool {
	if p.hits == nil {
		return true
	}
	eValue, listed := p.hits.find(u, v)
	return listed && eValue < p.hits.beta
}

func (p *problem) eValue(u, v int32) float64 {
	if p.hits != nil {
		if eValue, listed := p.hits.find(u, v); listed {
			return eValue
		}
	}
	return unlistedEValue
}

type hits struct {
	of      [][]network.Score // E-values by u, sorted by v
	beta    float64
	largest float64 // of the E-values, each capped at beta
}

// newHits takes E-values sorted by pair, and returns nil if there are none.
func newHits(nodes int, eValues []network.Score, beta float64) *hits {
	if len(eValues) == 0 {
		return nil
	}
	h := &hits{of: make([][]network.Score, nodes), beta: beta}
	for i, s := range eValues {
		h.of[s.U] = eValues[i-len(h.of[s.U]) : i+1]
		h.largest = max(h.largest, min(s.Value, beta))
	}
	return h
}

func (h *hits) find(u, v int32) (eValue float64, listed bool) {
	i, listed := slices.BinarySearchFunc(h.of[u], v, func(s network.Score, v int32) int { return cmp.Compare(s.V, v) })
	if !listed {
		return 0, false
	}
	return h.of[u][i].Value, true
}

// A matching holds v by u, and u by v.
type matching struct{ image, owner []int32 }

const free = -1

func newMatching(p *problem) matching {
	return matching{slices.Repeat([]int32{free}, p.a.NodeCount()), slices.Repeat([]int32{free}, p.b.NodeCount())}
}

func (m matching) align(u, v int32) { m.image[u], m.owner[v] = v, u }
