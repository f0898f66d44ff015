package beams

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

// A universe numbers the nodes of all networks in one run, network by network,
// and holds their interactions and the filtered similarity graph.
type universe struct {
	networks []aligner.Network
	first    []int32 // each network's first node, then the number of nodes
	home     []uint8 // each node's network
	// similar lists each node's edges in the similarity graph, by node.
	similar [][]arc
}

type arc struct {
	to int32
	// quality is the bit score over the geometric mean of both ends' best.
	quality float32
	// weight is the bit score in fixed point, so that sums are exact and equal
	// cliques tie.
	weight int64
}

// newUniverse keeps a hit if it scores at least beta times the best that
// either of its nodes has in the other's network.
func newUniverse(ctx context.Context, job *aligner.Job, beta float64) (*universe, error) {
	u := &universe{networks: job.Networks, first: []int32{0}}
	for n, net := range job.Networks {
		u.home = append(u.home, slices.Repeat([]uint8{uint8(n)}, net.NodeCount())...)
		u.first = append(u.first, int32(len(u.home)))
	}
	var kept []network.Score
	best, degree := make([]float64, len(u.home)), make([]int, len(u.home))
	for a := range job.Networks {
		for b := a + 1; b < len(job.Networks) && ctx.Err() == nil; b++ {
			for _, s := range filtered(job, job.Networks[a], job.Networks[b], beta) {
				s.U, s.V = s.U+u.first[a], s.V+u.first[b]
				best[s.U], best[s.V] = max(best[s.U], s.Value), max(best[s.V], s.Value)
				degree[s.U]++
				degree[s.V]++
				kept = append(kept, s)
			}
		}
	}
	u.similar = make([][]arc, len(u.home))
	arcs, largest := make([]arc, 2*len(kept)), 0.0
	for v, d := range degree {
		u.similar[v], arcs, largest = arcs[:0:d], arcs[d:], max(largest, best[v])
	}
	// Hits come sorted, and network pairs in order, so each list ends up sorted.
	_, exponent := math.Frexp(largest)
	for _, s := range kept {
		quality := float32(s.Value / math.Sqrt(best[s.U]) / math.Sqrt(best[s.V]))
		weight := max(1, int64(math.Ldexp(s.Value, 48-exponent)))
		u.similar[s.U] = append(u.similar[s.U], arc{s.V, quality, weight})
		u.similar[s.V] = append(u.similar[s.V], arc{s.U, quality, weight})
	}
	return u, ctx.Err()
}

func filtered(job *aligner.Job, a, b aligner.Network, beta float64) []network.Score {
	scores := job.Scores(a, b)
	bestOfA, bestOfB := make([]float64, a.NodeCount()), make([]float64, b.NodeCount())
	for _, s := range scores {
		bestOfA[s.U], bestOfB[s.V] = max(bestOfA[s.U], s.Value), max(bestOfB[s.V], s.Value)
	}
	return slices.DeleteFunc(scores, func(s network.Score) bool { return s.Value < beta*max(bestOfA[s.U], bestOfB[s.V]) })
}

// similarFrom returns v's arcs to the nodes numbered from or higher.
func (u *universe) similarFrom(v, from int32) []arc {
	at, _ := slices.BinarySearchFunc(u.similar[v], from, func(a arc, to int32) int { return cmp.Compare(a.to, to) })
	return u.similar[v][at:]
}

// interactions returns v's neighbours in its network, to which offset must be added.
func (u *universe) interactions(v int32) (neighbors []int32, offset int32) {
	offset = u.first[u.home[v]]
	return u.networks[u.home[v]].Neighbors(v - offset), offset
}

func (u *universe) group(members []int32) network.Group {
	group := make(network.Group, len(members))
	for at, v := range slices.Sorted(slices.Values(members)) {
		group[at] = u.networks[u.home[v]].Node(v - u.first[u.home[v]])
	}
	return group
}
