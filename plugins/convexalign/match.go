package convexalign

import (
	"context"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/internal/assign"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// costLevels is the number of steps into which X is cut before the assignment.
const costLevels = 8192

// A matcher aligns one pair of networks after another.
type matcher struct {
	relaxation
	costs      []float32
	assignment assign.Dense
}

// match returns a node of b for each node of a, which has no more nodes than b.
func (m *matcher) match(ctx context.Context, a, b *hubGraph, scores []network.Score) ([]int32, error) {
	if err := m.solve(ctx, a, b, scores); err != nil {
		return nil, err
	}
	if err := m.setCosts(ctx); err != nil {
		return nil, err
	}
	matching, err := m.assignment.Solve(ctx, m.costs, len(a.nodes), len(b.nodes))
	return slices.Clone(matching), err
}

// eachRow visits, for each i below count, the row of X for class(i) and the
// scale that normalises it.
func (m *matcher) eachRow(ctx context.Context, count int, class func(i int) int, visit func(i int, row []float32, scale float64)) error {
	rows := make([][]float32, m.cores)
	return parallel.For(ctx, m.cores, count, func(worker, i int) {
		rows[worker] = m.x.AppendRow(rows[worker][:0], class(i))[:len(m.cols.sizes)]
		visit(i, rows[worker], float64(m.rowScales[class(i)]))
	})
}

// setCosts gives the largest cell of X cost 0 and the smallest costLevels.
func (m *matcher) setCosts(ctx context.Context) error {
	lows, highs := make([]float64, len(m.rowScales)), make([]float64, len(m.rowScales))
	err := m.eachRow(ctx, len(lows), func(i int) int { return i }, func(i int, row []float32, scale float64) {
		// Positive floats are ordered like their bits, which compare faster.
		low, high := uint32(math.MaxUint32), uint32(0)
		for _, x := range row {
			low, high = min(low, math.Float32bits(x)), max(high, math.Float32bits(x))
		}
		lows[i], highs[i] = scale*float64(math.Float32frombits(low)), scale*float64(math.Float32frombits(high))
	})
	if err != nil {
		return err
	}
	high := slices.Max(highs)
	span := max(high-slices.Min(lows), math.SmallestNonzeroFloat32)
	rows, cols := len(m.rows.classOf), len(m.cols.classOf)
	m.costs = slices.Grow(m.costs[:0], rows*cols)[:rows*cols]
	return m.eachRow(ctx, rows, func(u int) int { return int(m.rows.classOf[u]) }, func(u int, row []float32, scale float64) {
		costs := m.costs[u*cols:][:cols]
		for v, class := range m.cols.classOf {
			costs[v] = float32(int32(costLevels * ((high - scale*float64(row[class])) / span)))
		}
	})
}
