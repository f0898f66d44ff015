package measure

import (
	"math/bits"

	"github.com/nabench/nabench/harness/network"
)

// filterBitsPerEdge trades false alarms against staying in the processor's cache.
const filterBitsPerEdge = 16

// A pairIndex is a Bloom filter of the edges of the denser of two networks. It
// rules out nearly every non-edge with one read, in space linear in the edges,
// and whatever it lets through is checked against the graph.
type pairIndex struct {
	sparse, dense int32 // network numbers
	words         []uint64
	shift         uint
}

func newPairIndex(graphs []*network.Graph) *pairIndex {
	x := &pairIndex{dense: oneIf(graphs[1].EdgeCount() >= graphs[0].EdgeCount())}
	x.sparse = 1 - x.dense
	size := max(1, bits.Len(uint(graphs[x.dense].EdgeCount()*filterBitsPerEdge/64)))
	x.words, x.shift = make([]uint64, 1<<size), uint(64-size)
	for _, e := range graphs[x.dense].Edges() {
		hash := edgeHash(nodeCode(e.U), nodeCode(e.V))
		x.words[hash>>x.shift] |= filterBits(hash)
	}
	return x
}

func nodeCode(v int32) uint32 { return uint32(scramble(uint64(v))) }

// edgeHash does not depend on the order of the two ends.
func edgeHash(u, v uint32) uint64 { return uint64(u) * uint64(v) * 0x9e3779b97f4a7c15 }

func filterBits(hash uint64) uint64 { return 1<<(hash>>20&63) | 1<<(hash>>26&63) }

// A pairCounter takes the edge counts of a one-to-one alignment of two networks,
// which is what most of a study consists of. An edge then has a single image, so
// one flat pass over the sparser network finds all that are kept.
type pairCounter struct {
	*placement
	*pairIndex
	graphs    []*network.Graph
	conserved *conservedGraph
	// By node of the sparser network: its partner, and the partner's code.
	// Both are stale for an unaligned node.
	partner     []int32
	partnerCode []uint32
	candidates  []network.Edge
}

func newPairCounter(p *placement, graphs []*network.Graph, x *pairIndex) *pairCounter {
	sparse := graphs[x.sparse]
	c := &pairCounter{
		placement: p, pairIndex: x, graphs: graphs,
		partner:     make([]int32, sparse.NodeCount()),
		partnerCode: make([]uint32, sparse.NodeCount()),
		candidates:  make([]network.Edge, 0, sparse.EdgeCount()),
	}
	c.conserved = newConservedGraph(c, len(p.groups), graphs)
	return c
}

func (c *pairCounter) count() (counts edgeCounts) {
	c.conserved.reset()
	groupOf, dense := c.groupsIn(c.sparse), c.graphs[c.dense]
	for _, e := range c.filterEdges() {
		if g, h := groupOf[e.U], groupOf[e.V]; g|h >= 0 && dense.HasEdge(c.partner[e.U], c.partner[e.V]) {
			counts.kept++
			c.conserved.add(g, h)
		}
	}
	induced := [2]int64{c.inducedEdges(0), c.inducedEdges(1)}
	source := oneIf(c.graphs[1].NodeCount() < c.graphs[0].NodeCount())
	counts.sourceEdges, counts.inducedEdges = int64(c.graphs[source].EdgeCount()), induced[1-source]
	counts.combinations = induced[0] + induced[1]
	counts.ciq = ratio(2*counts.kept, counts.combinations)
	counts.lccs = c.conserved.lccs()
	return counts
}

// filterEdges returns the sparser network's edges whose image may be an edge.
func (c *pairCounter) filterEdges() []network.Edge {
	codes := c.partnerCode
	for g := range int32(len(c.groups)) {
		u, x := c.nodes[2*g+c.sparse]-c.firstNode[c.sparse], c.nodes[2*g+c.dense]-c.firstNode[c.dense]
		c.partner[u], codes[u] = x, nodeCode(x)
	}
	words, shift, candidates := c.words, c.shift&63, c.candidates[:0]
	for _, e := range c.graphs[c.sparse].Edges() {
		if hash := edgeHash(codes[e.U], codes[e.V]); filterBits(hash)&^words[hash>>shift] == 0 {
			candidates = append(candidates, e)
		}
	}
	return candidates
}

func (c *pairCounter) laterLinks(g, network int32, among []bool) (links int) {
	groupOf := c.groupsIn(network)
	for _, v := range c.graphs[network].Neighbors(c.nodes[2*g+network] - c.firstNode[network]) {
		h := groupOf[v]
		links += int(oneIf(h > g) & oneIf(among[max(h, 0)]))
	}
	return links
}

// inducedEdges counts a network's edges between aligned nodes.
func (c *pairCounter) inducedEdges(network int32) int64 {
	graph, groupOf := c.graphs[network], c.groupsIn(network)
	if len(c.groups) == graph.NodeCount() {
		return int64(graph.EdgeCount())
	}
	var edges int32
	for _, e := range graph.Edges() {
		edges += oneIf(groupOf[e.U]|groupOf[e.V] >= 0)
	}
	return int64(edges)
}
