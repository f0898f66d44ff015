package analysis

import (
	"cmp"
	"slices"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
)

// Noise is how a network differs from its set's first one under the true
// mapping. Both fields are percentages of the first network's edges.
type Noise struct{ Added, Removed float64 }

// Level is all the difference.
func (n Noise) Level() float64 { return n.Added + n.Removed }

// A NoisyTest is a test on a set's first network and another.
type NoisyTest struct {
	evaluate.Test
	Noise Noise
}

// NoisyTests returns the PE tests whose noise can be measured, least noisy first.
func NoisyTests(tests []evaluate.Test) (noisy []NoisyTest) {
	noise := map[*evaluate.Subject]Noise{}
	for _, t := range tests {
		s := t.Subject
		if s.Framework != evaluate.PE || !s.Set.KnownMapping() || s.Networks[0] != s.Set.Networks[0] || s.Networks[0].Graph.EdgeCount() == 0 {
			continue
		}
		if _, measured := noise[s]; !measured {
			noise[s] = noiseOf(s.Networks[0], s.Networks[1])
		}
		noisy = append(noisy, NoisyTest{t, noise[s]})
	}
	slices.SortStableFunc(noisy, func(a, b NoisyTest) int { return cmp.Compare(a.Noise.Level(), b.Noise.Level()) })
	return noisy
}

func noiseOf(first, other *dataset.Network) Noise {
	before, after := trueEdges(first), trueEdges(other)
	kept := 0
	for edge := range before {
		if after[edge] {
			kept++
		}
	}
	percent := func(edges int) float64 { return 100 * float64(edges) / float64(len(before)) }
	return Noise{percent(len(after) - kept), percent(len(before) - kept)}
}

// trueEdges names each edge by the true identities of its ends.
func trueEdges(n *dataset.Network) map[[2]string]bool {
	edges := map[[2]string]bool{}
	for _, e := range n.Graph.Edges() {
		u, v := n.Identity[e.U], n.Identity[e.V]
		edges[[2]string{min(u, v), max(u, v)}] = true
	}
	return edges
}
