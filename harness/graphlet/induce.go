package graphlet

import (
	"context"
	"slices"
	"sync"

	"github.com/nabench/nabench/harness/network"
)

// Every mapping that a tally counts covers a connected set of at most five
// nodes, and how many mappings cover a set depends only on the root's orbit in
// it. So a tally is a fixed combination of induced counts: its own orbit's,
// those of smaller graphlets, and those of denser ones of its size.

// An equation gives one orbit's count, once those of earlier equations are known.
type equation struct {
	orbit  int
	factor uint64 // of the orbit's count in its own tally
	others []multiple
}

type multiple struct {
	orbit  int
	factor uint64
}

// induce replaces a node's tallies by its induced counts.
func induce(equations []equation, v *Vector) {
	for _, e := range equations {
		rest := v[e.orbit]
		for _, other := range e.others {
			rest -= other.factor * v[other.orbit]
		}
		v[e.orbit] = rest / e.factor
	}
}

// inductionEquations returns an equation for each orbit, smaller graphlets
// first and denser ones first within a size. The factors come from tallying the
// graphlets themselves, so there is no table to keep in step with the tallies.
var inductionEquations = sync.OnceValue(func() []equation {
	factors := deriveFactors()
	var equations []equation
	for _, ofOneSize := range [][2]int{{0, 1}, {1, 4}, {4, smallOrbits}, {smallOrbits, allOrbits}} {
		for orbit := ofOneSize[1] - 1; orbit >= ofOneSize[0]; orbit-- {
			e := equation{orbit: orbit, factor: factors[orbit][orbit]}
			for other := range factors {
				if factor := factors[other][orbit]; factor != 0 && other != orbit {
					e.others = append(e.others, multiple{other, factor})
				}
			}
			equations = append(equations, e)
		}
	}
	return equations
})

// deriveFactors returns, for each orbit, what one occurrence adds to each
// tally: the tallies of a node at that orbit of the bare graphlet, less what
// the graphlet's proper parts add.
func deriveFactors() (factors [allOrbits]Vector) {
	for _, g := range graphlets {
		tallied, err := tallyOrbits(crew{context.Background(), 1}, network.NewGraph(len(g.orbits), g.edgeList()), allOrbits)
		if err != nil {
			panic(err) // five nodes exceed no limit
		}
		whole := uint(1)<<len(g.orbits) - 1
		for subset := range whole {
			nodes, part := g.part(subset)
			orbits := orbitsOf()[part]
			if len(orbits) != len(nodes) {
				continue // not connected
			}
			for i, orbit := range orbits {
				for tally, factor := range factors[orbit] {
					tallied[nodes[i]][tally] -= factor
				}
			}
		}
		for node, orbit := range g.orbits {
			factors[orbit] = tallied[node]
		}
	}
	return factors
}

// part returns the nodes in a subset, given as bits, and the shape they induce.
func (g graphlet) part(subset uint) (nodes []int32, s shape) {
	for node := range int32(len(g.orbits)) {
		if subset>>node&1 == 1 {
			nodes = append(nodes, node)
		}
	}
	for _, e := range g.edgeList() {
		if u, v := slices.Index(nodes, e.U), slices.Index(nodes, e.V); u >= 0 && v >= 0 {
			s |= edgeShape(u, v)
		}
	}
	return nodes, s
}
