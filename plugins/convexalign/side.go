package convexalign

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/vec"
)

// hubShare makes a hub of a node with at least 1/12 of the largest degree.
const hubShare = 12

// A hubGraph is a network as the solver sees it: the nodes that have an edge,
// renumbered, and only the edges that touch a hub.
type hubGraph struct {
	network   aligner.Network
	nodes     []int32 // each node's number in the network
	number    []int32 // the reverse; -1 for a node without edges
	neighbors [][]int32
	// strength is sqrt(degree / largest degree). An edge weighs the product
	// of its ends' strengths.
	strength []float64
	hub      []bool
}

func newHubGraph(n aligner.Network) *hubGraph {
	g := &hubGraph{network: n, nodes: linkedNodes(n), number: slices.Repeat([]int32{-1}, n.NodeCount())}
	largest := 0
	for i, u := range g.nodes {
		g.number[u], largest = int32(i), max(largest, n.Degree(u))
	}
	isHub := func(u int32) bool { return hubShare*n.Degree(u) >= largest }
	for _, u := range g.nodes {
		var kept []int32
		for _, v := range n.Neighbors(u) {
			if isHub(u) || isHub(v) {
				kept = append(kept, g.number[v])
			}
		}
		g.neighbors = append(g.neighbors, kept)
		g.strength = append(g.strength, math.Sqrt(float64(n.Degree(u))/float64(largest)))
		g.hub = append(g.hub, isHub(u))
	}
	return g
}

// A side is one network of a pair, with interchangeable nodes merged into
// classes. Nodes with the same weighted edges and no scores stay equal through
// every round, so one row or column serves them all.
type side struct {
	classOf []int32
	sizes   []float32
	hub     []bool
	// links holds, for each class, one member's total weight to other classes.
	links [][]link
}

type link struct {
	class  int32
	weight float64
}

// newSide lists the classes by falling number of edges, as vec.Sparse prefers.
func newSide(g *hubGraph, scored []bool) *side {
	order := make([]int32, len(g.nodes))
	for u := range order {
		order[u] = int32(u)
	}
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(len(g.neighbors[v]), len(g.neighbors[u])) })
	s := &side{classOf: make([]int32, len(order))}
	var members []int32
	classes := map[string]int32{}
	for _, u := range order {
		class := int32(len(members))
		if !scored[u] {
			key := g.edgesKey(u)
			if known, found := classes[key]; found {
				class = known
			}
			classes[key] = class
		}
		if int(class) == len(members) {
			members, s.sizes, s.hub = append(members, u), append(s.sizes, 0), append(s.hub, g.hub[u])
		}
		s.classOf[u] = class
		s.sizes[class]++
	}
	for _, u := range members {
		var links []link
		for _, v := range g.neighbors[u] {
			// A neighbour of one member is a neighbour of all.
			if class := s.classOf[v]; members[class] == v {
				links = append(links, link{class, g.strength[u] * g.strength[v] * float64(s.sizes[class])})
			}
		}
		s.links = append(s.links, links)
	}
	return s
}

// edgesKey is equal for nodes whose weighted edges are the same.
func (g *hubGraph) edgesKey(u int32) string {
	if len(g.neighbors[u]) == 0 {
		return ""
	}
	key := binary.LittleEndian.AppendUint64(nil, math.Float64bits(g.strength[u]))
	for _, v := range g.neighbors[u] {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return string(key)
}

// matrix returns the weights, times scale.
func (s *side) matrix(scale float64) *vec.Sparse {
	var m vec.Sparse
	for _, links := range s.links {
		for _, l := range links {
			m.Add(l.class, float32(scale*l.weight))
		}
		m.EndRow()
	}
	return &m
}

// factors returns the weights as a product expand × reduce. Every edge touches
// a hub, so reduce needs at most two rows a hub, its neighbours' sum and
// itself, and the other network's product is taken on that short matrix.
func (s *side) factors() (expand, reduce *vec.Sparse) {
	expand, reduce = &vec.Sparse{}, &vec.Sparse{}
	var copied []int32
	copyRow := map[int32]int32{}
	hubs := int32(0)
	for _, hub := range s.hub {
		if hub {
			hubs++
		}
	}
	for class, links := range s.links {
		if s.hub[class] {
			expand.Add(int32(reduce.Rows()), 1)
			for _, l := range links {
				reduce.Add(l.class, float32(l.weight))
			}
			reduce.EndRow()
		} else {
			for _, l := range links {
				if _, found := copyRow[l.class]; !found {
					copyRow[l.class], copied = hubs+int32(len(copied)), append(copied, l.class)
				}
				expand.Add(copyRow[l.class], float32(l.weight))
			}
		}
		expand.EndRow()
	}
	for _, class := range copied {
		reduce.Add(class, 1)
		reduce.EndRow()
	}
	return expand, reduce
}
