package measure

import (
	"math"

	"github.com/nabench/nabench/harness/network"
)

// A conservedGraph has a node for each group and an edge for each link that all
// networks make. It keeps only its components, as a union-find forest.
type conservedGraph struct {
	*placement
	graphs      []*network.Graph
	fewestNodes int

	components []component // by group
	linked     []int32     // the groups with a conserved link
	largest    int32       // groups in the largest component
	// By group, for linksWithin: whether it is in the component at hand, and
	// the last part found linked to it, counted from 1.
	inside   []bool
	linkedTo []int32
}

type component struct {
	leader        int32
	next          int32 // a component's groups form a ring
	groups, links int32 // valid at the leader
}

func newConservedGraph(p *placement, graphs []*network.Graph) *conservedGraph {
	c := &conservedGraph{
		placement: p, graphs: graphs, fewestNodes: math.MaxInt,
		components: make([]component, len(p.groups)),
		linked:     make([]int32, 0, len(p.groups)),
		inside:     make([]bool, len(p.groups)),
		linkedTo:   make([]int32, len(p.groups)),
	}
	for _, graph := range graphs {
		c.fewestNodes = min(c.fewestNodes, graph.NodeCount())
	}
	return c
}

func (c *conservedGraph) reset() {
	for _, g := range c.linked {
		c.components[g], c.linkedTo[g] = component{}, 0
	}
	c.linked, c.largest = c.linked[:0], 0
}

// add records a conserved link. Each must be added once.
func (c *conservedGraph) add(g, h int32) {
	big, small := c.find(g), c.find(h)
	if big.groups < small.groups {
		big, small = small, big
	}
	big.links++
	if big != small {
		small.leader = big.leader
		big.next, small.next = small.next, big.next
		big.groups += small.groups
		big.links += small.links
		c.largest = max(c.largest, big.groups)
	}
}

func (c *conservedGraph) find(g int32) *component {
	if c.components[g].groups == 0 {
		c.components[g] = component{leader: g, next: g, groups: 1}
		c.linked = append(c.linked, g)
	}
	for c.components[g].leader != g {
		g = c.components[g].leader
	}
	return &c.components[g]
}

// lccs returns the best score among the components with the most groups.
func (c *conservedGraph) lccs() float64 {
	density := 0.0
	for _, g := range c.linked {
		if found := c.components[g]; found.leader == g && found.groups == c.largest && density < 1 {
			density = max(density, ratio(int(found.links), c.fewestLinks(g)))
		}
	}
	return math.Sqrt(ratio(int(c.largest), c.fewestNodes) * density)
}

// fewestLinks returns the least number of links that any network makes among the
// groups of a component.
func (c *conservedGraph) fewestLinks(leader int32) int {
	c.mark(leader, true)
	fewest, conserved := math.MaxInt, int(c.components[leader].links)
	for network := int32(0); int(network) < len(c.graphs) && fewest > conserved; network++ {
		fewest = min(fewest, c.linksWithin(leader, network))
	}
	c.mark(leader, false)
	return fewest
}

func (c *conservedGraph) mark(leader int32, inside bool) {
	for g := leader; c.inside[g] != inside; g = c.components[g].next {
		c.inside[g] = inside
	}
}

func (c *conservedGraph) linksWithin(leader, network int32) (links int) {
	graph, groupOf, first := c.graphs[network], c.groupsIn(network), c.firstNode[network]
	g := leader
	for range c.components[leader].groups {
		// A group with a conserved link has a part in every network.
		part := c.groups[g].parts.start + network
		for _, u := range c.nodesIn(c.parts[part].slots) {
			for _, v := range graph.Neighbors(u - first) {
				// Standing g in for earlier groups and unaligned nodes
				// leaves one condition, which seldom holds.
				h := max(groupOf[v], g)
				if oneIf(c.inside[h])&oneIf(h != g) != 0 && c.linkedTo[h] != part+1 {
					c.linkedTo[h] = part + 1
					links++
				}
			}
		}
		g = c.components[g].next
	}
	return links
}
