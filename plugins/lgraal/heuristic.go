package lgraal

import (
	"context"
	"slices"

	"github.com/nabench/nabench/internal/maxheap"
)

// complete turns a seed into a fuller alignment by greedy steps that may use
// any pair, candidate or not. If ctx ends, the result is unfinished.
//
// The steps are as imperfect as the program's, on purpose: exact ones reach a
// larger W, and would credit L-GRAAL with alignments that it does not find.
func complete(ctx context.Context, p *problem, seed []int32) []int32 {
	d := newDraft(p, seed)
	g := newGrower(d)
	for range 10 {
		d.dropUnsupported()
		g.extend(ctx)
		if d.relocate(ctx) < unit {
			break
		}
	}
	g.plantAll(ctx)
	d.relocate(ctx)
	return d.image
}

// dropUnsupported may do so in place, as a dropped pair supports no other.
func (d *draft) dropUnsupported() {
	for j, l := range d.image {
		if l != none && !d.isSupported(int32(j)) {
			d.remove(int32(j))
		}
	}
}

// relocate moves each aligned query node to the best target that was free at
// the start, if that seems better than its own, and returns the largest
// seeming gain. A move can lower W, since the pair that it breaks is valued as
// if all its neighbours had the t of the last aligned pair.
func (d *draft) relocate(ctx context.Context) (largestGain int64) {
	d.dropUnsupported()
	var neighborTopology int64
	for j, l := range slices.Backward(d.image) {
		if l != none {
			neighborTopology = d.topology(int32(j), l)
			break
		}
	}
	var vacated []int32
	for j := range int32(len(d.image)) {
		own := d.image[j]
		if own == none || ctx.Err() != nil {
			continue
		}
		worth := d.reward(j, own) + d.conservedEdges(j)*(d.topology(j, own)+neighborTopology)
		if l, gain := d.bestTarget(j, worth, true); l != none {
			d.image[j], vacated, largestGain = l, append(vacated, own), max(largestGain, gain-worth)
			d.setSource(l, j)
		}
	}
	for _, k := range vacated {
		d.setSource(k, none)
	}
	return largestGain
}

// A grower adds to a draft, again and again, the free pair next to an aligned
// one that raises W most. It queues each free query node under an upper bound
// on its gain, and looks for the node's best target only when that bound leads.
type grower struct {
	*draft
	queue maxheap.Heap
	bound []int64 // 0 for a node that is not queued
	// choice is the target that gives a node its bound, or none if unknown.
	choice []int32
}

func newGrower(d *draft) *grower {
	return &grower{draft: d, bound: make([]int64, len(d.image)), choice: noNodes(len(d.image))}
}

// extend grows the whole draft.
func (g *grower) extend(ctx context.Context) {
	for j, l := range g.image {
		if l == none && ctx.Err() == nil {
			g.examine(int32(j))
		}
	}
	g.grow(ctx)
}

func (g *grower) examine(j int32) {
	if g.choice[j], g.bound[j] = g.bestTarget(j, 0, false); g.choice[j] != none {
		g.queue.Push(g.bound[j], j)
	}
}

func (g *grower) grow(ctx context.Context) {
	for len(g.queue) > 0 && ctx.Err() == nil {
		e := g.queue.Pop()
		j := e.Item
		switch l := g.choice[j]; {
		case e.Key != g.bound[j]: // superseded
		case l == none || g.source[l] != none:
			g.examine(j)
		default:
			g.accept(j, l)
		}
	}
}

// accept aligns i with k, and raises the bounds of i's free neighbours.
func (g *grower) accept(i, k int32) {
	g.add(i, k)
	g.bound[i], g.regionOf[i] = 0, g.region.number
	if g.targetFree[k] == 0 {
		return
	}
	edge := g.topology(i, k) + g.largestTopology
	for _, j := range g.query.Neighbors(i) {
		if g.image[j] != none {
			continue
		}
		// A hit that conserved no edge so far was not part of the bound.
		for _, h := range g.hits[j] {
			if int64(h.reward) > g.bound[j] && g.source[h.target] == none {
				g.bound[j] = int64(h.reward)
			}
		}
		if g.bound[j], g.choice[j] = g.bound[j]+edge, none; g.bound[j] > 0 {
			g.queue.Push(g.bound[j], j)
		}
	}
}

// plantAll starts new regions: it aligns the free pair with the largest
// product of free-neighbour counts plus 2s and grows from it, while that score
// is positive.
func (g *grower) plantAll(ctx context.Context) {
	defer func() { g.region = region{} }()
	queries, targets := newRoomiest(g.image, g.queryFree), newRoomiest(g.source, g.targetFree)
	score := func(i int32, h hit) int64 {
		return int64(g.queryFree[i])*int64(g.targetFree[h.target])*unit + int64(h.reward)
	}
	// Scores only fall, so a queued one is checked when it leads.
	var hits maxheap.Heap
	var pairs []plantable
	for i := range int32(len(g.image)) {
		for _, h := range g.hits[i] {
			if g.image[i] == none && g.source[h.target] == none {
				hits.Push(score(i, h), int32(len(pairs)))
				pairs = append(pairs, plantable{i, h})
			}
		}
	}
	for ctx.Err() == nil {
		i, k, best := queries.first(), targets.first(), int64(0)
		if i != none && k != none {
			best = score(i, hit{target: k})
		}
		for len(hits) > 0 && hits[0].Key > best {
			e := hits.Pop()
			p := pairs[e.Item]
			if g.image[p.query] != none || g.source[p.target] != none {
				continue
			}
			now := score(p.query, p.hit)
			if now == e.Key {
				i, k, best = p.query, p.target, now
			} else {
				hits.Push(now, e.Item)
			}
		}
		if best == 0 {
			return
		}
		g.region = region{g.region.number + 1, nodePair{i, k}}
		g.accept(i, k)
		g.grow(ctx)
	}
}

type plantable struct {
	query int32
	hit
}

// roomiest finds the free node of one network with most free neighbours, while
// nodes only become aligned.
type roomiest struct {
	partner, free []int32
	queue         maxheap.Heap
}

func newRoomiest(partner, free []int32) *roomiest {
	r := &roomiest{partner: partner, free: free}
	for u := range partner {
		if partner[u] == none && free[u] > 0 {
			r.queue.Push(int64(free[u]), int32(u))
		}
	}
	return r
}

func (r *roomiest) first() int32 {
	for len(r.queue) > 0 {
		u := r.queue[0].Item
		if r.partner[u] == none && r.queue[0].Key == int64(r.free[u]) {
			return u
		}
		if r.queue.Pop(); r.partner[u] == none {
			r.queue.Push(int64(r.free[u]), u)
		}
	}
	return none
}
