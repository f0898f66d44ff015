package similarity

import (
	"math"

	"github.com/nabench/nabench/harness/graphlet"
)

const orbitCount = len(graphlet.Vector{})

// dependencies holds, for each orbit, the number of orbits that affect it
// (Milenković and Pržulj 2008). Other tools' tables differ at ten orbits.
var dependencies = [orbitCount]float64{
	1, 2, 2, 2, 3, 4, 3, 3, 4, 3,
	4, 4, 4, 4, 3, 4, 6, 5, 4, 5,
	6, 6, 4, 4, 4, 5, 7, 4, 6, 6,
	7, 4, 6, 6, 6, 5, 6, 7, 7, 5,
	7, 6, 7, 6, 5, 5, 6, 8, 7, 6,
	6, 8, 6, 9, 5, 6, 4, 6, 6, 7,
	8, 6, 6, 8, 7, 6, 7, 7, 8, 5,
	6, 6, 4,
}

// orbitShares returns each orbit's weight as a share of all weights.
func orbitShares() (shares [orbitCount]float64) {
	total := 0.0
	for i, o := range dependencies {
		shares[i] = 1 - math.Log(o)/math.Log(float64(orbitCount))
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// A term is what the distance needs of one orbit count c. The scale falls as c
// grows, so an orbit's distance is |log - log'| · min(scale, scale').
type term struct {
	log   float32 // ln(c+1)
	scale float32 // the orbit's share of the weight, over ln(c+2)
}

type signature [orbitCount]term

// blockWidth is the number of signatures that one call of distances compares.
const blockWidth = 32

// A block holds signatures orbit by orbit, to suit vector instructions.
type block [orbitCount]struct{ logs, scales [blockWidth]float32 }

// signatures holds each distinct vector of a network once.
type signatures struct {
	blocks   []block
	distinct int
	// slots holds each node's place in blocks. Places are given out in order
	// of first use, so none is above its node's number.
	slots []int32
}

func newSignatures(vectors []graphlet.Vector) *signatures {
	shares := orbitShares()
	s := &signatures{slots: make([]int32, len(vectors)), blocks: make([]block, (len(vectors)+blockWidth-1)/blockWidth)}
	slotOf := make(map[graphlet.Vector]int32, len(vectors))
	for u, vector := range vectors {
		slot, seen := slotOf[vector]
		if !seen {
			slot = int32(len(slotOf))
			slotOf[vector] = slot
			for i, c := range vector {
				orbit := &s.blocks[slot/blockWidth][i]
				orbit.logs[slot%blockWidth] = float32(math.Log(float64(c) + 1))
				orbit.scales[slot%blockWidth] = float32(shares[i] / math.Log(float64(c)+2))
			}
		}
		s.slots[u] = slot
	}
	s.distinct = len(slotOf)
	return s
}

func (s *signatures) of(u int32) (query signature) {
	b, lane := &s.blocks[s.slots[u]/blockWidth], s.slots[u]%blockWidth
	for i := range query {
		query[i] = term{b[i].logs[lane], b[i].scales[lane]}
	}
	return query
}

// compare fills row with weight times the query's similarity to each node.
func (s *signatures) compare(query signature, weight float32, row []float32) {
	var sums [blockWidth]float32
	for start := 0; start < s.distinct; start += blockWidth {
		distances(&query, &s.blocks[start/blockWidth], &sums)
		for lane, distance := range sums[:min(blockWidth, s.distinct-start)] {
			row[start+lane] = weight * max(0, 1-distance)
		}
	}
	// Going backwards, no slot is overwritten before its last use.
	for v := len(row) - 1; v >= 0; v-- {
		row[v] = row[s.slots[v]]
	}
}

// portableDistances sets sums to the GDV distance from the query to each
// signature of b. Faster versions must give the same bits.
func portableDistances(query *signature, b *block, sums *[blockWidth]float32) {
	clear(sums[:])
	for i, q := range query {
		orbit := &b[i]
		for lane, log := range &orbit.logs {
			// Working on the bits of these non-negative numbers avoids branches.
			gap := math.Float32frombits(math.Float32bits(log-q.log) &^ (1 << 31))
			scale := math.Float32frombits(min(math.Float32bits(orbit.scales[lane]), math.Float32bits(q.scale)))
			// The conversion forbids a fused multiply-add, which rounds otherwise.
			sums[lane] += float32(gap * scale)
		}
	}
}
