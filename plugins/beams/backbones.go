package beams

import (
	"cmp"
	"context"
	"slices"

	"github.com/nabench/nabench/plugins/internal/parallel"
)

// A candidate is the clique that a region offers as the next backbone.
type candidate struct {
	region
	group  // no members once the region is used up
	change totals
	// stale says that the candidate is listed to be brought up to date.
	stale bool
}

// An extraction is the first phase: it turns cliques into backbones, each time
// the candidate that gives the best score, until no similar nodes remain.
type extraction struct {
	*clustering
	workers []extractionWorker
	taken   []bool
	// rootBounds is the weight of each root's heaviest clique at the start.
	rootBounds []int64
	candidates []*candidate
	holders    [][]*candidate // by node, the candidates that have held it
	stale      []*candidate
}

type extractionWorker struct {
	regionSearcher
	links *links
}

// extractBackbones calls advance with the number of nodes in each backbone.
func extractBackbones(ctx context.Context, c *clustering, e *effort, cores int, advance func(nodes int)) error {
	n := len(c.home)
	x := &extraction{clustering: c, taken: make([]bool, n), rootBounds: make([]int64, n), holders: make([][]*candidate, n)}
	for range cores {
		searcher := regionSearcher{cliqueFinder: newCliqueFinder(c.universe, e), taken: x.taken, inside: make([]int, n)}
		x.workers = append(x.workers, extractionWorker{searcher, newLinks(c)})
	}
	err := x.forEach(ctx, n, func(w *extractionWorker, v int) { x.rootBounds[v] = w.rooted(ctx, int32(v), w.remains).weight })
	if err != nil {
		return err
	}
	var everywhere region
	for v, bound := range x.rootBounds {
		if bound > 0 {
			everywhere.roots.Push(bound, int32(v))
		}
	}
	x.open(everywhere)
	for {
		if err := x.refresh(ctx); err != nil {
			return err
		}
		best := x.best()
		if best == nil {
			return nil
		}
		advance(len(best.members))
		x.accept(best)
	}
}

func (x *extraction) forEach(ctx context.Context, n int, step func(w *extractionWorker, at int)) error {
	err := parallel.For(ctx, len(x.workers), n, func(worker, at int) {
		if w := &x.workers[worker]; w.err == nil {
			step(w, at)
		}
	})
	for _, w := range x.workers {
		w.spend(ctx)
		err = cmp.Or(err, w.err)
	}
	return err
}

func (x *extraction) open(r region) {
	c := &candidate{region: r, stale: true}
	x.candidates, x.stale = append(x.candidates, c), append(x.stale, c)
}

// best returns the oldest candidate of highest score, or nil if none is left.
func (x *extraction) best() (best *candidate) {
	x.candidates = slices.DeleteFunc(x.candidates, func(c *candidate) bool { return c.members == nil })
	highest := -1.0
	for _, c := range x.candidates {
		if score := x.scoreWith(&c.change); score > highest {
			best, highest = c, score
		}
	}
	return best
}

// accept makes a backbone of the candidate. Candidates that share a node with
// it, or interact with it, become stale.
func (x *extraction) accept(best *candidate) {
	backbone := best.members
	x.form(best.group, best.change)
	for _, v := range backbone {
		x.taken[v] = true
		x.markHolders(v)
		x.holders[v] = nil
		neighbors, offset := x.interactions(v)
		for _, w := range neighbors {
			x.markHolders(w + offset)
		}
	}
	x.open(x.newRegion(backbone, x.rootBounds, x.taken))
}

func (x *extraction) markHolders(v int32) {
	x.holders[v] = slices.DeleteFunc(x.holders[v], func(c *candidate) bool { return !slices.Contains(c.members, v) })
	for _, c := range x.holders[v] {
		if !c.stale {
			c.stale, x.stale = true, append(x.stale, c)
		}
	}
}

// refresh rebuilds the stale candidates that lost a node, and scores them all.
func (x *extraction) refresh(ctx context.Context) error {
	rebuilt := make([]bool, len(x.stale))
	err := x.forEach(ctx, len(x.stale), func(w *extractionWorker, at int) {
		c := x.stale[at]
		if c.members == nil || slices.ContainsFunc(c.members, func(v int32) bool { return x.taken[v] }) {
			c.group, rebuilt[at] = x.asGroup(w.candidate(ctx, &c.region)), true
		}
		w.steps += w.links.gather(x.clustering, c.members)
		c.change = totals{quality: c.icq(), clusters: 1}
		for _, g := range w.links.linked {
			c.change.conservation = c.change.plus(w.links.to[g].between(c.span, x.groups[g].span))
		}
	})
	for at, c := range x.stale {
		if c.stale = false; rebuilt[at] {
			for _, v := range c.members {
				x.holders[v] = append(x.holders[v], c)
			}
		}
	}
	x.stale = x.stale[:0]
	return err
}

func (u *universe) asGroup(q clique) group {
	slices.Sort(q.members)
	g := group{members: q.members}
	for at, v := range q.members {
		g.span |= 1 << u.home[v]
		for _, w := range q.members[:at] {
			g.quality += float64(u.similarFrom(v, w)[0].quality)
			g.pairs++
		}
	}
	return g
}
