package convexalign

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
)

// smallestFirst returns the networks in the order that the method needs. Only
// nodes with an edge count, since its input cannot express any other.
func smallestFirst(networks []aligner.Network) ([]aligner.Network, error) {
	for i, n := range networks {
		if n.EdgeCount() == 0 {
			return nil, fmt.Errorf("network %d has no edges, and ConvexAlign knows nodes only by their edges; leave it out", i+1)
		}
	}
	return slices.SortedStableFunc(slices.Values(networks), func(a, b aligner.Network) int {
		return cmp.Compare(len(linkedNodes(a)), len(linkedNodes(b)))
	}), nil
}

// linkedNodes returns the nodes that have an edge.
func linkedNodes(n aligner.Network) []int32 {
	var nodes []int32
	for u := range int32(n.NodeCount()) {
		if n.Degree(u) > 0 {
			nodes = append(nodes, u)
		}
	}
	return nodes
}
