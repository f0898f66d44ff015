package graphlet

// Tallies are built from numbers on nodes and numbers on arcs, by the few
// operations below. Each attaches one more node or edge to a pattern, or moves
// the pattern's root.
type (
	perNode []uint64
	perArc  []uint64
)

func (x *index) newPerNode() perNode { return make(perNode, x.nodeCount()) }
func (x *index) newPerArc() perArc   { return make(perArc, len(x.head)) }

// times joins two patterns at their root.
func times[S perNode | perArc](f, g S) S {
	product := make(S, len(f))
	for i := range f {
		product[i] = f[i] * g[i]
	}
	return product
}

func (x *index) degrees() perNode {
	d := x.newPerNode()
	for u := range d {
		d[u] = uint64(x.first[u+1] - x.first[u])
	}
	return d
}

// triangles returns the number of triangles on each arc.
func (x *index) triangles() perArc {
	t := x.newPerArc()
	for arc := range t {
		t[arc] = uint64(x.firstSide[arc+1] - x.firstSide[arc])
	}
	return t
}

// atHead gives each arc the value of its head.
func (x *index) atHead(f perNode) perArc {
	values := x.newPerArc()
	for arc, v := range x.head {
		values[arc] = f[v]
	}
	return values
}

// around sums f over each node's neighbours.
func (x *index) around(f perNode) perNode {
	sums := x.newPerNode()
	for u := range sums {
		sums[u] = sumAt(f, x.neighbors(int32(u)))
	}
	return sums
}

// leaving sums f over the arcs that leave each node.
func (x *index) leaving(f perArc) perNode {
	sums := x.newPerNode()
	for u := range sums {
		for _, value := range f[x.first[u]:x.first[u+1]] {
			sums[u] += value
		}
	}
	return sums
}

// weighted sums, over the arcs that leave each node, f times g at the head.
func (x *index) weighted(f perArc, g perNode) perNode {
	sums := x.newPerNode()
	for u := range sums {
		for arc := x.first[u]; arc < x.first[u+1]; arc++ {
			sums[u] += f[arc] * g[x.head[arc]]
		}
	}
	return sums
}

// reversed gives each arc the value of its opposite.
func (x *index) reversed(f perArc) perArc {
	values := x.newPerArc()
	for arc, opposite := range x.reverse {
		values[arc] = f[opposite]
	}
	return values
}

// entering sums f over the arcs that enter each node.
func (x *index) entering(f perArc) perNode {
	sums := x.newPerNode()
	for u := range sums {
		sums[u] = sumAt(f, x.reverse[x.first[u]:x.first[u+1]])
	}
	return sums
}

// beside sums, for each arc u→v, f over the arcs u→w that close a triangle
// with it.
func (x *index) beside(f perArc) perArc {
	sums := x.newPerArc()
	x.each(x.nodeCount(), func(u int) {
		for arc := x.first[u]; arc < x.first[u+1]; arc++ {
			sums[arc] = sumAt(f, x.sidesOf(arc))
		}
	})
	return sums
}

// opposite sums f over the far edge of each triangle at a node, both ways.
func (x *index) opposite(f perArc) perNode { return x.entering(x.beside(f)) }

func sumAt[T uint32 | uint64](values []T, places []int32) (sum uint64) {
	for _, i := range places {
		sum += uint64(values[i])
	}
	return sum
}
