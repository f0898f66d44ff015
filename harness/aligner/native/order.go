package native

import (
	"cmp"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
)

// FewestNodesFirst returns the networks by rising node count. Equal ones keep
// their order.
func FewestNodesFirst(networks []aligner.Network) []aligner.Network {
	return sortedBy(networks, aligner.Network.NodeCount)
}

// FewestEdgesFirst returns the networks by rising edge count. Equal ones keep
// their order.
func FewestEdgesFirst(networks []aligner.Network) []aligner.Network {
	return sortedBy(networks, aligner.Network.EdgeCount)
}

func sortedBy(networks []aligner.Network, size func(aligner.Network) int) []aligner.Network {
	return slices.SortedStableFunc(slices.Values(networks), func(a, b aligner.Network) int {
		return cmp.Compare(size(a), size(b))
	})
}
