package beams

import (
	"context"
	"slices"
)

// A merge is two groups whose union is a valid cluster: any two members from
// different networks are similar.
type merge struct {
	a, b int32
	// across holds the quality and number of the pairs with an end in each.
	across similarPairs
	change totals
}

type similarPairs struct {
	quality float64
	count   int
}

// A merging is the second phase: it makes the merge that gives the best score,
// even a lower one, until none is possible.
type merging struct {
	*clustering
	effort *effort
	steps  int // not yet spent
	merges []merge
	// ofA and ofB hold the links of two groups that merge or might.
	ofA, ofB *links
	across   []similarPairs // scratch space, by group
}

// mergeGroups calls advance after each merge.
func mergeGroups(ctx context.Context, c *clustering, e *effort, advance func()) error {
	m := &merging{clustering: c, effort: e, ofA: newLinks(c), ofB: newLinks(c), across: make([]similarPairs, len(c.groups))}
	for a := range int32(len(c.groups)) {
		if err := m.propose(ctx, a, a); err != nil {
			return err
		}
	}
	for len(m.merges) > 0 {
		best, highest := 0, -1.0
		for at := range m.merges {
			if score := c.scoreWith(&m.merges[at].change); score > highest {
				best, highest = at, score
			}
		}
		m.steps += len(m.merges)
		if err := m.propose(ctx, m.perform(m.merges[best]), 0); err != nil {
			return err
		}
		advance()
	}
	return nil
}

// propose lists the merges of group a with the groups numbered from or higher.
func (m *merging) propose(ctx context.Context, a, from int32) error {
	partners := m.partners(a, from)
	if len(partners) > 0 {
		m.steps += m.ofA.gather(m.clustering, m.groups[a].members)
	}
	for _, x := range partners {
		m.steps += m.ofB.gather(m.clustering, m.groups[x.b].members) + len(m.ofA.linked)
		x.change = m.changeBy(x)
		m.merges = append(m.merges, x)
		if err := m.spend(ctx); err != nil {
			return err
		}
	}
	return m.spend(ctx)
}

func (m *merging) spend(ctx context.Context) error {
	steps := m.steps
	m.steps = 0
	return m.effort.spend(ctx, steps)
}

// partners returns group a's merges, not yet scored.
func (m *merging) partners(a, from int32) (merges []merge) {
	var perNetwork [maxNetworks]int
	var similar []int32
	members := m.groups[a].members
	for _, v := range members {
		perNetwork[m.home[v]]++
		m.steps += len(m.similar[v])
		for _, edge := range m.similar[v] {
			if b := m.groupOf[edge.to]; b != a && b >= from {
				if m.across[b].count == 0 {
					similar = append(similar, b)
				}
				m.across[b] = similarPairs{m.across[b].quality + float64(edge.quality), m.across[b].count + 1}
			}
		}
	}
	for _, b := range similar {
		needed := 0
		for _, v := range m.groups[b].members {
			needed += len(members) - perNetwork[m.home[v]]
		}
		if m.across[b].count == needed {
			merges = append(merges, merge{a: a, b: b, across: m.across[b]})
		}
		m.across[b] = similarPairs{}
	}
	return merges
}

// union returns the merged group, without its members.
func (m *merging) union(x merge) group {
	a, b := m.groups[x.a], m.groups[x.b]
	return group{span: a.span | b.span, quality: a.quality + b.quality + x.across.quality, pairs: a.pairs + b.pairs + x.across.count}
}

// changeBy scores a merge whose groups' links are in ofA and ofB.
func (m *merging) changeBy(x merge) totals {
	a, b := m.groups[x.a], m.groups[x.b]
	change := totals{quality: m.union(x).icq() - a.icq() - b.icq(), clusters: 1 - min(a.pairs, 1) - min(b.pairs, 1)}
	change.conservation = change.minus(m.ofA.to[x.b].between(a.span, b.span))
	add := func(g int32) {
		if g != x.a && g != x.b {
			change.conservation = change.plus(joining(m.ofA.to[g], m.ofB.to[g], a.span, b.span, m.groups[g].span))
		}
	}
	for _, g := range m.ofA.linked {
		add(g)
	}
	for _, g := range m.ofB.linked {
		if m.ofA.to[g].count == 0 {
			add(g)
		}
	}
	return change
}

// joining returns what merging two groups changes in their links to a third.
func joining(fromA, fromB link, a, b, third span) conservation {
	return fromA.plus(fromB).between(a|b, third).minus(fromA.between(a, third)).minus(fromB.between(b, third))
}

// perform makes a merge and returns the new group. Each other merge either
// involved one of the two groups and is dropped, or had them as third groups
// and now has their union.
func (m *merging) perform(done merge) int32 {
	a, b := m.groups[done.a], m.groups[done.b]
	m.steps += m.ofA.gather(m.clustering, a.members) + m.ofB.gather(m.clustering, b.members)
	toA, toB := m.ofA.to, m.ofB.to
	for at := 0; at < len(m.merges); at++ {
		x := &m.merges[at]
		if x.a == done.a || x.a == done.b || x.b == done.a || x.b == done.b {
			last := len(m.merges) - 1
			*x, m.merges, at = m.merges[last], m.merges[:last], at-1
			continue
		}
		if toA[x.a].count|toA[x.b].count|toB[x.a].count|toB[x.b].count == 0 {
			continue
		}
		first, second := m.groups[x.a].span, m.groups[x.b].span
		x.change.conservation = x.change.
			plus(joining(toA[x.a].plus(toB[x.a]), toA[x.b].plus(toB[x.b]), first, second, a.span|b.span)).
			minus(joining(toA[x.a], toA[x.b], first, second, a.span)).
			minus(joining(toB[x.a], toB[x.b], first, second, b.span))
	}
	union := m.union(done)
	union.members = slices.Concat(a.members, b.members)
	return m.form(union, done.change)
}
