package graphlet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nabench/nabench/harness/network"
)

// maxTrianglePairs bounds the pairs of triangles that share an edge. Counting
// visits each a few times, so at the bound it takes some CPU minutes.
const maxTrianglePairs = 100e9

// An index is a graph laid out for counting. Its nodes are renumbered by
// falling degree, and each edge is two arcs. The arcs that leave a node are
// consecutive and sorted by head, so those that lead to larger hubs come first.
type index struct {
	crew
	original []int32 // by node: its number in the caller's graph
	first    []int32 // by node, and one more: its first arc
	split    []int32 // by node: its first arc to a later node
	head     []int32 // by arc
	reverse  []int32 // by arc

	// sides lists, for each arc u→v, the arcs u→w that close a triangle with
	// it, by rising w. The lists of u→v and v→u are therefore parallel.
	sides     []int32
	firstSide []int // by arc, and one more
}

func newIndex(workers crew, g *network.Graph) (*index, error) {
	x := &index{crew: workers}
	x.layArcs(g)
	if err := x.listTriangles(); err != nil {
		return nil, err
	}
	return x, nil
}

func (x *index) nodeCount() int { return len(x.original) }

func (x *index) neighbors(u int32) []int32 { return x.head[x.first[u]:x.first[u+1]] }

// earlier returns the neighbours that precede u. Even a hub has few: at most
// the square root of the number of arcs.
func (x *index) earlier(u int32) []int32 { return x.head[x.first[u]:x.split[u]] }

func (x *index) sidesOf(arc int32) []int32 { return x.sides[x.firstSide[arc]:x.firstSide[arc+1]] }

func (x *index) layArcs(g *network.Graph) {
	n := g.NodeCount()
	x.original = make([]int32, n)
	for u := range x.original {
		x.original[u] = int32(u)
	}
	slices.SortFunc(x.original, func(u, v int32) int { return cmp.Compare(g.Degree(v), g.Degree(u)) })
	renumbered := make([]int32, n)
	x.first = make([]int32, n+1)
	for u, old := range x.original {
		renumbered[old] = int32(u)
		x.first[u+1] = x.first[u] + int32(g.Degree(old))
	}

	x.head, x.reverse = make([]int32, x.first[n]), make([]int32, x.first[n])
	x.split = make([]int32, n)
	next := slices.Clone(x.first)
	for u, old := range x.original {
		x.split[u] = next[u]
		for _, v := range g.Neighbors(old) {
			x.head[next[renumbered[v]]] = int32(u)
			next[renumbered[v]]++
		}
	}
	copy(next, x.first)
	for arc, v := range x.head {
		x.reverse[arc] = next[v]
		next[v]++
	}
}

func (x *index) listTriangles() error {
	x.firstSide = make([]int, len(x.head)+1)
	x.eachEdge(func(arc int32, fromTail, _ []int32) {
		x.firstSide[arc+1], x.firstSide[x.reverse[arc]+1] = len(fromTail), len(fromTail)
	})
	pairs := 0.0
	for arc := range x.head {
		triangles := float64(x.firstSide[arc+1])
		pairs += triangles * (triangles - 1) / 4 // each edge comes up twice
		x.firstSide[arc+1] += x.firstSide[arc]
	}
	if err := x.ctx.Err(); err != nil {
		return err
	}
	if pairs > maxTrianglePairs {
		return fmt.Errorf("the network is too dense for orbit counts: %.2g pairs of triangles share an edge, and the limit is %.2g; keep only its more confident edges", pairs, maxTrianglePairs)
	}
	x.sides = make([]int32, x.firstSide[len(x.head)])
	x.eachEdge(func(arc int32, fromTail, fromHead []int32) {
		copy(x.sidesOf(arc), fromTail)
		copy(x.sidesOf(x.reverse[arc]), fromHead)
	})
	return x.ctx.Err()
}

// eachEdge visits one arc of every edge, with the arcs from its two ends to
// their common neighbours. It scans only the end of lower degree.
func (x *index) eachEdge(visit func(arc int32, fromTail, fromHead []int32)) {
	x.eachWith(x.nodeCount(), func() func(int) {
		arcAfter := make([]int32, x.nodeCount()) // 1 + the arc from u, or 0 for none
		fromTail, fromHead := make([]int32, x.largestDegree()), make([]int32, x.largestDegree())
		return func(u int) {
			for arc := x.first[u]; arc < x.first[u+1]; arc++ {
				arcAfter[x.head[arc]] = arc + 1
			}
			for arc := x.split[u]; arc < x.first[u+1]; arc++ {
				v, common := x.head[arc], 0
				for i, w := range x.neighbors(v) {
					after := arcAfter[w]
					fromTail[common], fromHead[common] = after-1, x.first[v]+int32(i)
					if after != 0 {
						common++
					}
				}
				visit(arc, fromTail[:common], fromHead[:common])
			}
			for _, v := range x.neighbors(int32(u)) {
				arcAfter[v] = 0
			}
		}
	})
}

func (x *index) largestDegree() int {
	if x.nodeCount() == 0 {
		return 0
	}
	return len(x.neighbors(0))
}
