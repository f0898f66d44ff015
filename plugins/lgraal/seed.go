package lgraal

import (
	"cmp"
	"context"
	"slices"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/internal/assign"
	"github.com/nabench/nabench/internal/maxheap"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// A seeder finds the matching of candidates with the largest total value.
//
// Solving every local problem is what makes L-GRAAL slow, and most cannot
// matter: a candidate whose upper bound does not exceed the matcher's prices
// for its nodes cannot improve the matching. So the seeder works in rounds. It
// solves and lists the few most promising candidates of each query node, and
// repairs the matching, until no bound exceeds its prices. The result is exact.
type seeder struct {
	*problem
	candidates []candidates // by query node
	matcher    *assign.Sparse
	workers    []seedWorker
	offers     [][]int32 // the places among candidates that a round lists
	// order visits neighbours together, since they read the same table rows.
	order []int32
}

type seedWorker struct {
	*localSolver
	promising, leaders maxheap.Heap
	err                error
}

func newSeeder(ctx context.Context, p *problem, m *multipliers, cores int) (s *seeder, err error) {
	n := p.query.NodeCount()
	s = &seeder{
		problem: p, matcher: assign.NewSparse(n, p.target.NodeCount()),
		workers: make([]seedWorker, cores), offers: make([][]int32, n), order: breadthFirst(p.query),
	}
	for w := range s.workers {
		s.workers[w].localSolver = newLocalSolver(p, m)
	}
	s.candidates, err = newCandidates(ctx, p, cores)
	return s, err
}

func breadthFirst(g *network.Graph) (order []int32) {
	seen := make([]bool, g.NodeCount())
	visit := func(nodes ...int32) {
		for _, u := range nodes {
			if !seen[u] {
				seen[u], order = true, append(order, u)
			}
		}
	}
	for root := range int32(len(seen)) {
		next := len(order)
		for visit(root); next < len(order); next++ {
			visit(g.Neighbors(order[next])...)
		}
	}
	return order
}

// forEachQuery runs step for every query node, on all workers.
func (s *seeder) forEachQuery(ctx context.Context, step func(w *seedWorker, i int32) error) error {
	err := parallel.For(ctx, len(s.workers), len(s.order), func(worker, at int) {
		if w := &s.workers[worker]; w.err == nil {
			w.err = step(w, s.order[at])
		}
	})
	for w := range s.workers {
		err = cmp.Or(err, s.workers[w].err)
	}
	return err
}

// solve returns the best matching under the present multipliers and its value.
func (s *seeder) solve(ctx context.Context) (seed []int32, value int64, err error) {
	s.matcher.Clear()
	for i := range s.candidates {
		s.candidates[i].forget()
	}
	for round := 0; ; round++ {
		// Offering more each round keeps the rounds few where many nodes are alike.
		err := s.forEachQuery(ctx, func(w *seedWorker, i int32) error { return s.offer(ctx, w, i, 2+round) })
		if err != nil {
			return nil, 0, err
		}
		added := false
		for i, offers := range s.offers {
			for _, at := range offers {
				s.matcher.Add(int32(i), s.candidates[i].targets[at], s.candidates[i].bounds[at])
				added = true
			}
		}
		// Round 0 met the last iteration's prices, which prove nothing.
		if !added && round > 0 {
			return slices.Clone(s.matcher.ColOfRow()), value, nil
		}
		if value, err = s.matcher.Solve(ctx); err != nil {
			return nil, 0, err
		}
	}
}

// offer picks the candidates of i, up to want, whose values most exceed their
// prices. It refines a bound only while that bound leads.
func (s *seeder) offer(ctx context.Context, w *seedWorker, i int32, want int) error {
	c := &s.candidates[i]
	s.offers[i] = s.offers[i][:0]
	// Alike query nodes start at different places, or they would all offer the
	// same few of many tied targets.
	start := int(uint64(uint32(i)*0x9E3779B1) * uint64(len(c.targets)) >> 32)
	for keep := 8 * want; ; keep *= 4 {
		floor := s.shortlist(w, i, start, keep)
		for len(w.promising) > 0 {
			if len(s.offers[i]) == want || ctx.Err() != nil {
				return nil
			}
			e := w.promising.Pop()
			at := int32((start + int(e.Item)) % len(c.targets))
			if c.states[at] == solved {
				c.states[at], s.offers[i] = listed, append(s.offers[i], at)
				continue
			}
			surplus := e.Key - c.refine(at, w.load(i, c.targets[at]), !w.charged)
			if surplus > 0 && (len(w.promising) == 0 || surplus >= w.promising[0].Key) {
				local, err := w.solve(ctx, nil)
				if err != nil {
					return err
				}
				surplus, c.states[at] = surplus-c.refine(at, local, !w.charged), solved
			}
			if surplus >= max(floor, 1) {
				w.promising.Push(surplus, e.Item)
			}
		}
		if floor == 0 || len(s.offers[i]) == want {
			return nil
		}
	}
}

// shortlist fills w.promising with i's unlisted candidates of largest positive
// surplus, bound less prices: at least keep of them, if there are that many.
// Items are places counted from start. No surplus left out exceeds floor.
func (s *seeder) shortlist(w *seedWorker, i int32, start, keep int) (floor int64) {
	c := &s.candidates[i]
	rowPrices, colPrices := s.matcher.Prices()
	n, price := len(c.targets), rowPrices[i]
	w.promising = w.promising[:0]
	for _, span := range [][2]int{{start, n}, {0, start}} {
		for at, end := span[0], span[1]; ; at++ {
			if at += firstAbove(c.bounds[at:end], c.targets[at:end], colPrices, price+floor); at == end {
				break
			}
			if c.states[at] == listed {
				continue
			}
			surplus := c.bounds[at] - colPrices[c.targets[at]] - price
			w.promising = append(w.promising, maxheap.Entry{Key: surplus, Item: int32((at - start + n) % n)})
			if len(w.promising) == 3*keep {
				w.promising.Init()
				for w.leaders = w.leaders[:0]; len(w.leaders) < keep; {
					w.leaders = append(w.leaders, w.promising.Pop())
				}
				w.promising, w.leaders, floor = w.leaders, w.promising, w.leaders[keep-1].Key
			}
		}
	}
	w.promising.Init()
	return floor
}

// firstAbove returns the first place whose bound, less its target's price,
// exceeds limit, or the number of places.
func firstAbove(bounds []int64, targets []int32, prices []int64, limit int64) int {
	for at, k := range targets[:len(bounds)] {
		if bounds[at]-prices[k] > limit {
			return at
		}
	}
	return len(bounds)
}

// localMatchings returns the local matching of each pair of the seed.
func (s *seeder) localMatchings(ctx context.Context, seed []int32) ([][]nodePair, error) {
	chosen := make([][]nodePair, len(seed))
	return chosen, s.forEachQuery(ctx, func(w *seedWorker, i int32) (err error) {
		if seed[i] != none && w.load(i, seed[i]) > 0 {
			_, err = w.solve(ctx, &chosen[i])
		}
		return err
	})
}
