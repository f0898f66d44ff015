package genetic

// A crosser is the scratch space of MAGNA's crossover.
type crosser struct {
	cycles
	places []uint16
	moved  int // by step, in the latest crossover
}

func newCrosser(nodes int) *crosser {
	c := &crosser{places: make([]uint16, nodes)}
	c.identity = make([]uint16, nodes)
	for x := range c.identity {
		c.identity[x], c.step[x] = uint16(x), uint16(x)
	}
	return c
}

// cross makes child a permutation midway between a and b in swap distance. Of
// each cycle that leads from a to b, half is left as in a: the elements after
// the place that cut selects.
func (c *crosser) cross(child, a, b []uint16, cut uint32) {
	// Listing the differences pays where they are few. That is so for most
	// children of a generation or for few, so the last one decides.
	if 4*c.moved > len(a) {
		c.moved = setCounting(&c.step, a, b)
		c.halveCycles(len(a), cut)
		c.step.apply(child, a)
	} else {
		places := differences(c.places, a, b)
		c.moved = len(places)
		c.step.setAt(places, a, b)
		c.halveCycles(len(a), cut)
		copy(child, a)
		c.step.applyAt(places, child)
	}
	copy(c.step[:len(a)], c.identity)
}

// halveCycles drops half of each of step's cycles, making those fixed points.
func (c *crosser) halveCycles(nodes int, cut uint32) {
	c.take(nodes, c.moved)
	roundDown := 0
	for i := len(c.ends) - 1; i > 0; i-- {
		cycle := c.members[c.ends[i-1]:c.ends[i]]
		// An even cycle has no exact midpoint, so the parents take turns.
		even := 1 - len(cycle)%2
		dropped := len(cycle)/2 - even&roundDown
		roundDown ^= even
		c.restoreCycle(cycle, int(cut%uint32(len(cycle))), dropped)
	}
}

// restoreCycle writes cycle into step, less the dropped elements that
// cyclically follow the place last.
func (c *crosser) restoreCycle(cycle []uint16, last, dropped int) {
	first, end := last+dropped+1, len(cycle)-1
	if first > end {
		first -= len(cycle)
		c.step.set(cycle[first:last], cycle[first+1:])
	} else {
		c.step.set(cycle[first:end], cycle[first+1:])
		c.step[cycle[end]] = cycle[0]
		c.step.set(cycle[:last], cycle[1:])
	}
	c.step[cycle[last]] = cycle[first]
}
