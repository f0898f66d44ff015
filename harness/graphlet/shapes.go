package graphlet

import (
	"slices"
	"strings"
	"sync"

	"github.com/nabench/nabench/harness/network"
)

// maxNodes is the size of the largest graphlets.
const maxNodes = 5

// A shape is a graph on the nodes 0 to 4, with a bit for each edge.
type shape uint16

const shapeCount = 1 << (maxNodes * (maxNodes - 1) / 2)

func edgeShape(u, v int) shape {
	u, v = min(u, v), max(u, v)
	return 1 << (v*(v-1)/2 + u)
}

type graphlet struct {
	edges  string // two digits each
	orbits []int8 // by node
}

func (g graphlet) edgeList() (edges []network.Edge) {
	for e := range strings.FieldsSeq(g.edges) {
		edges = append(edges, network.Edge{U: int32(e[0] - '0'), V: int32(e[1] - '0')})
	}
	return edges
}

// graphlets lists Pržulj's G0 to G29.
var graphlets = []graphlet{
	{"01", []int8{0, 0}},
	{"01 12", []int8{1, 2, 1}},
	{"01 12 02", []int8{3, 3, 3}},
	{"01 12 23", []int8{4, 5, 5, 4}},
	{"01 02 03", []int8{7, 6, 6, 6}},
	{"01 12 23 03", []int8{8, 8, 8, 8}},
	{"01 12 02 23", []int8{10, 10, 11, 9}},
	{"01 02 12 03 13", []int8{13, 13, 12, 12}},
	{"01 02 12 03 13 23", []int8{14, 14, 14, 14}},
	{"01 12 23 34", []int8{15, 16, 17, 16, 15}},
	{"01 12 23 24", []int8{18, 20, 21, 19, 19}},
	{"01 02 03 04", []int8{23, 22, 22, 22, 22}},
	{"01 12 02 13 24", []int8{25, 26, 26, 24, 24}},
	{"01 12 02 23 34", []int8{29, 29, 30, 28, 27}},
	{"01 12 02 23 24", []int8{32, 32, 33, 31, 31}},
	{"01 12 23 34 04", []int8{34, 34, 34, 34, 34}},
	{"01 12 23 03 04", []int8{38, 37, 36, 37, 35}},
	{"01 02 12 03 13 04", []int8{42, 41, 40, 40, 39}},
	{"01 02 12 03 04 34", []int8{44, 43, 43, 43, 43}},
	{"01 02 12 03 13 34", []int8{48, 48, 46, 47, 45}},
	{"02 03 04 12 13 14", []int8{50, 50, 49, 49, 49}},
	{"01 12 23 03 04 14", []int8{53, 53, 51, 51, 52}},
	{"01 02 03 04 12 13 14", []int8{55, 55, 54, 54, 54}},
	{"01 02 12 03 13 23 34", []int8{57, 57, 57, 58, 56}},
	{"01 02 03 04 12 23 34", []int8{61, 59, 60, 60, 59}},
	{"02 03 04 12 13 14 23", []int8{63, 63, 64, 64, 62}},
	{"01 02 12 03 13 23 04 14", []int8{67, 67, 66, 66, 65}},
	{"01 02 03 04 12 23 34 14", []int8{69, 68, 68, 68, 68}},
	{"01 02 12 03 13 23 04 14 24", []int8{71, 71, 71, 70, 70}},
	{"01 02 12 03 13 23 04 14 24 34", []int8{72, 72, 72, 72, 72}},
}

// orbitsOf gives the orbit of each node of every shape that is a graphlet on
// its first nodes, and nil for any other shape.
var orbitsOf = sync.OnceValue(func() *[shapeCount][]int8 {
	var table [shapeCount][]int8
	for _, g := range graphlets {
		edges := g.edgeList()
		permute(make([]int, 0, len(g.orbits)), func(place []int) {
			var s shape
			for _, e := range edges {
				s |= edgeShape(place[e.U], place[e.V])
			}
			table[s] = make([]int8, len(place))
			for node, orbit := range g.orbits {
				table[s][place[node]] = orbit
			}
		})
	}
	return &table
})

// permute calls visit with every permutation of cap(prefix) numbers that
// begins with prefix.
func permute(prefix []int, visit func([]int)) {
	if len(prefix) == cap(prefix) {
		visit(prefix)
		return
	}
	for next := range cap(prefix) {
		if !slices.Contains(prefix, next) {
			permute(append(prefix, next), visit)
		}
	}
}
