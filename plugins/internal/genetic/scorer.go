package genetic

import (
	"context"
	"slices"
)

// A scorer computes the objective for many alignments at once. It walks each
// similarity matrix once for all its batches, since the matrices outgrow the
// caches and relatives read the same parts of them.
type scorer struct {
	*problem
	queue   []*genome
	batches []*batch
	scratch *scratch
}

// rowsAtOnce is how many rows of a matrix the batches read in turn.
const rowsAtOnce = 4

// queueLength is enough alignments to read each cache line of a matrix, with
// its 32 values, about ten times, and more often where it is too large for any cache.
func queueLength(columns int) int { return laneCount * (2 + columns/200 + columns*columns/1500000) }

// add queues g, and scores the queue if that fills it.
func (s *scorer) add(ctx context.Context, g *genome) {
	if s.queue = append(s.queue, g); len(s.queue) == queueLength(s.levels[len(s.levels)-1].NodeCount()) {
		s.flush(ctx)
	}
}

// flush scores the genomes that are queued, unless ctx ends first.
func (s *scorer) flush(ctx context.Context) {
	if len(s.queue) == 0 {
		return
	}
	for len(s.queue)%laneGroup != 0 {
		s.queue = append(s.queue, s.queue[len(s.queue)-1])
	}
	batches := s.fillBatches()
	s.queue = s.queue[:0]
	for i, from := range s.levels {
		for j := i + 1; j < len(s.levels); j++ {
			for _, b := range batches {
				if ctx.Err() != nil {
					return
				}
				b.mapInto(i, j)
				b.scoreEdges(i, j)
			}
			for first := 0; first < from.NodeCount(); first += rowsAtOnce {
				for _, b := range batches {
					b.gatherSimilarity(i, j, first, min(first+rowsAtOnce, from.NodeCount()))
				}
			}
			for _, b := range batches {
				b.addSimilarity(i)
			}
		}
	}
	for _, b := range batches {
		b.finish()
	}
}

func (s *scorer) fillBatches() []*batch {
	count := 0
	for genomes := range slices.Chunk(s.queue, laneCount) {
		if count == len(s.batches) {
			s.batches = append(s.batches, newBatch(s.problem, s.scratch))
		}
		s.batches[count].genomes = genomes
		count++
	}
	return s.batches[:count]
}

// scratch is the space that a scorer's batches use in turn.
type scratch struct {
	linked, masked []uint64 // a mask for each edge
	permutation    table
}

func newScorer(p *problem) *scorer {
	return &scorer{problem: p, scratch: &scratch{linked: make([]uint64, p.mostEdges), masked: make([]uint64, p.mostEdges)}}
}
