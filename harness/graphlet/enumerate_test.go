package graphlet

import "github.com/nabench/nabench/harness/network"

// enumerate counts orbits by visiting each connected set of at most size nodes
// once, growing it from its lowest node.
func enumerate(g *network.Graph, size int) []Vector {
	orbits := orbitsOf()
	vectors := make([]Vector, g.NodeCount())
	// touching has bit i set for the neighbours of the set's i-th node.
	touching := make([]shape, g.NodeCount())
	var grow func(set, candidates []int32, s shape)
	grow = func(set, candidates []int32, s shape) {
		k := len(set)
		grown := set[:k+1]
		for i, u := range candidates {
			grown[k] = u
			grownShape := s | touching[u]<<(k*(k-1)/2)
			for node, orbit := range orbits[grownShape] {
				vectors[grown[node]][orbit]++
			}
			if len(grown) == size {
				continue
			}
			next := candidates[i+1:]
			for _, v := range g.Neighbors(u) {
				if touching[v] == 0 && v > grown[0] {
					next = append(next, v)
				}
				touching[v] |= 1 << k
			}
			grow(grown, next, grownShape)
			for _, v := range g.Neighbors(u) {
				touching[v] &^= 1 << k
			}
		}
	}
	set, candidates := make([]int32, 0, size), make([]int32, 1, g.NodeCount()+1)
	for u := range int32(g.NodeCount()) {
		candidates[0] = u
		grow(set, candidates, 0)
	}
	return vectors
}
