package network

// A Node is one node of one network in a list of networks.
type Node struct {
	Network int32 // position in the list
	Index   int32 // number within that network's Graph
}

// A Group is a set of nodes aligned to each other: a pair or a cluster.
type Group []Node
