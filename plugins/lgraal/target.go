package lgraal

import (
	"slices"

	"github.com/nabench/nabench/harness/network"
)

// hubDegree is the degree from which reading a target's neighbours costs more
// than looking up the few that matter.
const hubDegree = 256

// hubAdjacency returns, for each hub, a 1 at each of its neighbours.
func hubAdjacency(g *network.Graph, leastDegree int) [][]uint8 {
	rows := make([][]uint8, g.NodeCount())
	for k := range int32(len(rows)) {
		if g.Degree(k) >= leastDegree {
			rows[k] = make([]uint8, len(rows))
			for _, l := range g.Neighbors(k) {
				rows[k][l] = 1
			}
		}
	}
	return rows
}

// A targetSearch is the state of bestTarget, kept for its storage.
type targetSearch struct {
	j, best  int32
	gain     int64
	anywhere bool
	support  []support // by target
	touched  []int32   // the targets with any support
	// hubs are the anchors not counted in support, and fromHubs the most that
	// they can add.
	hubs     []anchor
	fromHubs int64
}

// support is what a pair (j,l) would add to W, apart from its own t.
type support struct{ weight, edges int64 }

// An anchor is the image k of one of j's neighbours i, with t(i,k).
type anchor struct {
	target   int32
	topology int64
}

// bestTarget returns the free target at which j would add most to W, and how
// much, or none if that is no more than floor. Unless anywhere is set, the pair
// must conserve an edge.
func (d *draft) bestTarget(j int32, floor int64, anywhere bool) (best int32, gain int64) {
	s := &d.search
	*s = targetSearch{j: j, best: none, gain: floor, anywhere: anywhere, support: s.support, touched: s.touched[:0], hubs: s.hubs[:0]}
	for _, i := range d.query.Neighbors(j) {
		k := d.image[i]
		if k == none || d.targetFree[k] == 0 || !d.countsEdgesOf(i) {
			continue
		}
		if a := (anchor{k, d.topology(i, k)}); d.hubAdjacency[k] == nil {
			d.spread(a)
		} else {
			s.hubs, s.fromHubs = append(s.hubs, a), s.fromHubs+a.topology+d.largestTopology
		}
	}
	for _, h := range d.hits[j] {
		if d.source[h.target] == none && d.countsHit(j, h.target) {
			if s.support[h.target].edges == 0 {
				s.touched = append(s.touched, h.target)
			}
			s.support[h.target].weight += int64(h.reward)
		}
	}
	for _, l := range s.touched {
		d.consider(l, s.support[l])
		s.support[l] = support{}
	}
	// The largest hubs come last, when those left can seldom beat the best. A
	// target seen before comes up again with less support, which does no harm.
	slices.SortStableFunc(s.hubs, func(a, b anchor) int { return d.target.Degree(a.target) - d.target.Degree(b.target) })
	all := s.hubs
	for len(s.hubs) > 0 && s.fromHubs > s.gain {
		hub := s.hubs[0]
		s.hubs, s.fromHubs = s.hubs[1:], s.fromHubs-hub.topology-d.largestTopology
		for _, l := range d.target.Neighbors(hub.target) {
			if d.source[l] == none {
				d.consider(l, support{hub.topology, 1})
			}
		}
	}
	s.hubs = all
	return s.best, s.gain
}

// spread gives the anchor's free neighbours its support.
func (d *draft) spread(a anchor) {
	support, touched := d.search.support, d.search.touched
	for _, l := range d.target.Neighbors(a.target) {
		if d.source[l] != none {
			continue
		}
		s := &support[l]
		if s.edges == 0 {
			touched = append(touched, l)
		}
		s.weight, s.edges = s.weight+a.topology, s.edges+1
	}
	d.search.touched = touched
}

// consider adds the hubs' support for l, and keeps l if it is the best so far.
func (d *draft) consider(l int32, with support) {
	s := &d.search
	if with.weight+with.edges*d.largestTopology+s.fromHubs <= s.gain {
		return
	}
	for _, hub := range s.hubs {
		adjacent := int64(d.hubAdjacency[hub.target][l])
		with.weight, with.edges = with.weight+adjacent*hub.topology, with.edges+adjacent
	}
	if with.weight+with.edges*d.largestTopology > s.gain && (s.anywhere || with.edges > 0) {
		if gain := with.weight + with.edges*d.topology(s.j, l); gain > s.gain {
			s.best, s.gain = l, gain
		}
	}
}
