package measure

// A draw visits the nodes' lists of neighbours and terms in random order, and
// would wait on memory for each in turn. Reading the ends of the next few lists in
// a loop of its own lets those waits overlap. What is read goes into a field that
// nothing uses, only so that the compiler keeps the reads.

// lookahead is how many groups are prefetched at a time.
const lookahead = 32

// upcoming returns the batch of groups that starts at g, as if it were one group.
func (sh *shape) upcoming(g int) group {
	first, last := sh.groups[g], sh.groups[min(g+lookahead, len(sh.groups))-1]
	return group{span{first.slots.start, last.slots.end}, span{first.parts.start, last.parts.end}}
}

func (c *linkCounter) prefetch(batch group) {
	for _, part := range c.parts[batch.parts.start:batch.parts.end] {
		for _, u := range c.nodesIn(part.slots) {
			if neighbors := c.graphs[part.network].Neighbors(u - c.firstNode[part.network]); len(neighbors) > 0 {
				c.prefetched += neighbors[0] + neighbors[len(neighbors)-1]
			}
		}
	}
}

// Unannotated nodes are too common to branch on, so their reads fall on a
// neighbouring list.
func (c *termCounter) prefetch(batch group) {
	last := int32(len(c.carried) - 1)
	for _, v := range c.nodesIn(batch.slots) {
		c.prefetched += c.carried[min(c.firstCarried[v], last)] + c.carried[max(c.firstCarried[v+1]-1, 0)]
	}
}
