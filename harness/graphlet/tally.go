package graphlet

import "github.com/nabench/nabench/harness/network"

// tallies holds a tally for each orbit. For speed, a tally may skip
// mirror images, or mappings in which certain nodes coincide: the induction
// equations are derived from this code, and absorb both.
type tallies [allOrbits]perNode

// tallyOrbits returns each node's tallies for the first orbits.
func tallyOrbits(workers crew, g *network.Graph, orbits int) ([]Vector, error) {
	x, err := newIndex(workers, g)
	if err != nil {
		return nil, err
	}
	var s tallies
	s.fillSmall(x)
	if orbits == smallOrbits {
		s[8] = x.squares()
		s[14], _ = x.cliques(false)
	} else {
		s.fillLarge(x)
	}
	vectors := make([]Vector, x.nodeCount())
	x.each(len(vectors), func(u int) {
		for orbit, tally := range s[:orbits] {
			vectors[x.original[u]][orbit] = tally[u]
		}
	})
	return vectors, x.ctx.Err()
}

// fillSmall takes the tallies of up to four nodes, except the square's (8) and
// the clique's (14), which fall out of the passes for five nodes.
func (s *tallies) fillSmall(x *index) {
	d, t := x.degrees(), x.triangles()
	s[0] = d
	s[1], s[2] = x.around(d), times(d, d)       // path
	s[3] = x.leaving(t)                         // triangle
	s[4], s[5] = x.around(s[1]), times(d, s[1]) // path
	s[6], s[7] = x.around(s[2]), times(d, s[2]) // star

	s[9], s[10], s[11] = x.around(s[3]), x.weighted(t, d), times(d, s[3]) // paw
	s[12], s[13] = x.opposite(t), x.leaving(times(t, t))                  // diamond
}

// fillLarge takes the remaining tallies.
func (s *tallies) fillLarge(x *index) {
	var (
		d    = s[0]
		t    = x.triangles()
		tt   = times(t, t)
		tips = x.beside(x.atHead(d)) // a triangle on the arc, with a leaf on its tip
		fans = x.beside(t)           // a triangle on the arc, and another on its side at the tail
		far  = x.tallyPairs(t)
		near = x.tallyNeighborhoods(t)
	)
	s[8] = x.leaving(far.squares)
	s[14], s[72] = x.cliques(true)

	// G9, path
	s[15], s[16], s[17] = x.around(s[4]), times(d, s[4]), times(s[1], s[1])
	// G10, fork
	s[18], s[19], s[20], s[21] = x.around(s[6]), x.around(s[5]), times(d, s[6]), times(d, s[5])
	// G11, star
	s[22], s[23] = x.around(s[7]), times(d, s[7])
	// G12, bull
	s[24], s[25], s[26] = x.around(s[10]), x.weighted(tips, d), times(d, s[10])
	// G13, triangle with a tail of two
	s[27], s[28], s[29], s[30] = x.around(s[9]), times(d, s[9]), x.weighted(t, s[1]), times(s[1], s[3])
	// G14, triangle with two leaves on one node
	s[31], s[32], s[33] = x.around(s[11]), x.weighted(t, s[2]), times(d, s[11])
	// G15, cycle
	s[34] = far.pentagons
	// G16, square with a leaf
	s[35], s[36], s[37], s[38] = x.around(s[8]), far.leafAcross, x.weighted(far.squares, d), times(d, s[8])
	// G17, diamond with a leaf on its chord
	s[39], s[40], s[41], s[42] = x.around(s[13]), x.weighted(x.reversed(fans), d), x.weighted(tt, d), times(d, s[13])
	// G18, bow tie
	s[43], s[44] = x.weighted(t, s[3]), times(s[3], s[3])
	// G19, diamond with a leaf on its tip
	s[45], s[46], s[47], s[48] = x.around(s[12]), x.opposite(tips), times(d, s[12]), x.leaving(times(t, tips))
	// G20, two nodes with three common neighbours
	s[49], s[50] = x.entering(far.threePathsVia), far.threePaths
	// G21, house
	s[51], s[52], s[53] = far.houseFloors, x.opposite(far.squares), x.leaving(times(t, far.squares))
	// G22, three triangles on one edge
	s[54], s[55] = x.opposite(tt), x.leaving(times(t, tt))
	// G23, four-clique with a leaf
	s[56], s[57], s[58] = x.around(s[14]), x.weighted(near.fourCliques, d), times(d, s[14])
	// G24, fan of three triangles
	middles := times(t, fans)
	s[59], s[60], s[61] = x.opposite(fans), x.entering(middles), x.leaving(middles)
	// G25, diamond with a node joining its tips
	s[62], s[63], s[64] = x.entering(far.bridgedVia), far.bridgedTips, x.entering(far.bridgedChords)
	// G26, four-clique with a triangle on one edge
	s[65], s[66], s[67] = x.opposite(near.fourCliques), x.entering(near.roofedCliques), x.leaving(times(t, near.fourCliques))
	// G27, wheel
	s[68], s[69] = x.entering(near.wheels), x.leaving(near.wheels)
	// G28, five-clique less an edge
	s[70], s[71] = x.entering(near.twinTips), x.leaving(near.twinBases)
}
