package ghost

import (
	"context"
	"math"
	"slices"
)

// seedAndExtend aligns every node of a: it takes the nearest pair of free
// nodes, extends it as far as it goes, and repeats.
func seedAndExtend(ctx context.Context, p *problem) (matching, error) {
	m := newMatching(p)
	seeds := seeder{problem: p, matching: m, shortlists: make([]shortlist, p.a.NodeCount())}
	extension := extender{problem: p, matching: m}
	for u := range int32(p.a.NodeCount()) {
		if err := ctx.Err(); err != nil {
			return m, err
		}
		seeds.offerNearest(u)
	}
	for len(seeds.offers) > 0 {
		if err := ctx.Err(); err != nil {
			return m, err
		}
		switch seed := seeds.offers.pop(); {
		case m.image[seed.u] != free:
		case m.owner[seed.v] != free:
			seeds.offerNearest(seed.u)
		default:
			if err := extension.extend(ctx, seed); err != nil {
				return m, err
			}
		}
	}
	return m, nil
}

// A seeder yields pairs in the order that sorting them all would, but holds
// only one offer for each node of a.
type seeder struct {
	*problem
	matching
	offers     pairQueue
	shortlists []shortlist
	candidates []pair
}

// A shortlist holds the nodes that were nearest among the free ones when it was
// made. It doubles at each refill, so a node that keeps losing rarely rescans.
type shortlist struct {
	nodes []int32
	size  int
}

const longestShortlist = 256

func (s *seeder) offerNearest(u int32) {
	list := &s.shortlists[u]
	for len(list.nodes) > 0 && s.owner[list.nodes[0]] != free {
		list.nodes = list.nodes[1:]
	}
	if len(list.nodes) == 0 {
		list.size = min(2*list.size+2, longestShortlist)
		list.nodes = s.nearestFree(u, list.size)
	}
	s.offers.push(pair{s.distancesFrom(u)[list.nodes[0]], u, list.nodes[0]})
}

func (s *seeder) nearestFree(u int32, count int) []int32 {
	kept, bar := s.candidates[:0], float32(math.Inf(1))
	for v, distance := range s.distancesFrom(u) {
		if distance >= bar || s.owner[v] != free {
			continue
		}
		if kept = append(kept, pair{distance, u, int32(v)}); len(kept) == 2*count {
			slices.SortFunc(kept, comparePairs)
			kept, bar = kept[:count], kept[count-1].distance
		}
	}
	slices.SortFunc(kept, comparePairs)
	s.candidates = kept
	nodes := make([]int32, min(count, len(kept)))
	for i := range nodes {
		nodes[i] = kept[i].v
	}
	return nodes
}
