package measure

import (
	"math/bits"

	"github.com/nabench/nabench/harness/network"
)

// A linkCounter takes the edge counts of any alignment. It visits one group at a
// time and tallies its edges to later groups, so its work is linear in the edges
// however large the groups are.
type linkCounter struct {
	*placement
	graphs    []*network.Graph
	conserved *conservedGraph
	// presence holds a bit set of networks for each group, in words words.
	presence []uint64
	words    int
	// partners holds, for each of two networks, every group's number of nodes
	// from the other.
	partners [2][]int64

	ends  []int32 // the later group at the end of each edge of the current one
	links []link  // by later group; zero between groups
	// weights holds, by the number of networks in both groups, the sum of edges
	// times linking networks. Integers keep CIQ free of accumulated rounding.
	weights []int64
}

// A link is the edges between two groups.
type link struct {
	edges, edgesInFirst int32
	networks            int32
	lastNetwork         int32 // counted from 1
}

func newLinkCounter(p *placement, graphs []*network.Graph) *linkCounter {
	c := &linkCounter{
		placement: p, graphs: graphs,
		conserved: newConservedGraph(p, graphs),
		words:     (len(graphs) + 63) / 64,
		links:     make([]link, len(p.groups)),
		weights:   make([]int64, len(graphs)+1),
	}
	edges := 0
	for _, graph := range graphs {
		edges += graph.EdgeCount()
	}
	c.ends = make([]int32, edges+1) // gather writes one beyond what it keeps
	c.presence = make([]uint64, c.words*len(p.groups))
	for _, part := range p.parts {
		c.presence[int(part.group)*c.words+int(part.network/64)] |= 1 << (part.network % 64)
	}
	if len(graphs) == 2 {
		c.partners = [2][]int64{make([]int64, len(p.groups)), make([]int64, len(p.groups))}
		for _, part := range p.parts {
			c.partners[1-part.network][part.group] = int64(part.slots.size())
		}
	}
	return c
}

func (c *linkCounter) count() (counts edgeCounts) {
	c.conserved.reset()
	clear(c.weights)
	between := 0
	for g := range int32(len(c.groups)) {
		ends := c.tally(g, &counts)
		between += len(ends)
		c.settle(g, ends, &counts)
	}
	conservation := 0.0
	for present := 2; present < len(c.weights); present++ {
		conservation += float64(c.weights[present]) / float64(present)
	}
	counts.ciq = ratio(conservation, float64(between))
	counts.lccs = c.conserved.lccs()
	return counts
}

// tally fills c.links with the edges from group g to later groups and returns
// the group at the end of each.
func (c *linkCounter) tally(g int32, counts *edgeCounts) []int32 {
	var inside [2]int64
	total := 0
	for _, part := range c.partsOf(g) {
		ends, edgesInside := c.gather(part, c.ends[total:])
		total += len(ends)
		links, network, inFirst := c.links, part.network+1, oneIf(part.network == 0)
		for _, h := range ends {
			l := &links[h]
			l.edges++
			l.edgesInFirst += inFirst
			l.networks += oneIf(l.lastNetwork != network)
			l.lastNetwork = network
		}
		if len(c.graphs) == 2 {
			inside[part.network] = edgesInside
			counts.combinations += combinations(c.partners[part.network], g, ends, edgesInside)
		}
	}
	counts.kept += 2 * inside[0] * inside[1] // either way round
	return c.ends[:total]
}

// gather lists in buffer the ends of a part's edges to later groups, and counts
// its edges inside its own group.
func (c *linkCounter) gather(part part, buffer []int32) (ends []int32, inside int64) {
	graph, groupOf, first := c.graphs[part.network], c.groupsIn(part.network), c.firstNode[part.network]
	var kept, endsInside int32
	for _, u := range c.nodesIn(part.slots) {
		for _, v := range graph.Neighbors(u - first) {
			h := groupOf[v]
			buffer[kept] = h
			kept += oneIf(h > part.group)
			endsInside += oneIf(h == part.group)
		}
	}
	return buffer[:kept], int64(endsInside / 2)
}

// combinations counts the ways to give distinct partners to the two ends of the
// edges that gather found for group g.
func combinations(partners []int64, g int32, ends []int32, inside int64) int64 {
	atOtherEnds := inside * (partners[g] - 1)
	for _, h := range ends {
		atOtherEnds += partners[h]
	}
	return partners[g] * atOtherEnds
}

// settle credits the links from g that several networks make, and clears all.
func (c *linkCounter) settle(g int32, ends []int32, counts *edgeCounts) {
	links := c.links
	for _, h := range ends {
		if l := &links[h]; l.networks >= 2 {
			c.weights[c.networksInBoth(g, h)] += int64(l.edges) * int64(l.networks)
			counts.kept += int64(l.edgesInFirst) * int64(l.edges-l.edgesInFirst)
			if int(l.networks) == len(c.graphs) {
				c.conserved.add(g, h)
			}
		}
		links[h] = link{}
	}
}

func (c *linkCounter) networksInBoth(g, h int32) (networks int) {
	for w := range c.words {
		networks += bits.OnesCount64(c.presence[int(g)*c.words+w] & c.presence[int(h)*c.words+w])
	}
	return networks
}
