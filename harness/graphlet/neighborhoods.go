package graphlet

import "slices"

// neighborhoodTallies are the dense patterns in which one node, the hub, is
// joined to all others. They are smaller patterns in the hub's neighbourhood: a
// graph whose nodes are the arcs that leave the hub, and whose adjacency lists
// are their sides. Each is kept on the arc from the hub to the pattern's root.
type neighborhoodTallies struct {
	fourCliques   perArc // a triangle, so a four-clique with the hub
	roofedCliques perArc // a triangle with a leaf on another node
	wheels        perArc // a square
	twinBases     perArc // a diamond with the root on its chord
	twinTips      perArc // a diamond with the root at a tip
}

// A neighborhood tallies one hub at a time. It takes each pair of arcs once,
// from the later of them, which it calls the root.
type neighborhood struct {
	*index
	*neighborhoodTallies
	triangles perArc
	base      int32 // the hub's first arc
	// Both hold, by arc less base, the sides that an earlier arc shares with
	// the root. The second is 0 except at the root's own sides.
	common, adjacent []uint32
}

func (x *index) tallyNeighborhoods(triangles perArc) *neighborhoodTallies {
	t := &neighborhoodTallies{x.newPerArc(), x.newPerArc(), x.newPerArc(), x.newPerArc(), x.newPerArc()}
	x.eachWith(x.nodeCount(), func() func(int) {
		n := &neighborhood{
			index: x, neighborhoodTallies: t, triangles: triangles,
			common: make([]uint32, x.largestDegree()), adjacent: make([]uint32, x.largestDegree()),
		}
		return func(hub int) {
			n.base = x.first[hub]
			for root := n.base; root < x.first[hub+1]; root++ {
				paths := n.countCommon(root)
				n.addDiamonds(root)
				n.drainIntoWheels(root, paths)
			}
		}
	})
	return t
}

// countCommon fills common, and returns the number of paths that it followed.
func (n *neighborhood) countCommon(root int32) (paths int) {
	common, base := n.common[:root-n.base], n.base
	for _, side := range n.sidesOf(root) {
		// The list is sorted and holds the root, so the loop ends there.
		for i, end := range n.sidesOf(side) {
			at := uint(end - base)
			if at >= uint(len(common)) {
				paths += i
				break
			}
			common[at]++
		}
	}
	return paths
}

// addDiamonds adds the patterns on the triangles between the root and each of
// its earlier sides.
func (n *neighborhood) addDiamonds(root int32) {
	adjacent, sides := n.adjacent[:root-n.base], n.sidesOf(root)
	at, _ := slices.BinarySearch(sides, root)
	for _, side := range sides[:at] {
		adjacent[side-n.base] = n.common[side-n.base]
		c := uint64(n.common[side-n.base])
		for _, end := range [2][2]int32{{root, side}, {side, root}} {
			n.fourCliques[end[0]] += c
			n.roofedCliques[end[0]] += c * n.triangles[end[1]]
			n.twinBases[end[0]] += c * c
		}
	}
	for _, tip := range sides {
		n.twinTips[tip] += sumFrom(adjacent, n.base, n.sidesOf(tip))
	}
	for _, side := range sides[:at] {
		adjacent[side-n.base] = 0
	}
}

// sumFrom sums values, which start at the arc base, over those of the sorted
// arcs that they cover.
func sumFrom(values []uint32, base int32, arcs []int32) (sum uint64) {
	for _, arc := range arcs {
		at := uint(arc - base)
		if at >= uint(len(values)) {
			break
		}
		sum += uint64(values[at])
	}
	return sum
}

// drainIntoWheels adds the squares across the root and each earlier arc, and
// zeroes common. It sweeps all those arcs or, at a large hub, retraces the paths.
func (n *neighborhood) drainIntoWheels(root int32, paths int) {
	common, wheels := n.common[:root-n.base], n.wheels[n.base:root]
	var sum uint64
	drain := func(at int) {
		c := uint64(common[at])
		common[at] = 0
		wheels[at] += c * (c - 1)
		sum += c * (c - 1)
	}
	if len(common) < 2*paths {
		for at := range common {
			drain(at)
		}
	} else {
		for _, side := range n.sidesOf(root) {
			for _, end := range n.sidesOf(side) {
				if end == root {
					break
				}
				drain(int(end - n.base))
			}
		}
	}
	n.wheels[root] += sum
}
