package graphlet

// pairTallies are the patterns that fall apart when two nodes are removed that
// need not be neighbours: a root, and a far node two steps from it.
type pairTallies struct {
	squares     perArc  // squares on the arc
	pentagons   perNode // cycles of five
	leafAcross  perNode // squares with a leaf on the far node
	houseFloors perNode // squares with a triangle on an edge of the far node

	// Three two-step paths from the root to a far node.
	threePaths    perNode
	threePathsVia perArc // the head is the middle of a path

	// A diamond whose tips, the root and a far node, share a further neighbour.
	bridgedTips   perNode
	bridgedVia    perArc // the head is that neighbour
	bridgedChords perArc // the head is an end of the chord
}

// A reach holds what one root shares with the nodes two steps from it, the
// root itself included.
type reach struct {
	far      []int32
	common   []uint32 // by node: neighbours shared with the root
	diamonds []uint32 // by node: edges between those neighbours
}

// tallyPairs takes each node as the root in turn. A root writes only to itself
// and to the arcs that leave it, so roots can be taken in parallel.
func (x *index) tallyPairs(triangles perArc) *pairTallies {
	p := &pairTallies{
		squares: x.newPerArc(), pentagons: x.newPerNode(), leafAcross: x.newPerNode(), houseFloors: x.newPerNode(),
		threePaths: x.newPerNode(), threePathsVia: x.newPerArc(),
		bridgedTips: x.newPerNode(), bridgedVia: x.newPerArc(), bridgedChords: x.newPerArc(),
	}
	n := x.nodeCount()
	x.eachWith(n, func() func(int) {
		r := &reach{far: make([]int32, n+1), common: make([]uint32, n), diamonds: make([]uint32, n)}
		return func(i int) {
			root := int32(i)
			r.extend(x, root)
			p.addDiamonds(x, root, r)
			p.addPaths(x, root, r, triangles)
			p.addFarNodes(x, root, r)
			for _, w := range r.far {
				r.common[w], r.diamonds[w] = 0, 0
			}
		}
	})
	return p
}

// extend fills far and common.
func (r *reach) extend(x *index, root int32) {
	far, common, found := r.far[:cap(r.far)], r.common, 0
	for _, v := range x.neighbors(root) {
		for _, w := range x.neighbors(v) {
			// Storing first lets the test compile to a conditional move.
			far[found] = w
			before := common[w]
			common[w] = before + 1
			if before == 0 {
				found++
			}
		}
	}
	r.far = far[:found]
}

// addDiamonds visits each diamond with a tip at the root, and fills r.diamonds.
func (p *pairTallies) addDiamonds(x *index, root int32, r *reach) {
	for arc := x.first[root]; arc < x.first[root+1]; arc++ {
		chords := x.sidesOf(x.reverse[arc])
		for i, otherArc := range x.sidesOf(arc) {
			if otherArc > arc {
				break
			}
			bridges := r.addTips(x.head, x.sidesOf(chords[i]))
			p.bridgedChords[arc] += bridges
			p.bridgedChords[otherArc] += bridges
		}
	}
}

// addTips counts a diamond at the head of each arc, and returns the neighbours
// that those heads share with the root.
func (r *reach) addTips(head, arcs []int32) (bridges uint64) {
	common, diamonds := r.common, r.diamonds
	for _, arc := range arcs {
		w := head[arc]
		diamonds[w]++
		bridges += uint64(common[w])
	}
	return bridges
}

// addPaths sums over the two-step paths from the root.
func (p *pairTallies) addPaths(x *index, root int32, r *reach, triangles perArc) {
	common, diamonds := r.common, r.diamonds[:len(r.common)]
	for arc := x.first[root]; arc < x.first[root+1]; arc++ {
		v := x.head[arc]
		far := x.neighbors(v)
		roofs := triangles[x.first[v]:][:len(far)]
		var squares, threePaths, bridged, houses uint64
		for i, w := range far {
			c := uint64(common[w])
			squares += c
			threePaths += c * c
			bridged += uint64(diamonds[w])
			houses += c * roofs[i]
		}
		p.squares[arc], p.threePathsVia[arc], p.bridgedVia[arc] = squares, threePaths, bridged
		p.houseFloors[root] += houses
	}
}

// addFarNodes sums over the nodes two steps from the root.
func (p *pairTallies) addFarNodes(x *index, root int32, r *reach) {
	var pentagons, leafAcross, threePaths, bridged uint64
	for _, w := range r.far {
		c := uint64(r.common[w])
		pentagons += c * sumAt(r.common, x.earlier(w))
		leafAcross += c * c * uint64(x.first[w+1]-x.first[w])
		threePaths += c * c * c
		bridged += c * uint64(r.diamonds[w])
	}
	p.pentagons[root], p.leafAcross[root], p.threePaths[root], p.bridgedTips[root] = pentagons, leafAcross, threePaths, bridged
}

// squares is the one pair tally that graphlets of four nodes need.
func (x *index) squares() perNode {
	squares, n := x.newPerNode(), x.nodeCount()
	x.eachWith(n, func() func(int) {
		r := &reach{far: make([]int32, n+1), common: make([]uint32, n)}
		return func(root int) {
			r.extend(x, int32(root))
			var sum uint64
			for _, w := range r.far {
				c := uint64(r.common[w])
				sum += c * c
				r.common[w] = 0
			}
			squares[root] = sum
		}
	})
	return squares
}
