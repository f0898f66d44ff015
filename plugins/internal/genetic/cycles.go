package genetic

// cycles takes a permutation apart.
//
// Following a cycle is a chain of loads, each waiting for the one before. So
// several walkers follow different stretches at once, each from the smallest
// element not yet visited until it meets the start of a stretch. The first
// stretch in a cycle therefore starts at the cycle's smallest element.
type cycles struct {
	// step is the permutation. A visited element becomes a fixed point.
	step     table
	identity []uint16
	members  table // the cycles, one after another
	ends     []int // 0, then where each cycle ends in members

	trails    [walkers]table // what each walker has visited
	stretches []stretch      // in rising order of their first element
	startedAt table          // the stretch that starts at an element
}

const (
	walkers = 4
	// With no more elements left than this, stretches are too short to repay
	// their joining.
	fewElements = 128
)

// A stretch is part of a walker's trail, and the element that comes after it.
type stretch struct {
	trail    *table
	from, to int
	next     uint16
}

// take lists the cycles of step, which moves this many of the nodes. Each is
// listed from its smallest element, in rising order of that element. It leaves
// step the identity.
func (c *cycles) take(nodes, moved int) {
	c.ends = append(c.ends[:0], 0)
	first := 0
	if moved > 2*fewElements {
		first = c.walkTogether(nodes, moved)
		c.joinStretches()
	}
	for count := c.ends[len(c.ends)-1]; count < moved; {
		first = c.unvisited(first, nodes)
		count, _ = c.walk(&c.members, count, uint16(first))
		c.ends = append(c.ends, count)
	}
}

// unvisited returns the first element, from this one on, that step moves.
func (c *cycles) unvisited(from, nodes int) int {
	return from + mismatch(c.step[from:nodes], c.identity[from:nodes])
}

// walk adds to a trail of this length the elements from x on, up to one that has
// been visited. It returns the new length and that element.
func (c *cycles) walk(trail *table, length int, x uint16) (int, uint16) {
	for next := c.step[x]; next != x; x, next = next, c.step[next] {
		trail[uint16(length)], c.step[x] = x, x
		length++
	}
	return length, x
}

// walkTogether cuts most of step into stretches, which make up whole cycles. It
// returns an element below which all have been visited.
func (c *cycles) walkTogether(nodes, moved int) (first int) {
	c.stretches = c.stretches[:0]
	var (
		next    [walkers]uint16
		current [walkers]int // each walker's stretch
		length  int          // of every trail
	)
	for ; moved-walkers*length > fewElements; length = c.stride(&next, length+1) {
		// All take one step, in which those that are blocked start afresh.
		for w, x := range next {
			if length == 0 || c.step[x] == x {
				if length > 0 {
					c.stretches[current[w]].to, c.stretches[current[w]].next = length, x
				}
				first = c.unvisited(first, nodes)
				x, current[w] = uint16(first), len(c.stretches)
				c.startedAt[x] = uint16(len(c.stretches))
				c.stretches = append(c.stretches, stretch{trail: &c.trails[w], from: length})
			}
			next[w], c.step[x], c.trails[w][uint16(length)] = c.step[x], x, x
		}
	}
	for w, x := range next {
		s := &c.stretches[current[w]]
		s.to, s.next = c.walk(s.trail, length, x)
	}
	return first
}

// stride moves all walkers on until one is blocked, and returns the length of
// their trails.
func (c *cycles) stride(next *[walkers]uint16, length int) int {
	w, x, y, z := next[0], next[1], next[2], next[3]
	for at := uint16(length); ; at++ {
		afterW, afterX, afterY, afterZ := c.step[w], c.step[x], c.step[y], c.step[z]
		if afterW == w || afterX == x || afterY == y || afterZ == z {
			*next = [walkers]uint16{w, x, y, z}
			return int(at)
		}
		c.step[w], c.step[x], c.step[y], c.step[z] = w, x, y, z
		c.trails[0][at], c.trails[1][at], c.trails[2][at], c.trails[3][at] = w, x, y, z
		w, x, y, z = afterW, afterX, afterY, afterZ
	}
}

// joinStretches lists the cycles that the stretches make up.
func (c *cycles) joinStretches() {
	count := 0
	for i := range c.stretches {
		s := &c.stretches[i]
		if s.trail == nil {
			continue
		}
		for ; s.trail != nil; s = &c.stretches[c.startedAt[s.next]] {
			count += copy(c.members[count:], s.trail[s.from:s.to])
			s.trail = nil
		}
		c.ends = append(c.ends, count)
	}
}
