package spectral

import (
	"math/bits"

	"github.com/nabench/nabench/harness/network"
)

// A class is a set of twins: nodes of a ball with the same neighbours, apart
// from each other. They form a clique or have no edge among them.
type class struct {
	key          uint64 // the sum of the members' keys
	size, degree int32
	clique       bool
}

// loop is the share of its members that each member is joined to.
func (c class) loop() float64 {
	if !c.clique {
		return 0
	}
	return float64(c.size-1) / float64(c.size)
}

// weight is the square of the class's scale in the quotient's matrix.
func (c class) weight() float64 { return float64(c.size) / float64(c.degree) }

// A quotient is a ball with its twins merged. Its matrix has
// √(weight·weight) for each edge and loop·weight on the diagonal. The
// eigenvalues of that, with size - 1 more for each class, are those of the
// ball's normalised adjacency matrix.
type quotient struct {
	classes   []class // by falling degree, which makes loops over neighbours predictable
	offsets   []int32
	neighbors []int32
}

func (q *quotient) neighborsOf(i int) []int32 { return q.neighbors[q.offsets[i]:q.offsets[i+1]] }

func (q *quotient) addTwinEigenvalues(d *density) {
	atOne := int32(0)
	for _, c := range q.classes {
		if c.clique {
			d.add(1+1/float64(c.degree), float64(c.size-1))
		} else {
			atOne += c.size - 1
		}
	}
	d.add(1, float64(atOne))
}

// A reducer makes quotients, reusing its storage.
type reducer struct {
	g    *network.Graph
	keys []uint64
	// inside is 1 for the ball's nodes, and standsFor is 1 + the class that a
	// node represents. Both are all 0 between calls.
	inside    []uint8
	standsFor []int32
	found     []class
	members   []int32 // one node of each class found
	ordered   []int32
	starts    []int32
	table     []tableEntry
	quotient  quotient
}

type tableEntry struct {
	neighborhood uint64
	class        int32 // 1 + a place in found; 0 marks an empty entry
}

func newReducer(g *network.Graph, keys []uint64) *reducer {
	return &reducer{g: g, keys: keys, inside: make([]uint8, g.NodeCount()), standsFor: make([]int32, g.NodeCount())}
}

// reduce returns the quotient of the connected subgraph on two or more nodes.
// It is valid until the next call.
func (r *reducer) reduce(nodes []int32) *quotient {
	for _, u := range nodes {
		r.inside[u] = 1
	}
	degreeSum := r.findClasses(nodes)
	r.orderClasses(len(nodes))
	r.linkClasses(degreeSum)
	for _, u := range nodes {
		r.inside[u], r.standsFor[u] = 0, 0
	}
	return &r.quotient
}

func (r *reducer) findClasses(nodes []int32) (degreeSum int) {
	r.found, r.members = r.found[:0], r.members[:0]
	r.table = zeroed(r.table, 4<<bits.Len(uint(len(nodes))))
	inside, keys := r.inside, r.keys
	for _, u := range nodes {
		neighborhood, degree := uint64(0), int32(0)
		for _, v := range r.g.Neighbors(u) {
			neighborhood += keys[v] & -uint64(inside[v])
			degree += int32(inside[v])
		}
		// One table serves both kinds, since no node's neighbours are another
		// node's neighbours and that node.
		open, closed := r.entry(neighborhood), r.entry(neighborhood+keys[u])
		if twin := max(open.class, closed.class); twin > 0 {
			c := &r.found[twin-1]
			c.key, c.size, c.clique = c.key+keys[u], c.size+1, closed.class > 0
			continue
		}
		r.found, r.members = append(r.found, class{key: keys[u], size: 1, degree: degree}), append(r.members, u)
		degreeSum += int(degree)
		*open = tableEntry{neighborhood, int32(len(r.found))}
		*r.entry(neighborhood + keys[u]) = tableEntry{neighborhood + keys[u], int32(len(r.found))}
	}
	return degreeSum
}

// entry returns the neighbourhood's entry, or the empty one where it belongs.
func (r *reducer) entry(neighborhood uint64) *tableEntry {
	for slot := neighborhood; ; slot++ {
		if e := &r.table[slot&uint64(len(r.table)-1)]; e.class == 0 || e.neighborhood == neighborhood {
			return e
		}
	}
}

// orderClasses is a counting sort by falling degree, which is below limit.
func (r *reducer) orderClasses(limit int) {
	r.starts = zeroed(r.starts, limit)
	for _, c := range r.found {
		r.starts[c.degree-1]++
	}
	for degree := limit - 2; degree >= 0; degree-- {
		r.starts[degree] += r.starts[degree+1]
	}
	r.ordered = zeroed(r.ordered, len(r.found))
	r.quotient.classes = zeroed(r.quotient.classes, len(r.found))
	for i, c := range r.found {
		place := r.starts[c.degree]
		r.starts[c.degree]++
		r.quotient.classes[place], r.ordered[place] = c, r.members[i]
		r.standsFor[r.members[i]] = place + 1
	}
}

func (r *reducer) linkClasses(degreeSum int) {
	q := &r.quotient
	q.offsets = append(q.offsets[:0], 0)
	neighbors, standsFor := zeroed(q.neighbors, degreeSum+1), r.standsFor
	count := uint32(0)
	for _, u := range r.ordered {
		for _, v := range r.g.Neighbors(u) {
			neighbors[count] = standsFor[v] - 1
			count += uint32(-standsFor[v]) >> 31 // 1 if v stands for a class, without a branch
		}
		q.offsets = append(q.offsets, int32(count))
	}
	q.neighbors = neighbors[:count]
}
