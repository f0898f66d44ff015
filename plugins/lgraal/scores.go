package lgraal

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// Throughout the built-in engine i and j are query nodes and k and l target
// nodes; j is a neighbour of i, and l of k.

const (
	// unit is a score of 1. Scores are rounded up to whole ten-thousandths,
	// so all sums are exact.
	unit = 10000
	// none stands for no node.
	none = -1
)

// A problem is two networks and the scores of their pairs. An alignment's
// weight W is 2s(i,k) for each pair plus t(i,k) + t(j,l) for each conserved
// edge, s being sequence and t topological similarity.
type problem struct {
	query, target                 *network.Graph
	queryProfiles, targetProfiles []profile
	// topologyShare is 1 − a, and largestTopology the t of equal profiles.
	topologyShare   float64
	largestTopology int64
	// higherNeighbors lists each target node's neighbours of higher number.
	// Counting a conserved edge only at its lower end counts it once.
	higherNeighbors [][]int32
	hubAdjacency    [][]uint8 // by target node
	// hits lists each query node's pairs with s > 0, by target.
	hits [][]hit
	// table holds t+1 for a candidate pair, −(t+1) for another whose t was
	// computed in the search for candidates, and 0 for the rest.
	table []int16
}

type hit struct {
	target int32
	reward int32 // 2s
}

// newProblem scores the pairs. Those with s + t ≥ threshold are candidates.
func newProblem(ctx context.Context, in input, a, threshold float64, cores int) (*problem, error) {
	p := &problem{
		query: in.query.Graph, target: in.target.Graph,
		queryProfiles: profiles(in.queryCounts), targetProfiles: profiles(in.targetCounts),
		topologyShare: 1 - a, largestTopology: roundUp(1 - a),
		hubAdjacency: hubAdjacency(in.target.Graph, hubDegree),
		hits:         make([][]hit, in.query.NodeCount()),
		table:        make([]int16, in.query.NodeCount()*in.target.NodeCount()),
	}
	largest := 0.0
	for _, s := range in.scores {
		largest = max(largest, s.Value)
	}
	for _, s := range in.scores {
		if reward := 2 * roundUp(a*s.Value/largest); reward > 0 {
			p.hits[s.U] = append(p.hits[s.U], hit{s.V, int32(reward)})
		}
	}
	// The margin keeps a threshold such as 0.07 from being rounded up.
	least := roundUp(threshold - 1e-12)
	if a == 1 {
		least = 1 // every pair is a candidate, but only hits are worth anything
	}
	byDegree := make([]int32, p.target.NodeCount())
	for k := range int32(len(byDegree)) {
		at, _ := slices.BinarySearch(p.target.Neighbors(k), k)
		byDegree[k], p.higherNeighbors = k, append(p.higherNeighbors, p.target.Neighbors(k)[at:])
	}
	slices.SortFunc(byDegree, func(k, l int32) int { return p.target.Degree(k) - p.target.Degree(l) })
	return p, parallel.For(ctx, cores, p.query.NodeCount(), func(_, i int) { p.markCandidates(int32(i), least, byDegree) })
}

func roundUp(score float64) int64 { return int64(math.Ceil(score * unit)) }

// markCandidates fills i's row of the table. Without a hit, a pair can reach
// least only if every orbit has a certain ratio, whatever the others do. In
// T+S that leaves the few targets of about i's degree.
func (p *problem) markCandidates(i int32, least int64, byDegree []int32) {
	row, x := p.row(i), &p.queryProfiles[i]
	mark := func(k int32, s int64) {
		t := p.compare(i, k)
		cell := int16(t + 1)
		if s+t < least {
			cell = -cell
		}
		row[k] = cell
	}
	switch ratio := float64(least-2)/unit/p.topologyShare*orbits - (orbits - 1); {
	case least > p.largestTopology:
	case ratio > 0:
		from := sort.Search(len(byDegree), func(at int) bool { return p.targetProfiles[byDegree[at]][0] >= ratio*x[0] })
		for _, k := range byDegree[from:] {
			y := &p.targetProfiles[k]
			if x[0] < ratio*y[0] {
				break
			}
			if withinRatio(x, y, ratio) {
				mark(k, 0)
			}
		}
	default:
		for k := range int32(len(row)) {
			mark(k, 0)
		}
	}
	for _, h := range p.hits[i] {
		mark(h.target, int64(h.reward)/2)
	}
}

func (p *problem) compare(i, k int32) int64 {
	return roundUp(p.topologyShare * meanRatio(&p.queryProfiles[i], &p.targetProfiles[k]))
}

func (p *problem) row(i int32) []int16 {
	n := len(p.targetProfiles)
	return p.table[int(i)*n:][:n]
}

// topology returns t(i,k).
func (p *problem) topology(i, k int32) int64 {
	if cell := int64(p.table[int(i)*len(p.targetProfiles)+int(k)]); cell != 0 {
		return max(cell, -cell) - 1
	}
	return p.compare(i, k)
}

// reward returns 2s(i,k).
func (p *problem) reward(i, k int32) int64 {
	if at, found := slices.BinarySearchFunc(p.hits[i], k, func(h hit, k int32) int { return int(h.target - k) }); found {
		return int64(p.hits[i][at].reward)
	}
	return 0
}

// weight returns W for the alignment that maps each query node to its image,
// or to none.
func (p *problem) weight(image []int32) (w int64) {
	adjacent := make([]int32, p.target.NodeCount()) // i+1 at the neighbours of i's image
	for i := range int32(len(image)) {
		k := image[i]
		if k == none {
			continue
		}
		for _, l := range p.target.Neighbors(k) {
			adjacent[l] = i + 1
		}
		conserved := int64(0)
		for _, j := range p.query.Neighbors(i) {
			if l := image[j]; l != none && adjacent[l] == i+1 {
				conserved++
			}
		}
		w += p.reward(i, k) + conserved*p.topology(i, k)
	}
	return w
}

func noNodes(n int) []int32 { return slices.Repeat([]int32{none}, n) }
