package genetic

// A crosser is the scratch space of MAGNA's crossover.
type crosser struct {
	// step is the permutation that turns one parent into the other. Between
	// crossovers it is the identity.
	step     table
	identity []uint16
	members  table // step's cycles, one after another
	ends     []int // 0, then where each cycle ends in members
	places   []uint16
}

func newCrosser(nodes int) *crosser {
	c := &crosser{identity: make([]uint16, nodes)}
	for x := range c.identity {
		c.identity[x], c.step[x] = uint16(x), uint16(x)
	}
	return c
}

// cross makes child a permutation midway between a and b in swap distance. Of
// each cycle that leads from a to b, half is left as in a: the elements after
// the place that cut selects.
func (c *crosser) cross(child, a, b []uint16, cut uint32) {
	var alike bool
	if c.places, alike = fewDifferences(c.places[:0], a, b); alike {
		for _, i := range c.places {
			c.step[a[i]] = b[i]
		}
		c.halveCycles(len(a), cut)
		copy(child, a)
		for _, i := range c.places {
			child[i] = c.step[a[i]]
		}
	} else {
		c.step.set(a, b)
		c.halveCycles(len(a), cut)
		c.step.apply(child, a)
	}
	copy(c.step[:len(a)], c.identity)
}

// halveCycles drops half of each of step's cycles, making those fixed points.
func (c *crosser) halveCycles(nodes int, cut uint32) {
	c.takeCycles(nodes)
	roundDown := false
	for i := len(c.ends) - 1; i > 0; i-- {
		cycle := c.members[c.ends[i-1]:c.ends[i]]
		dropped := len(cycle) / 2
		if len(cycle)%2 == 0 {
			// An even cycle has no exact midpoint, so the parents take turns.
			if roundDown {
				dropped--
			}
			roundDown = !roundDown
		}
		c.restoreCycle(cycle, int(cut%uint32(len(cycle))), dropped)
	}
}

// takeCycles lists step's cycles, each from its smallest element and in rising
// order of that element. It leaves step the identity.
func (c *crosser) takeCycles(nodes int) {
	c.ends = append(c.ends[:0], 0)
	var count uint16
	for first := 0; ; {
		if first += mismatch(c.step[first:nodes], c.identity[first:nodes]); first == nodes {
			return
		}
		for x := uint16(first); ; {
			c.members[count] = x
			count++
			if x, c.step[x] = c.step[x], x; x == uint16(first) {
				break
			}
		}
		c.ends = append(c.ends, int(count))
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
