// Package graphlet counts, for every node of a graph, the connected induced
// subgraphs of two to five nodes that it touches, by the node's place (orbit)
// in them.
package graphlet

import (
	"context"

	"github.com/nabench/nabench/harness/network"
)

// A Vector is a node's graphlet degree vector: its count at each orbit, in
// Pržulj's numbering, which is ORCA's column order. Orbit 0 is the degree.
type Vector [73]uint64

// Count returns the vector of each node, using at most the given cores.
func Count(ctx context.Context, g *network.Graph, cores int) ([]Vector, error) {
	return enumerate(g, 5), ctx.Err()
}

// CountSmall is like Count for graphlets of up to four nodes, which cost far
// less. It fills orbits 0 to 14 and leaves the others 0.
func CountSmall(ctx context.Context, g *network.Graph, cores int) ([]Vector, error) {
	return enumerate(g, 4), ctx.Err()
}
