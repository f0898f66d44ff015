package ghost

import (
	"context"

	"github.com/nabench/nabench/internal/assign"
)

// An extender grows a matching outward from a seed.
type extender struct {
	*problem
	matching
	queue  pairQueue
	solver assign.Dense
	us, vs []int32
	cost   []float32
}

// extend aligns the seed, then the free neighbours of each pair that it has
// aligned, farthest pair first unless the problem says otherwise.
func (e *extender) extend(ctx context.Context, seed pair) error {
	e.accept(seed)
	for len(e.queue) > 0 {
		around := e.queue.pop()
		e.us = appendFree(e.us[:0], e.a.Neighbors(around.u), e.image)
		e.vs = appendFree(e.vs[:0], e.b.Neighbors(around.v), e.owner)
		if err := e.alignNeighbors(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (e *extender) accept(p pair) {
	e.align(p.u, p.v)
	if !e.nearestFirst {
		p.distance = -p.distance
	}
	e.queue.push(p)
}

func appendFree(dst, nodes, partners []int32) []int32 {
	for _, node := range nodes {
		if partners[node] == free {
			dst = append(dst, node)
		}
	}
	return dst
}

// alignNeighbors aligns us with vs at the least total distance.
func (e *extender) alignNeighbors(ctx context.Context) error {
	rows, cols := min(len(e.us), len(e.vs)), max(len(e.us), len(e.vs))
	pairAt := func(row, col int) pair {
		if len(e.us) > len(e.vs) {
			row, col = col, row
		}
		return pair{e.distancesFrom(e.us[row])[e.vs[col]], e.us[row], e.vs[col]}
	}
	if cap(e.cost) < rows*cols {
		e.cost = make([]float32, rows*cols)
	}
	for row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		for col := range cols {
			e.cost[row*cols+col] = pairAt(row, col).distance
		}
	}
	colOfRow, err := e.solver.Solve(ctx, e.cost[:rows*cols], rows, cols)
	for row, col := range colOfRow {
		if match := pairAt(row, int(col)); e.mayExtend(match.u, match.v) {
			e.accept(match)
		}
	}
	return err
}
