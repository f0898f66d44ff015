package beams

import "math/bits"

// maxNetworks is the number of networks that a span can hold.
const maxNetworks = 64

// A span is a set of networks.
type span uint64

func (s span) size() int64 { return int64(bits.OnesCount64(uint64(s))) }

// A link is the interactions between two groups.
type link struct {
	count    int64
	supplied span // the networks that they come from
}

func (l link) plus(other link) link { return link{l.count + other.count, l.supplied | other.supplied} }

// conservation is a share of CIQ's numerator and denominator. It is in fixed
// point, so that a share taken back leaves no rounding behind.
type conservation struct{ conserved, total int64 }

func (c conservation) plus(other conservation) conservation {
	return conservation{c.conserved + other.conserved, c.total + other.total}
}

func (c conservation) minus(other conservation) conservation {
	return conservation{c.conserved - other.conserved, c.total - other.total}
}

// between returns the link's share when it joins groups of these spans. A group
// of one node is no cluster, and has none.
func (l link) between(a, b span) conservation {
	const one = 720720 << 10 // divisible by every number up to 16
	if l.count == 0 || a.size() < 2 || b.size() < 2 {
		return conservation{}
	}
	share := conservation{total: l.count * one}
	if supplied := l.supplied.size(); supplied > 1 {
		share.conserved = l.count * (supplied * one / (a & b).size())
	}
	return share
}

// totals are the sums that make up the alignment score, or a change in them.
type totals struct {
	conservation
	quality  float64 // the sum of the clusters' ICQ
	clusters int
}

// A clustering puts every node in a group, at first its own, and keeps the
// alignment score. A group's number is that of one of its nodes.
type clustering struct {
	*universe
	alpha   float64
	groupOf []int32
	groups  []group
	totals  totals
}

type group struct {
	members []int32 // none once merged into another
	span    span
	// quality sums over the pairs of members from different networks.
	quality float64
	pairs   int
}

// icq returns the mean quality of the group's pairs.
func (g group) icq() float64 { return g.quality / float64(max(g.pairs, 1)) }

func newClustering(u *universe, alpha float64) *clustering {
	c := &clustering{universe: u, alpha: alpha, groupOf: make([]int32, len(u.home)), groups: make([]group, len(u.home))}
	for v := range int32(len(u.home)) {
		c.groupOf[v], c.groups[v] = v, group{members: []int32{v}, span: 1 << u.home[v]}
	}
	return c
}

// scoreWith returns alpha·CIQ + (1−alpha)·mean ICQ as it would be after the
// change. The conversions keep machines from fusing the arithmetic.
func (c *clustering) scoreWith(change *totals) float64 {
	t := &c.totals
	ciq := float64(t.conserved+change.conserved) / float64(max(t.total+change.total, 1))
	icq := (t.quality + change.quality) / float64(max(t.clusters+change.clusters, 1))
	return float64(c.alpha*ciq) + float64((1-c.alpha)*icq)
}

// form replaces the groups of g's members by g, and returns its number.
func (c *clustering) form(g group, change totals) int32 {
	id := g.members[0]
	for _, v := range g.members {
		c.groups[c.groupOf[v]], c.groupOf[v] = group{}, id
	}
	c.groups[id] = g
	c.totals = totals{c.totals.plus(change.conservation), c.totals.quality + change.quality, c.totals.clusters + change.clusters}
	return id
}

// links is the links of some nodes to every group.
type links struct {
	to     []link  // by group
	linked []int32 // the groups that have one
}

func newLinks(c *clustering) *links { return &links{to: make([]link, len(c.groups))} }

// gather replaces the links by those of members, and returns the steps taken.
func (l *links) gather(c *clustering, members []int32) (steps int) {
	for _, g := range l.linked {
		l.to[g] = link{}
	}
	l.linked = l.linked[:0]
	for _, v := range members {
		neighbors, offset := c.interactions(v)
		steps += len(neighbors) + 1
		for _, w := range neighbors {
			g := c.groupOf[w+offset]
			if l.to[g].count == 0 {
				l.linked = append(l.linked, g)
			}
			l.to[g] = l.to[g].plus(link{1, 1 << c.home[v]})
		}
	}
	return steps
}
