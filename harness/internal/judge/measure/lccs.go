package measure

import (
	"math"

	"github.com/nabench/nabench/harness/network"
)

// A conservedGraph has a node for each group and an edge for each link that all
// networks make. It keeps only its components, as a union-find forest.
type conservedGraph struct {
	source      linkSource
	networks    int32
	fewestNodes int

	components []component // by group
	linked     []int32     // the groups with a conserved link
	largest    int32       // groups in the largest component
	members    []int32     // of the component being measured
	inside     []bool      // by group: whether it is among those members
}

// A linkSource knows all of each network's links, conserved or not.
type linkSource interface {
	// laterLinks counts a network's links from g, which has members in every
	// network, to the later groups that are marked in among.
	laterLinks(g, network int32, among []bool) int
}

type component struct {
	leader        int32
	next          int32 // a component's groups form a ring
	groups, links int32 // valid at the leader
}

func newConservedGraph(source linkSource, groups int, graphs []*network.Graph) *conservedGraph {
	c := &conservedGraph{
		source: source, networks: int32(len(graphs)), fewestNodes: math.MaxInt,
		components: make([]component, groups),
		linked:     make([]int32, 0, groups),
		inside:     make([]bool, groups),
		members:    make([]int32, 0, groups),
	}
	for _, graph := range graphs {
		c.fewestNodes = min(c.fewestNodes, graph.NodeCount())
	}
	return c
}

func (c *conservedGraph) reset() {
	for _, g := range c.linked {
		c.components[g] = component{}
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
	members := c.members[:0]
	for g := leader; !c.inside[g]; g = c.components[g].next {
		c.inside[g] = true
		members = append(members, g)
	}
	fewest, conserved := math.MaxInt, int(c.components[leader].links)
	for network := int32(0); network < c.networks && fewest > conserved; network++ {
		links := 0
		for _, g := range members {
			links += c.source.laterLinks(g, network, c.inside)
		}
		fewest = min(fewest, links)
	}
	for _, g := range members {
		c.inside[g] = false
	}
	return fewest
}
