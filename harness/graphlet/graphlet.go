// Package graphlet counts, for every node of a graph, the connected induced
// subgraphs of two to five nodes that it touches, by the node's place (orbit)
// in them.
//
// No subgraph of five nodes is ever listed. For each orbit the package takes a
// tally: the number of ways to map the orbit's graphlet into the graph so that
// edges fall on edges, whether or not nodes coincide or further edges join
// them. Tallies factor into sums over edges, triangles and pairs of nodes, and
// a fixed linear map turns them into the induced counts.
package graphlet

import (
	"context"
	"fmt"
	"math"

	"github.com/nabench/nabench/harness/network"
)

// A Vector is a node's graphlet degree vector: its count at each orbit, in
// Pržulj's numbering, which is ORCA's column order. Orbit 0 is the degree.
type Vector [73]uint64

const (
	smallOrbits = 15 // those of graphlets with up to four nodes
	allOrbits   = len(Vector{})

	// maxDegree keeps all arithmetic exact, since no tally exceeds the fourth
	// power of the largest degree.
	maxDegree = math.MaxUint16
)

// Count returns the vector of each node, using at most the given cores. The
// counts are exact. It refuses a graph in which they might overflow (a node has
// more than 65,535 neighbours) or that is too dense to count, such as a
// complete graph of 800 nodes.
func Count(ctx context.Context, g *network.Graph, cores int) ([]Vector, error) {
	return count(ctx, g, cores, allOrbits)
}

// CountSmall is like Count for graphlets of up to four nodes, which cost far
// less. It fills orbits 0 to 14 and leaves the others 0.
func CountSmall(ctx context.Context, g *network.Graph, cores int) ([]Vector, error) {
	return count(ctx, g, cores, smallOrbits)
}

func count(ctx context.Context, g *network.Graph, cores, orbits int) ([]Vector, error) {
	for u := range int32(g.NodeCount()) {
		if g.Degree(u) > maxDegree {
			return nil, fmt.Errorf("a node has %d neighbours, and orbit counts can overflow above %d; remove that hub from the network", g.Degree(u), maxDegree)
		}
	}
	workers := crew{ctx, max(cores, 1)}
	vectors, err := tallyOrbits(workers, g, orbits)
	if err != nil {
		return nil, err
	}
	equations := inductionEquations()[:orbits]
	workers.each(len(vectors), func(u int) { induce(equations, &vectors[u]) })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return vectors, nil
}
