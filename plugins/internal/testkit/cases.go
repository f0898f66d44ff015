package testkit

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

// Noisy is a planted case that loses a third of its hits and gains false ones.
func Noisy(seed uint64, sizes ...int) Case {
	c, random := Planted(seed, sizes...), rand.New(rand.NewPCG(seed, 3))
	for i, s := range c.Sequences {
		s.Hits.Rows = slices.DeleteFunc(s.Hits.Rows, func(network.Hit) bool { return random.IntN(3) == 0 })
		for range sizes[s.Query] {
			u, v := random.IntN(sizes[s.Query]), random.IntN(sizes[s.Subject])
			s.Hits.Rows = append(s.Hits.Rows, network.Hit{Query: int32(u), Subject: int32(v), BitScore: 30 + 200*random.Float64()})
		}
		c.Sequences[i].Hits = s.Hits.Tidied()
	}
	return c
}

// OfGraphs gives node u of each graph a hit with node u of every other.
func OfGraphs(graphs ...*network.Graph) Case {
	var c Case
	for j, b := range graphs {
		c.Networks = append(c.Networks, aligner.NewNetwork(j, b))
		for i, a := range graphs[:j] {
			hits := network.Hits{HasBitScore: true}
			for u := range int32(min(a.NodeCount(), b.NodeCount())) {
				hits.Rows = append(hits.Rows, network.Hit{Query: u, Subject: u, BitScore: 100})
			}
			c.Sequences = append(c.Sequences, aligner.Sequence{Query: int32(i), Subject: int32(j), Hits: hits})
		}
	}
	return c
}

// Cliques returns disjoint complete graphs of these sizes.
func Cliques(sizes ...int32) *network.Graph {
	var edges []network.Edge
	first := int32(0)
	for _, size := range sizes {
		for u := range size {
			for v := range u {
				edges = append(edges, network.Edge{U: first + u, V: first + v})
			}
		}
		first += size
	}
	return network.NewGraph(int(first), edges)
}

// AsSets puts groups and their members in one order.
func AsSets(groups []network.Group) []network.Group {
	byNode := func(x, y network.Node) int {
		return cmp.Or(cmp.Compare(x.Network, y.Network), cmp.Compare(x.Index, y.Index))
	}
	for _, group := range groups {
		slices.SortFunc(group, byNode)
	}
	slices.SortFunc(groups, func(a, b network.Group) int { return byNode(a[0], b[0]) })
	return groups
}

// RecordedScores reads a recorded file of two names and a bit score a line.
func RecordedScores(t testing.TB, a, b aligner.Network, path string) aligner.Sequence {
	t.Helper()
	hits := network.Hits{HasBitScore: true}
	for _, row := range Rows(t, path) {
		u, v := slices.Index(a.Names, row[0]), slices.Index(b.Names, row[1])
		hits.Rows = append(hits.Rows, network.Hit{Query: int32(u), Subject: int32(v), BitScore: Number(t, row[2])})
	}
	return aligner.Sequence{Query: a.Position, Subject: b.Position, Hits: hits}
}
