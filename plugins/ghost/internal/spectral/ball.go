package spectral

import (
	"context"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// A ball is the subgraph induced by the nodes within radius edges of a centre.
type ball struct{ centre, radius int32 }

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// nodeKeys gives each node 64 random-looking bits, so that a sum of keys names
// a set of nodes. Keys come from colour refinement, and node numbers only order
// the nodes of one colour, so a renumbered network gets much the same probes
// when a spectrum is estimated.
func nodeKeys(g *network.Graph) []uint64 {
	const rounds = 5
	colours, next := make([]uint64, g.NodeCount()), make([]uint64, g.NodeCount())
	for range rounds {
		for u := range next {
			next[u] = colours[u]
			for _, v := range g.Neighbors(int32(u)) {
				next[u] += mix(colours[v])
			}
			next[u] = mix(^next[u])
		}
		colours, next = next, colours
	}
	earlier := make(map[uint64]uint64, len(colours))
	for u, colour := range colours {
		next[u] = mix(colour + mix(earlier[colour]))
		earlier[colour]++
	}
	return next
}

// A walker finds balls by breadth-first search.
type walker struct {
	g     *network.Graph
	seen  []uint8 // all 0 between calls
	nodes []int32
	sizes []int // of the last ball and those inside it, by radius - 1
}

func newWalker(g *network.Graph) *walker {
	return &walker{g: g, seen: make([]uint8, g.NodeCount()), nodes: make([]int32, g.NodeCount()+1)}
}

// within returns the ball's nodes, nearest first, until the next call.
func (w *walker) within(b ball) []int32 {
	nodes, seen := w.nodes, w.seen
	nodes[0], seen[b.centre] = b.centre, 1
	w.sizes = w.sizes[:0]
	done, found := 0, 1
	for range b.radius {
		for layerEnd := found; done < layerEnd && found < len(seen); done++ {
			for _, v := range w.g.Neighbors(nodes[done]) {
				// Counting instead of branching: the branch is unpredictable.
				nodes[found] = v
				found += int(seen[v] ^ 1)
				seen[v] = 1
			}
		}
		w.sizes = append(w.sizes, found)
	}
	for _, u := range nodes[:found] {
		seen[u] = 0
	}
	return nodes[:found]
}

// distinctBalls lists one ball for each distinct node set, and says by radius
// and node which of them is that node's.
func distinctBalls(ctx context.Context, g *network.Graph, keys []uint64, hops, cores int) (balls []ball, ballOf [][]int32, err error) {
	names := make([]uint64, g.NodeCount()*hops)
	walkers := make([]*walker, max(cores, 1))
	err = parallel.For(ctx, cores, g.NodeCount(), func(w, u int) {
		if walkers[w] == nil {
			walkers[w] = newWalker(g)
		}
		nodes := walkers[w].within(ball{int32(u), int32(hops)})
		name, summed := uint64(0), 0
		for level, size := range walkers[w].sizes {
			for ; summed < size; summed++ {
				name += keys[nodes[summed]]
			}
			names[u*hops+level] = name
		}
	})
	if err != nil {
		return nil, nil, err
	}
	places := map[uint64]int32{}
	ballOf = make([][]int32, hops)
	for i, name := range names {
		u, level := i/hops, i%hops
		place, known := places[name]
		if !known {
			place = int32(len(balls))
			places[name] = place
			balls = append(balls, ball{int32(u), int32(level + 1)})
		}
		ballOf[level] = append(ballOf[level], place)
	}
	return balls, ballOf, nil
}
