package beams

import (
	"math/rand/v2"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// randomCase returns networks of these sizes, with each edge and each hit
// present at the given chance. Bit scores are whole numbers from 1 to spread.
func randomCase(random *rand.Rand, edgeChance, hitChance float64, spread int, sizes ...int) (c testkit.Case) {
	for a, size := range sizes {
		var edges []network.Edge
		for v := range int32(size) {
			for u := range v {
				if random.Float64() < edgeChance {
					edges = append(edges, network.Edge{U: u, V: v})
				}
			}
		}
		c.Networks = append(c.Networks, aligner.NewNetwork(a, network.NewGraph(size, edges)))
		for b := a; b < len(sizes); b++ {
			hits := network.Hits{HasBitScore: true}
			for pair := range size * sizes[b] {
				if random.Float64() < hitChance {
					hits.Rows = append(hits.Rows, network.Hit{
						Query: int32(pair / sizes[b]), Subject: int32(pair % sizes[b]), BitScore: float64(1 + random.IntN(spread)),
					})
				}
			}
			c.Sequences = append(c.Sequences, aligner.Sequence{Query: int32(a), Subject: int32(b), Hits: hits})
		}
	}
	return c
}

// smallSizes returns the sizes of two to five networks.
func smallSizes(random *rand.Rand, largest int) []int {
	sizes := make([]int, 2+random.IntN(4))
	for n := range sizes {
		sizes[n] = 1 + random.IntN(largest)
	}
	return sizes
}

func universeOf(t *testing.T, c testkit.Case, beta float64) *universe {
	t.Helper()
	u, err := newUniverse(t.Context(), c.Job(t, Method(), aligner.TopologySequence), beta)
	if err != nil {
		t.Fatal(err)
	}
	return u
}

// arcBetween returns the similarity edge of two nodes, of weight 0 if there is none.
func (u *universe) arcBetween(v, w int32) arc {
	for _, a := range u.similar[v] {
		if a.to == w {
			return a
		}
	}
	return arc{}
}

// isValid reports whether all members from different networks are similar, and
// there are such.
func (u *universe) isValid(members []int32) (valid bool) {
	for _, v := range members {
		for _, w := range members {
			if u.home[v] != u.home[w] {
				if valid = u.arcBetween(v, w).weight > 0; !valid {
					return false
				}
			}
		}
	}
	return valid
}
