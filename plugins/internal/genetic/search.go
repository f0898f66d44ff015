package genetic

import (
	"context"
	"sync/atomic"

	"github.com/nabench/nabench/plugins/internal/parallel"
)

// A search evolves a population. Each generation has size places: the elite
// keep the first, and children take the rest.
type search struct {
	population
	size, elite int
	seed        uint64
	generation  int // of the population, whose random start is 0
	workers     []*worker
	// heirs holds, for each place, the present class that fills it, or newborn.
	heirs []int32
	runs  [][]class // scratch for replace
}

const newborn = -1

// placesAtOnce is how many places are filled from one random stream. Streams
// belong to places, not to cores, so the number of cores has no effect.
const placesAtOnce = 16

func newSearch(p *problem, size int, eliteShare float64, seed uint64, cores int) *search {
	return &search{
		population: population{problem: p, genomes: &pool{genes: p.genes}},
		size:       size, elite: int(eliteShare * float64(size)), seed: seed, generation: -1,
		workers: make([]*worker, cores), heirs: make([]int32, size),
	}
}

// run evolves the population until generation limit, or until it has settled.
// It calls between with each generation that is not the last.
func (s *search) run(ctx context.Context, limit int, between func()) error {
	for s.generation < limit && !s.settled() {
		if s.generation >= 0 {
			between()
		}
		if err := s.breed(ctx); err != nil {
			return err
		}
		s.replace()
	}
	return nil
}

// settled reports whether every later generation would give this one's answer.
// A child keeps every entry that its parents share, unless it mutates.
func (s *search) settled() bool {
	return s.generation >= 0 && !s.mutates() && (len(s.classes) == 1 || s.elite == s.size)
}

// breed fills the next generation's places, on all cores.
func (s *search) breed(ctx context.Context) error {
	var taken atomic.Int64
	// A worker scores its queue as soon as the places run out. Waiting for the
	// others first would make them take turns at scoring.
	return parallel.For(ctx, len(s.workers), len(s.workers), func(_, core int) {
		for ctx.Err() == nil {
			first := int(taken.Add(placesAtOnce)) - placesAtOnce
			if first >= s.size {
				break
			}
			if s.workers[core] == nil {
				s.workers[core] = newWorker(s)
			}
			s.workers[core].fill(ctx, first, min(first+placesAtOnce, s.size))
		}
		if w := s.workers[core]; w != nil {
			w.finish(ctx)
		}
	})
}

// replace makes the bred generation the present one. It is all that runs on a
// single core.
func (s *search) replace() {
	for i := range s.classes {
		s.classes[i].count = 0
	}
	for _, heir := range s.heirs {
		if heir != newborn {
			s.classes[heir].count++
		}
	}
	survivors := s.classes[:0]
	for _, c := range s.classes {
		if c.count > 0 {
			survivors = append(survivors, c)
		} else {
			s.genomes.put(c.genome)
		}
	}
	s.runs = s.runs[:0]
	for _, w := range s.workers {
		if w != nil && len(w.born) > 0 {
			s.runs = append(s.runs, w.born)
			for _, g := range w.duplicates {
				s.genomes.put(g)
			}
			w.born, w.duplicates = w.born[:0], w.duplicates[:0]
		}
	}
	// The longest run comes last, where it waits out the most rounds.
	s.runs = append(s.runs, survivors)
	s.renew(s.runs)
	s.generation++
}
