package graphlet

// neighborhoodTallies are the dense patterns in which one node, the hub, is
// joined to all others. They are smaller patterns in the hub's neighbourhood: a
// graph whose nodes are the arcs that leave the hub, and whose adjacency lists
// are their sides. Each is kept on the arc from the hub to the pattern's root.
type neighborhoodTallies struct {
	cliques       perArc // a triangle, so a four-clique with the hub
	roofedCliques perArc // a triangle with a leaf on another node
	wheels        perArc // a square
	twinBases     perArc // a diamond with the root on its chord
	twinTips      perArc // a diamond with the root at a tip
}

func (x *index) tallyNeighborhoods(triangles perArc) *neighborhoodTallies {
	t := &neighborhoodTallies{x.newPerArc(), x.newPerArc(), x.newPerArc(), x.newPerArc(), x.newPerArc()}
	x.eachWith(x.nodeCount(), func() func(int) {
		// Both are indexed by arc less the hub's first, and count neighbours
		// shared with the root. The second is 0 except beside the root.
		common, adjacent := make([]uint32, x.largestDegree()), make([]uint32, x.largestDegree())
		return func(hub int) {
			base, end := x.first[hub], x.first[hub+1]
			for root := base; root < end; root++ {
				sides, paths := x.sidesOf(root), 0
				for _, side := range sides {
					t.wheels[root] += addPaths(common, base, x.sidesOf(side))
					paths += len(x.sidesOf(side))
				}
				for _, side := range sides {
					adjacent[side-base] = common[side-base]
					c := uint64(common[side-base])
					t.cliques[root] += c
					t.roofedCliques[root] += c * triangles[side]
					t.twinBases[root] += c * c
				}
				for _, tip := range sides {
					if adjacent[tip-base] > 0 {
						t.twinTips[tip] += sumFrom(adjacent, base, x.sidesOf(tip))
					}
				}
				for _, side := range sides {
					adjacent[side-base] = 0
				}
				x.forgetPaths(common[:end-base], base, sides, paths)
			}
		}
	})
	return t
}

// addPaths counts a path to each end, and returns by how much the sum of the
// squared counts grew.
func addPaths(common []uint32, base int32, ends []int32) (growth uint64) {
	for _, end := range ends {
		before := common[end-base]
		common[end-base] = before + 1
		growth += uint64(before)
	}
	return 2*growth + uint64(len(ends))
}

func sumFrom(values []uint32, base int32, arcs []int32) (sum uint64) {
	for _, arc := range arcs {
		sum += uint64(values[arc-base])
	}
	return sum
}

// forgetPaths zeroes common in the cheaper way: all at once, or by retracing
// the paths through sides.
func (x *index) forgetPaths(common []uint32, base int32, sides []int32, paths int) {
	const clearedPerStep = 16
	if len(common) < paths*clearedPerStep {
		clear(common)
		return
	}
	for _, side := range sides {
		for _, end := range x.sidesOf(side) {
			common[end-base] = 0
		}
	}
}
