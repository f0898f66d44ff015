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

	ends    []int32 // the later groups that each part links to, part after part
	endsOf  []span  // by part: its stretch of ends
	between int     // edges between two groups
	links   []link  // by later group; zero between groups
	// weights holds, by the number of networks in both groups, the sum of edges
	// times linking networks. Integers keep CIQ free of accumulated rounding.
	weights []int64

	prefetched int32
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
		endsOf:  make([]span, len(p.parts)),
		words:   (len(graphs) + 63) / 64,
		links:   make([]link, len(p.groups)),
		weights: make([]int64, len(graphs)+1),
	}
	c.conserved = newConservedGraph(c, len(p.groups), graphs)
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
	c.between = 0
	var start, end int32
	for g, group := range c.groups {
		if g%lookahead == 0 {
			c.prefetch(c.upcoming(g))
		}
		// Within a group, each two edges of different networks match either way round.
		keptInside := int64(2)
		for p := group.parts.start; p < group.parts.end; p++ {
			var inside int64
			end, inside = c.tally(p, end, &counts)
			keptInside *= inside
		}
		if len(c.graphs) == 2 && group.parts.size() == 2 {
			counts.kept += keptInside
		}
		c.settle(int32(g), c.ends[start:end], &counts)
		start = end
	}
	conservation := 0.0
	for present := 2; present < len(c.weights); present++ {
		conservation += float64(c.weights[present]) / float64(present)
	}
	counts.ciq = ratio(conservation, float64(c.between))
	counts.lccs = c.conserved.lccs()
	return counts
}

// tally adds a part's edges to later groups to c.links, and lists those groups,
// once each, in c.ends from start on. It returns the end of that list, and the
// number of the part's edges inside its own group.
func (c *linkCounter) tally(p, start int32, counts *edgeCounts) (end int32, inside int64) {
	part := c.parts[p]
	ends, inside := c.gather(part, c.ends[start:])
	c.between += len(ends)
	if len(c.graphs) == 2 {
		counts.combinations += combinations(c.partners[part.network], part.group, ends, inside)
	}
	links, network, inFirst := c.links, part.network+1, oneIf(part.network == 0)
	distinct := 0
	for _, h := range ends {
		l := &links[h]
		l.edges++
		l.edgesInFirst += inFirst
		if l.lastNetwork != network {
			l.lastNetwork = network
			l.networks++
			ends[distinct] = h
			distinct++
		}
	}
	c.endsOf[p] = span{start, start + int32(distinct)}
	return c.endsOf[p].end, inside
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

func (c *linkCounter) laterLinks(g, network int32, among []bool) (links int) {
	stretch := c.endsOf[c.groups[g].parts.start+network]
	for _, h := range c.ends[stretch.start:stretch.end] {
		links += int(oneIf(among[h]))
	}
	return links
}

func (c *linkCounter) networksInBoth(g, h int32) (networks int) {
	for w := range c.words {
		networks += bits.OnesCount64(c.presence[int(g)*c.words+w] & c.presence[int(h)*c.words+w])
	}
	return networks
}
