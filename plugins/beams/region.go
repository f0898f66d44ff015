package beams

import (
	"context"

	"github.com/nabench/nabench/internal/maxheap"
)

// A region is a set of nodes that yields its heaviest remaining clique again
// and again: the neighbours of a backbone, or all nodes.
//
// A clique's root is its lowest node. Nodes only ever leave, so the weight that
// a root had stays a bound, and only roots whose bound leads are searched again.
type region struct {
	around []int32 // the backbone, or nil for all nodes
	roots  maxheap.Heap
}

// A regionSearcher is a worker's means to search regions.
type regionSearcher struct {
	*cliqueFinder
	taken []bool // the nodes in backbones; shared between workers
	// inside[v] equals visit for the nodes of the region at hand.
	inside []int
	visit  int
}

func (s *regionSearcher) remains(v int32) bool { return !s.taken[v] }

// rooted returns the heaviest clique of allowed nodes with this root.
func (s *regionSearcher) rooted(ctx context.Context, root int32, allowed func(int32) bool) clique {
	return s.heaviest(ctx, clique{members: []int32{root}}, root, allowed)
}

// newRegion returns the region around a backbone, given a bound for each root.
func (u *universe) newRegion(backbone []int32, bounds []int64, taken []bool) region {
	r := region{around: backbone}
	for _, v := range backbone {
		neighbors, offset := u.interactions(v)
		for _, w := range neighbors {
			if w += offset; !taken[w] && bounds[w] > 0 {
				r.roots = append(r.roots, maxheap.Entry{Key: bounds[w], Item: w})
			}
		}
	}
	r.roots.Init()
	return r
}

// candidate returns the region's heaviest clique, extended to the heaviest
// that contains it among all remaining nodes. It has no members if the region
// has no edge left.
func (s *regionSearcher) candidate(ctx context.Context, r *region) clique {
	allowed := s.remains
	if r.around != nil {
		s.visit++
		for _, v := range r.around {
			neighbors, offset := s.interactions(v)
			s.steps += len(neighbors)
			for _, w := range neighbors {
				s.inside[w+offset] = s.visit
			}
		}
		allowed = func(v int32) bool { return s.inside[v] == s.visit && !s.taken[v] }
	}
	for len(r.roots) > 0 && s.err == nil {
		root := r.roots.Pop().Item
		if s.taken[root] {
			continue
		}
		found := s.rooted(ctx, root, allowed)
		if found.weight == 0 {
			continue
		}
		if r.roots.Push(found.weight, root); r.roots[0].Item == root {
			return s.heaviest(ctx, found, 0, s.remains)
		}
	}
	s.spend(ctx)
	return clique{}
}
