package genetic

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"github.com/nabench/nabench/plugins/internal/parallel"
)

// mutationRate is each individual's chance of a swap in a search that mutates.
const mutationRate = 0.01

// A search evolves a population. Its one generator makes all choices in turn,
// and seeds the work that is spread over cores, so their number has no effect.
type search struct {
	*problem
	population
	size, elite int
	random      *rand.Rand
	workers     []*worker
	births      []birth
	newcomers   []individual
	survivors   []individual
}

// A birth is the plan for one new individual. Without parents it is random.
type birth struct {
	a, b   *genome
	mutate bool
	seed   uint64
	child  *genome
}

// A worker is one core's scratch space.
type worker struct {
	*scorer
	*crosser
	*updater // nil for more than two networks
	source   rand.PCG
	random   *rand.Rand
}

func newSearch(p *problem, size int, eliteShare float64, seed uint64, cores int) *search {
	return &search{
		problem: p, population: population{genes: p.genes},
		size: size, elite: int(eliteShare * float64(size)),
		random: rand.New(rand.NewPCG(seed, 0)), workers: make([]*worker, cores),
	}
}

// start draws the random first generation.
func (s *search) start(ctx context.Context) error {
	for range s.size {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.plan(nil, nil, false)
	}
	return s.deliver(ctx)
}

// settled reports whether every later generation would equal this one. Equal
// parents have an equal child, but a search that mutates is never settled.
func (s *search) settled() bool { return !s.mutates() && (s.uniform() || s.elite == s.size) }

// advance replaces all but the elite with children.
func (s *search) advance(ctx context.Context) error {
	s.births, s.newcomers, s.survivors = s.births[:0], s.newcomers[:0], s.survivors[:0]
	mutates := s.mutates()
	for i, member := range s.members {
		a, b := member, member
		if i >= s.elite {
			a, b = s.parents(s.random)
		}
		switch mutate := mutates && s.random.Float64() < mutationRate; {
		case mutate || a.genome != b.genome:
			s.plan(a.genome, b.genome, mutate)
		case i < s.elite:
			s.survivors = append(s.survivors, a)
		default:
			s.newcomers = append(s.newcomers, a)
		}
	}
	return s.deliver(ctx)
}

func (s *search) plan(a, b *genome, mutate bool) {
	s.births = append(s.births, birth{a, b, mutate, s.random.Uint64(), s.blank()})
}

// deliver carries out the births, and renews the population with them.
func (s *search) deliver(ctx context.Context) error {
	var taken atomic.Int64
	// A worker scores its queue as soon as the births run out. Waiting for the
	// others first would make them take turns at scoring.
	err := parallel.For(ctx, len(s.workers), len(s.workers), func(_, core int) {
		for ctx.Err() == nil {
			first := int(taken.Add(laneGroup)) - laneGroup
			if first >= len(s.births) {
				break
			}
			if s.workers[core] == nil {
				s.workers[core] = newWorker(s.problem)
			}
			for i := first; i < min(first+laneGroup, len(s.births)); i++ {
				s.workers[core].bear(ctx, &s.births[i])
			}
		}
		if w := s.workers[core]; w != nil {
			w.flush(ctx)
		}
	})
	if err != nil {
		return err
	}
	for _, b := range s.births {
		s.newcomers = append(s.newcomers, individual{s.scores(b.child.sums).Total, b.child})
	}
	s.renew(s.survivors, s.newcomers)
	return nil
}

func newWorker(p *problem) *worker {
	w := &worker{scorer: newScorer(p), crosser: newCrosser(p.levels[len(p.levels)-1].NodeCount())}
	w.random = rand.New(&w.source)
	if len(p.levels) == 2 {
		w.updater = &updater{from: &p.levels[0], to: &p.levels[1]}
	}
	return w
}

// bear fills in the child's genes, and sees to its score.
func (w *worker) bear(ctx context.Context, b *birth) {
	w.source.Seed(b.seed, b.seed)
	for i := 1; i < len(w.levels); i++ {
		l := &w.levels[i]
		f := l.permutation(b.child.genes)
		if b.a == nil {
			for u := range f {
				v := w.random.IntN(u + 1)
				f[u], f[v] = f[v], uint16(u)
			}
			continue
		}
		w.cross(f, l.permutation(b.a.genes), l.permutation(b.b.genes), w.random.Uint32())
		if b.mutate {
			u, v := w.random.IntN(len(f)), w.random.IntN(len(f))
			f[u], f[v] = f[v], f[u]
		}
	}
	for _, parent := range [...]*genome{b.a, b.b} {
		if parent != nil && mismatch(parent.genes, b.child.genes) == w.genes {
			b.child = parent
			return
		}
	}
	// The child is midway between its parents, so either serves.
	if b.a == nil || w.updater == nil || !w.update(b.child, b.a) {
		w.add(ctx, b.child)
	}
}
