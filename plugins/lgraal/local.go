package lgraal

import (
	"context"
	"slices"

	"github.com/nabench/nabench/internal/assign"
)

// A localSolver solves the local problem of a candidate (i,k): matching i's
// neighbours with k's higher neighbours, a candidate (j,l) weighing
// t(i,k) + t(j,l) − λ(j,l,i) − λ(j,l,k). Each worker has its own.
type localSolver struct {
	*problem
	multipliers *multipliers
	// js and ls are the rows and columns of weights, which are never negative.
	js, ls           []int32
	weights          []int32
	rowBest, colBest []int32
	// charged says whether any multiplier lowered a weight.
	charged bool
	// rowOf and colOf place a node among js and ls, or hold none.
	rowOf, colOf []int32

	dense              assign.Dense
	cost               []float32
	liveRows, liveCols []int32
}

func newLocalSolver(p *problem, m *multipliers) *localSolver {
	return &localSolver{problem: p, multipliers: m, rowOf: noNodes(p.query.NodeCount()), colOf: noNodes(p.target.NodeCount())}
}

// load sets up the problem of (i,k) and returns an upper bound on its
// matching, which costs far less than solve.
func (s *localSolver) load(i, k int32) int64 {
	s.js, s.ls = s.query.Neighbors(i), s.higherNeighbors[k]
	cols := len(s.ls)
	s.weights = resized(s.weights, len(s.js)*cols)
	offset := int32(s.topology(i, k)) - 1
	for r, j := range s.js {
		cells, weights := s.row(j), s.weights[r*cols:][:cols]
		for c, l := range s.ls {
			cell := int32(cells[l])
			weights[c] = (cell + offset) & (-cell >> 31) // 0 unless a candidate, without a branch
		}
	}
	s.subtractMultipliers(i, k)

	s.rowBest, s.colBest = resized(s.rowBest, len(s.js)), resized(s.colBest, cols)
	colBest := s.colBest
	clear(colBest)
	var byRows, byCols int64
	for r := range s.js {
		best := int32(0)
		for c, w := range s.weights[r*cols:][:len(colBest)] {
			best, colBest[c] = max(best, w), max(colBest[c], w)
		}
		s.rowBest[r] = best
		byRows += int64(best)
	}
	for _, best := range colBest {
		byCols += int64(best)
	}
	return min(byRows, byCols)
}

func (s *localSolver) subtractMultipliers(i, k int32) {
	lower := func(r, c int32, by int64) {
		w := &s.weights[int(r)*len(s.ls)+int(c)]
		*w, s.charged = int32(max(0, int64(*w)-by)), true
	}
	s.charged = false
	for r, j := range s.js {
		s.rowOf[j] = int32(r)
	}
	for c, l := range s.ls {
		s.colOf[l] = int32(c)
	}
	for _, m := range s.multipliers.ofQuery[i] {
		if c := s.colOf[m.l]; c != none {
			lower(s.rowOf[m.j], c, m.value)
		}
	}
	for _, m := range s.multipliers.ofTarget[k] {
		if r := s.rowOf[m.j]; r != none {
			lower(r, s.colOf[m.l], m.value)
		}
	}
	for _, j := range s.js {
		s.rowOf[j] = none
	}
	for _, l := range s.ls {
		s.colOf[l] = none
	}
}

// solve returns the weight of the loaded problem's best matching. If chosen is
// not nil, it appends the matching's pairs to it.
func (s *localSolver) solve(ctx context.Context, chosen *[]nodePair) (weight int64, err error) {
	s.liveRows, s.liveCols = positiveAt(s.liveRows, s.rowBest), positiveAt(s.liveCols, s.colBest)
	// The dense solver wants the shorter side as its rows.
	short, long, shortStride, longStride := s.liveRows, s.liveCols, len(s.ls), 1
	if len(short) > len(long) {
		short, long, shortStride, longStride = long, short, longStride, shortStride
	}
	s.cost = resized(s.cost, len(short)*len(long))
	for a, x := range short {
		costs, weights := s.cost[a*len(long):][:len(long)], s.weights[int(x)*shortStride:]
		for b, y := range long {
			costs[b] = float32(-weights[int(y)*longStride])
		}
	}
	mates, err := s.dense.Solve(ctx, s.cost, len(short), len(long))
	for a, b := range mates {
		at := int(short[a])*shortStride + int(long[b])*longStride
		weight += int64(s.weights[at])
		if chosen != nil && s.weights[at] > 0 {
			*chosen = append(*chosen, nodePair{s.js[at/len(s.ls)], s.ls[at%len(s.ls)]})
		}
	}
	return weight, err
}

func positiveAt[T int16 | int32](places []int32, values []T) []int32 {
	places = places[:0]
	for at, value := range values {
		if value > 0 {
			places = append(places, int32(at))
		}
	}
	return places
}

func resized[T int32 | float32](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
