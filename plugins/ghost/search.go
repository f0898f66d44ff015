package ghost

import (
	"cmp"
	"context"
	"math/rand/v2"
)

// A search improves a complete matching by moving one node u at a time to
// another target, whose owner, if any, takes u's place.
type search struct {
	*problem
	matching
	random    *rand.Rand
	conserved []int32 // by v: the conserved edges at its owner, or 0
	gains     []int32 // by v, for the node being moved
	best      []int32
}

func newSearch(p *problem, m matching, random *rand.Rand) *search {
	s := &search{problem: p, matching: m, random: random}
	s.conserved, s.gains = make([]int32, p.b.NodeCount()), make([]int32, p.b.NodeCount())
	for _, e := range p.a.Edges() {
		if x, y := m.image[e.U], m.image[e.V]; p.b.HasEdge(x, y) {
			s.conserved[x]++
			s.conserved[y]++
		}
	}
	return s
}

// run sweeps over the nodes until a sweep gains no edge, or most are done.
func (s *search) run(ctx context.Context, most int, progress func(done, total int)) (sweeps int, err error) {
	for gained := true; gained && sweeps < most; sweeps++ {
		progress(sweeps, most)
		gained = false
		for u := range int32(len(s.image)) {
			if err := ctx.Err(); err != nil {
				return sweeps, err
			}
			s.countGains(u)
			v := s.choose(u)
			gained = gained || s.gains[v] > 0
			s.move(u, v)
		}
	}
	return sweeps, nil
}

// countGains finds the change in conserved edges for every target at once, by
// walking two steps from u and two from its image.
func (s *search) countGains(u int32) {
	here, gains := s.image[u], s.gains
	lost := s.conserved[here]
	for v, atOwner := range s.conserved {
		gains[v] = -lost - atOwner
	}
	for _, x := range s.a.Neighbors(u) {
		for _, v := range s.b.Neighbors(s.image[x]) {
			gains[v]++
			if v == here {
				// Swapping with x keeps this edge, which both have counted as lost.
				gains[s.image[x]] += 2
			}
		}
	}
	for _, y := range s.b.Neighbors(here) {
		if x := s.owner[y]; x != free {
			for _, displaced := range s.a.Neighbors(x) {
				gains[s.image[displaced]]++
			}
		}
	}
}

// choose returns the target of greatest gain, which may be u's own. Ties go to
// the lowest E-value for u, then to the greatest drop in the displaced node's,
// then to chance.
func (s *search) choose(u int32) int32 {
	best, most := s.best[:0], int32(0)
	for v, gain := range s.gains {
		if gain < most {
			continue
		}
		if gain > most {
			best, most = best[:0], gain
		}
		best = append(best, int32(v))
	}
	s.best = best
	if s.hits != nil {
		best = s.bestBySequence(u, best)
	}
	return best[s.random.IntN(len(best))]
}

func (s *search) bestBySequence(u int32, targets []int32) []int32 {
	kept := targets[:0]
	var bestOwn, bestRise float64
	for _, v := range targets {
		own, rise := s.eValue(u, v), 0.0
		if len(kept) > 0 && own > bestOwn {
			continue
		}
		if displaced := s.owner[v]; displaced != free {
			rise = s.eValue(displaced, s.image[u]) - s.eValue(displaced, v)
		}
		order := cmp.Or(cmp.Compare(own, bestOwn), cmp.Compare(rise, bestRise))
		if len(kept) == 0 || order < 0 {
			kept, bestOwn, bestRise = append(kept[:0], v), own, rise
		} else if order == 0 {
			kept = append(kept, v)
		}
	}
	return kept
}

func (s *search) move(u, v int32) {
	here, displaced := s.image[u], s.owner[v]
	if v == here {
		return
	}
	s.lift(u)
	if displaced != free {
		s.lift(displaced)
		s.place(displaced, here)
	}
	s.place(u, v)
}

func (s *search) lift(u int32) {
	s.countEdgesAt(u, -1)
	s.owner[s.image[u]], s.image[u] = free, free
}

func (s *search) place(u, v int32) {
	s.align(u, v)
	s.countEdgesAt(u, 1)
}

func (s *search) countEdgesAt(u, change int32) {
	v := s.image[u]
	for _, x := range s.a.Neighbors(u) {
		if y := s.image[x]; y != free && s.b.HasEdge(v, y) {
			s.conserved[v] += change
			s.conserved[y] += change
		}
	}
}
