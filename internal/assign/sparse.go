package assign

import (
	"context"
	"math"

	"github.com/nabench/nabench/internal/maxheap"
)

// Sparse finds a matching of largest weight, which need not be complete, among
// listed pairs of a row and a column, by shortest augmenting paths.
//
// Every row and column has a price. After Solve, a pair that was not listed
// can improve the matching only if it outweighs its two prices. A caller with
// very many pairs can therefore list only those and solve again, which repairs
// the matching instead of starting over. Goroutines must not share a Sparse.
type Sparse struct {
	rows, cols sparseSide
	frontier   maxheap.Heap
	reached    []int32
}

// sparseSide is the rows or the columns. Prices are never negative, no listed
// pair outweighs its prices, and a matched pair weighs exactly as much. The
// matching is the best once every free vertex costs nothing.
type sparseSide struct {
	arcs  [][]sparseArc
	price []int64
	mate  []int32
	// distance and reachedBy describe a search from the other side.
	distance  []int64
	reachedBy []int32
}

type sparseArc struct {
	to     int32
	weight int64
}

const unreached = math.MaxInt64

// NewSparse returns a problem without pairs.
func NewSparse(rows, cols int) *Sparse {
	s := &Sparse{rows: newSparseSide(rows), cols: newSparseSide(cols)}
	s.Clear()
	return s
}

func newSparseSide(n int) sparseSide {
	return sparseSide{
		arcs: make([][]sparseArc, n), price: make([]int64, n), mate: make([]int32, n),
		distance: make([]int64, n), reachedBy: make([]int32, n),
	}
}

// Clear removes every pair. The columns keep their prices, as a first guess
// for a similar problem.
func (s *Sparse) Clear() {
	for _, side := range []*sparseSide{&s.rows, &s.cols} {
		for v := range side.arcs {
			side.arcs[v], side.mate[v], side.distance[v] = side.arcs[v][:0], unassigned, unreached
		}
	}
	clear(s.rows.price)
}

// Add lists a pair.
func (s *Sparse) Add(row, col int32, weight int64) {
	s.rows.arcs[row] = append(s.rows.arcs[row], sparseArc{col, weight})
	s.cols.arcs[col] = append(s.cols.arcs[col], sparseArc{row, weight})
	if needed := weight - s.cols.price[col]; needed > s.rows.price[row] {
		s.rows.price[row] = needed
		if mate := s.rows.mate[row]; mate != unassigned {
			s.rows.mate[row], s.cols.mate[mate] = unassigned, unassigned
		}
	}
}

// Solve matches the pairs listed so far and returns the matching's weight.
func (s *Sparse) Solve(ctx context.Context) (weight int64, err error) {
	for _, sides := range [][2]*sparseSide{{&s.rows, &s.cols}, {&s.cols, &s.rows}} {
		near, far := sides[0], sides[1]
		for v := range near.mate {
			if near.mate[v] == unassigned && near.price[v] > 0 {
				if err := ctx.Err(); err != nil {
					return 0, err
				}
				s.settle(near, far, int32(v))
			}
		}
	}
	for row, col := range s.rows.mate {
		if col != unassigned {
			weight += s.rows.price[row] + s.cols.price[col]
		}
	}
	return weight, nil
}

// ColOfRow returns each row's column, or -1. Like Prices, it is the solver's
// own storage: the caller must not change it, and the other methods do.
func (s *Sparse) ColOfRow() []int32 { return s.rows.mate }

// Prices returns the price of each row and column.
func (s *Sparse) Prices() (rows, cols []int64) { return s.rows.price, s.cols.price }

// settle deals with a free vertex that has a price. The shortest alternating
// path from it ends either at a free far vertex, or at a near vertex whose
// price runs out and which gives up its mate.
func (s *Sparse) settle(near, far *sparseSide, start int32) {
	s.frontier, s.reached = s.frontier[:0], s.reached[:0]
	length, end, endIsFree := int64(unreached), int32(unassigned), false
	for v, via, distance := start, int32(unassigned), int64(0); ; v = far.mate[via] {
		base := distance + near.price[v]
		if base < length {
			length, end, endIsFree = base, via, false
		}
		for _, arc := range near.arcs[v] {
			d := base + far.price[arc.to] - arc.weight
			if d >= length || d >= far.distance[arc.to] {
				continue
			}
			if far.distance[arc.to] == unreached {
				s.reached = append(s.reached, arc.to)
			}
			far.distance[arc.to], far.reachedBy[arc.to] = d, v
			if far.mate[arc.to] == unassigned {
				length, end, endIsFree = d, arc.to, true
			} else {
				s.frontier.Push(-d, arc.to)
			}
		}
		if via, distance = s.nearest(far); distance >= length {
			break
		}
	}
	near.price[start] -= length
	for _, w := range s.reached {
		if lead := length - far.distance[w]; lead > 0 {
			far.price[w] += lead
			near.price[far.mate[w]] -= lead
		}
		far.distance[w] = unreached
	}
	if end != unassigned && !endIsFree {
		near.mate[far.mate[end]] = unassigned
	}
	for end != unassigned {
		v := far.reachedBy[end]
		far.mate[end] = v
		near.mate[v], end = end, near.mate[v]
	}
}

// nearest takes the nearest far vertex off the frontier.
func (s *Sparse) nearest(far *sparseSide) (vertex int32, distance int64) {
	for len(s.frontier) > 0 {
		if e := s.frontier.Pop(); -e.Key == far.distance[e.Item] {
			return e.Item, -e.Key
		}
	}
	return unassigned, unreached
}
