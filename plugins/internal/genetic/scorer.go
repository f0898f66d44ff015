package genetic

import "context"

// A scorer computes the objective for many alignments at once. It walks each
// similarity matrix once for all its batches, since the matrices outgrow the
// caches and relatives read the same parts of them.
type scorer struct {
	*problem
	batches []*batch
	full    int // batches; the next is being filled
	scratch *scratch
}

// scratch is the space that a scorer's batches use in turn.
type scratch struct {
	linked, masked []uint64 // a mask for each edge
	permutation    table
}

const (
	mostBatches = 128
	// rowsAtOnce is how many rows of a matrix the batches read in turn.
	rowsAtOnce = 8
)

func newScorer(p *problem) *scorer {
	return &scorer{problem: p, scratch: &scratch{linked: make([]uint64, p.mostEdges+63), masked: make([]uint64, p.mostEdges)}}
}

// add sees to it that g is scored by the end of the next flush.
func (s *scorer) add(ctx context.Context, g *genome) {
	if s.full == len(s.batches) {
		s.batches = append(s.batches, newBatch(s.problem, s.scratch))
	}
	b := s.batches[s.full]
	if b.genomes = append(b.genomes, g); len(b.genomes) == laneCount {
		if s.closeBatch(); s.full == mostBatches {
			s.flush(ctx)
		}
	}
}

// closeBatch begins with the first two levels, while the genes are in cache.
func (s *scorer) closeBatch() {
	b := s.batches[s.full]
	for len(b.genomes)%laneGroup != 0 {
		b.genomes = append(b.genomes, b.genomes[0])
	}
	b.scoreEdges(0, 1)
	s.full++
}

// flush scores the genomes that were added, unless ctx ends first.
func (s *scorer) flush(ctx context.Context) {
	if s.full < len(s.batches) && len(s.batches[s.full].genomes) > 0 {
		s.closeBatch()
	}
	batches := s.batches[:s.full]
	if s.full = 0; len(batches) == 0 {
		return
	}
	for i := range s.levels {
		for j := i + 1; j < len(s.levels); j++ {
			for _, b := range batches {
				if j > 1 && ctx.Err() == nil {
					b.scoreEdges(i, j)
				}
			}
			if ctx.Err() == nil {
				s.scoreSimilarity(batches, i, j)
			}
		}
	}
	for _, b := range batches {
		b.finish()
	}
}

func (s *scorer) scoreSimilarity(batches []*batch, i, j int) {
	nodes := s.levels[i].NodeCount()
	for first := 0; first < nodes; first += rowsAtOnce {
		end := min(first+rowsAtOnce, nodes)
		for at, b := range batches {
			if at+1 < len(batches) {
				for u := first; u < end; u++ {
					prefetch(batches[at+1].image[u][:])
				}
			}
			b.gatherSimilarity(i, j, first, end)
		}
	}
	for _, b := range batches {
		b.addSimilarity(i)
	}
}
