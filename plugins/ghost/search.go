package ghost

import (
	"context"
	"slices"
)

// A search improves a complete matching by moving one node u at a time to
// another target, whose owner, if any, takes u's place.
type search struct {
	*problem
	matching
	conserved []int32 // by v: the conserved edges at its owner, or 0
	gains     []int32 // by v, for the node being moved
}

func newSearch(p *problem, m matching) *search {
	s := &search{problem: p, matching: m}
	s.conserved, s.gains = make([]int32, p.b.NodeCount()), make([]int32, p.b.NodeCount())
	for _, e := range p.a.Edges() {
		if x, y := m.image[e.U], m.image[e.V]; p.b.HasEdge(x, y) {
			s.conserved[x]++
			s.conserved[y]++
		}
	}
	return s
}

// run sweeps over the nodes until a sweep gains no edge, which settles the
// search, or most are done.
func (s *search) run(ctx context.Context, most int, progress func(done, total int)) (sweeps int, settled bool, err error) {
	for ; !settled && sweeps < most; sweeps++ {
		progress(sweeps, most)
		settled = true
		for u := range int32(len(s.image)) {
			if err := ctx.Err(); err != nil {
				return sweeps, false, err
			}
			s.countGains(u)
			v := s.choose(u)
			settled = settled && s.gains[v] == 0
			s.move(u, v)
		}
	}
	return sweeps, settled, nil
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
// the greatest drop in u's E-value, then in the displaced node's, then to the
// first target. Drawing among ties would explore more, and conserve more edges
// than GHOST does.
func (s *search) choose(u int32) int32 {
	most := slices.Max(s.gains)
	best := int32(slices.Index(s.gains, most))
	if s.hits == nil {
		return best
	}
	own, displaced := s.drops(u, best)
	for v := best + 1; int(v) < len(s.gains); v++ {
		if s.gains[v] != most {
			continue
		}
		if x, y := s.drops(u, v); x > own || x == own && y > displaced {
			best, own, displaced = v, x, y
		}
	}
	return best
}

// drops returns how far moving u to v lowers its E-value, and that of v's owner.
func (s *search) drops(u, v int32) (own, displaced float64) {
	here := s.image[u]
	if x := s.owner[v]; x != free {
		displaced = s.eValue(x, v) - s.eValue(x, here)
	}
	return s.eValue(u, here) - s.eValue(u, v), displaced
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
