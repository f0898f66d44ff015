package genetic

import (
	"context"
	"math/rand/v2"
	"slices"
)

// mutationRate is each individual's chance of a swap in a search that mutates.
const mutationRate = 0.01

// A worker is one core's part in breeding a generation.
type worker struct {
	search  *search
	scorer  *scorer
	crosser *crosser
	updater *updater // nil for more than two networks
	random  rand.PCG
	births  []birth
	blank   *genome
	// born holds the new classes, and duplicates the genomes that they do not need.
	born       []class
	duplicates []*genome
}

func newWorker(s *search) *worker {
	w := &worker{search: s, scorer: newScorer(s.problem), crosser: newCrosser(s.levels[len(s.levels)-1].NodeCount())}
	if len(s.levels) == 2 {
		w.updater = &updater{from: &s.levels[0], to: &s.levels[1]}
	}
	return w
}

// fill decides who takes the places from first up to end.
func (w *worker) fill(ctx context.Context, first, end int) {
	s := w.search
	stream := uint64(s.generation+1)<<32 | uint64(first)
	w.random.Seed(scramble(s.seed^scramble(stream)), scramble(stream+s.seed))
	if s.generation < 0 {
		for place := first; place < end; place++ {
			s.heirs[place] = w.bearRandom(ctx)
		}
		return
	}
	w.plan(first, end)
	for i, b := range w.births {
		if i+1 < len(w.births) {
			w.births[i+1].prefetch()
		}
		s.heirs[b.place] = w.bear(ctx, b)
	}
}

// A birth is a place whose individual may differ from all present ones.
type birth struct {
	place   int
	classes [2]int32
	parents [2]*genome
	mutate  bool
}

// plan fills the places that need no work, and lists births for the others.
func (w *worker) plan(first, end int) {
	s, mutates := w.search, w.search.mutates()
	w.births = w.births[:0]
	for place := first; place < end; place++ {
		a, b := s.members[place], s.members[place]
		if place >= s.elite {
			a, b = s.parents(&w.random)
		}
		s.heirs[place] = a
		if mutate := mutates && fraction(w.random.Uint64()) < mutationRate; mutate || a != b {
			w.births = append(w.births, birth{place, [2]int32{a, b}, [2]*genome{s.classes[a].genome, s.classes[b].genome}, mutate})
		}
	}
}

// prefetch asks for the start of the parents' genes. The processor foresees the rest.
func (b *birth) prefetch() {
	for _, parent := range b.parents {
		prefetch(parent.genes[:min(len(parent.genes), 1024)])
	}
}

// scramble is SplitMix64's mixing step, which makes near numbers unrelated.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (w *worker) bearRandom(ctx context.Context) (heir int32) {
	child := w.search.genomes.take()
	for i := 1; i < len(w.search.levels); i++ {
		f := w.search.levels[i].permutation(child.genes)
		for u := range f {
			v := below(&w.random, u+1)
			f[u], f[v] = f[v], uint16(u)
		}
	}
	w.born = append(w.born, w.search.newClass(child, 1))
	w.scorer.add(ctx, child)
	return newborn
}

// bear makes a child of two classes, and sees to its score. It returns the
// child's class if that is one of the two.
func (w *worker) bear(ctx context.Context, b birth) (heir int32) {
	s := w.search
	if w.blank == nil {
		w.blank = s.genomes.take()
	}
	child, mother, father := w.blank, b.parents[0], b.parents[1]
	for i := 1; i < len(s.levels); i++ {
		l := &s.levels[i]
		f := l.permutation(child.genes)
		w.crosser.cross(f, l.permutation(mother.genes), l.permutation(father.genes), uint32(w.random.Uint64()))
		if b.mutate {
			u, v := below(&w.random, len(f)), below(&w.random, len(f))
			f[u], f[v] = f[v], f[u]
		}
	}
	for i, parent := range b.parents {
		if s.compareAlignments(child.genes, parent.genes) == 0 {
			return b.classes[i]
		}
	}
	w.blank, w.born = nil, append(w.born, s.newClass(child, 1))
	// The child is midway between its parents, so either serves.
	if w.updater == nil || !w.updater.update(child, mother) {
		w.scorer.add(ctx, child)
	}
	return newborn
}

// finish scores the new classes, sorts them and joins those that are equal.
func (w *worker) finish(ctx context.Context) {
	w.scorer.flush(ctx)
	for i, c := range w.born {
		w.born[i].score = w.search.scores(c.sums).Total
	}
	slices.SortFunc(w.born, w.search.bestFirst)
	distinct := w.born[:0]
	for _, c := range w.born {
		if last := len(distinct) - 1; last >= 0 && w.search.bestFirst(distinct[last], c) == 0 {
			w.duplicates = append(w.duplicates, distinct[last].join(c))
		} else {
			distinct = append(distinct, c)
		}
	}
	w.born = distinct
}
