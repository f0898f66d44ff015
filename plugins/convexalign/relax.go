package convexalign

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
	"github.com/nabench/nabench/plugins/internal/vec"
)

const (
	// baseScore is added to the score of every pair of nodes.
	baseScore = 1e-4
	// phaseRounds is the length of each of the solver's two phases.
	phaseRounds = 30
	// chunkRows of a panel are updated at a time, to stay in the first-level cache.
	chunkRows = 48
)

var errOverflow = errors.New("the solver's weights outgrew single precision; lower lambda_edge or mu, or use the native engine")

// A relaxation holds the solver's two fractional matchings of one pair of
// networks: X with normalised rows and Y with normalised columns. Its storage
// serves one pair after another.
type relaxation struct {
	lambdaEdge, mu float64
	cores          int
	roundDone      func()

	rows, cols            *side
	expand, reduce, right *vec.Sparse
	scores                [][]cell // for each panel, by rising row
	x, y                  vec.Matrix
	// shortX is reduce·X and then reduce·X·right; shortY likewise.
	shortX, shortY       vec.Matrix
	rowScales, colScales []float32
	rowSums              []float32 // for each panel and row
	scaled               vec.Sparse
	scratch              []scratch
}

type cell struct {
	row, lane int32
	value     float32
}

type scratch struct{ band, product, edgesX, edgesY vec.Strip }

// solve runs both phases. scores, which W holds besides baseScore, are
// numbered like the graphs' nodes, and add up where they repeat.
func (r *relaxation) solve(ctx context.Context, a, b *hubGraph, scores []network.Score) error {
	r.setSides(a, b, scores)
	if err := r.start(ctx); err != nil {
		return err
	}
	for round := range 2 * phaseRounds {
		rate := 0.0
		if t := round - phaseRounds; t >= 0 {
			rate = math.Log2E * 0.001 * math.Pow(10, float64(t)/(phaseRounds-1))
		}
		if err := r.multiply(ctx); err != nil {
			return err
		}
		if err := r.advance(ctx, float32(rate)); err != nil {
			return err
		}
		r.roundDone()
	}
	return nil
}

func (r *relaxation) setSides(a, b *hubGraph, scores []network.Score) {
	scoredRows, scoredCols := make([]bool, len(a.nodes)), make([]bool, len(b.nodes))
	for _, s := range scores {
		scoredRows[s.U], scoredCols[s.V] = true, true
	}
	r.rows, r.cols = newSide(a, scoredRows), newSide(b, scoredCols)
	r.expand, r.reduce = r.rows.factors()
	r.right = r.cols.matrix(r.lambdaEdge)
	r.scores = make([][]cell, vec.Strips(len(r.cols.sizes)))
	for _, s := range scores {
		col := r.cols.classOf[s.V]
		r.scores[col/vec.Lanes] = append(r.scores[col/vec.Lanes], cell{r.rows.classOf[s.U], col % vec.Lanes, float32(s.Value)})
	}
	for _, cells := range r.scores {
		slices.SortStableFunc(cells, func(a, b cell) int { return int(a.row - b.row) })
	}
}

// start makes X and Y uniform: cells of 1, and the value in the scales.
func (r *relaxation) start(ctx context.Context) error {
	rows, cols := len(r.rows.sizes), len(r.cols.sizes)
	r.x.Reset(rows, cols)
	r.y.Reset(rows, cols)
	r.shortX.Reset(r.reduce.Rows(), cols)
	r.shortY.Reset(r.reduce.Rows(), cols)
	r.rowScales = slices.Repeat([]float32{1 / float32(len(r.cols.classOf)+1)}, rows)
	r.colScales = slices.Repeat([]float32{1 / float32(len(r.rows.classOf)+1)}, cols)
	r.rowSums = make([]float32, vec.Strips(cols)*rows)
	r.scratch = make([]scratch, min(r.cores, vec.Strips(max(cols, r.reduce.Rows()))))
	for i := range r.scratch {
		r.scratch[i] = scratch{vec.NewStrip(cols), vec.NewStrip(cols), vec.NewStrip(chunkRows), vec.NewStrip(chunkRows)}
	}
	ones := slices.Repeat(vec.Strip{lanes(slices.Repeat([]float32{1}, vec.Lanes))}, rows)
	return parallel.For(ctx, r.cores, vec.Strips(cols), func(_, p int) {
		copy(r.x.Panel(p), ones)
		copy(r.y.Panel(p), ones)
		r.reduce.Mul(r.shortY.Panel(p), ones)
	})
}

// multiply finishes shortX and shortY, folding each normalisation into the
// sparse factor next to it. advance has already reduced Y.
func (r *relaxation) multiply(ctx context.Context) error {
	r.scaled.SetScaled(r.reduce, r.rowScales)
	err := parallel.For(ctx, r.cores, len(r.scores), func(_, p int) {
		vec.Prefetch(r.x.Panel(p))
		r.scaled.Mul(r.shortX.Panel(p), r.x.Panel(p))
	})
	if err != nil {
		return err
	}
	r.scaled.SetScaled(r.right, r.colScales)
	return parallel.For(ctx, r.cores, vec.Strips(r.reduce.Rows()), func(worker, b int) {
		s := r.scratch[worker]
		timesRight := func(short *vec.Matrix, right *vec.Sparse) {
			short.LoadBand(b, s.band)
			right.Mul(s.product, s.band)
			short.StoreBand(b, s.product)
		}
		timesRight(&r.shortX, r.right)
		timesRight(&r.shortY, &r.scaled)
	})
}

// advance updates X and Y and their scales. Sums are taken in a fixed order,
// so the number of cores does not matter.
func (r *relaxation) advance(ctx context.Context, rate float32) error {
	powers := make([]float32, len(r.scores))
	err := parallel.For(ctx, r.cores, len(r.scores), func(worker, p int) { powers[p] = r.advancePanel(p, rate, r.scratch[worker]) })
	if err != nil {
		return err
	}
	if slices.Max(powers) > largestPower {
		return errOverflow
	}
	sums := make([]float64, len(r.rowScales))
	for panel := range slices.Chunk(r.rowSums, len(sums)) {
		for i, sum := range panel {
			sums[i] += float64(sum)
		}
	}
	for i, sum := range sums {
		r.rowScales[i] = scaleFor(sum, rate)
	}
	return nil
}

// advancePanel returns the largest power of two by which a cell grew.
func (r *relaxation) advancePanel(p int, rate float32, s scratch) float32 {
	rows, cells := len(r.rowScales), r.scores[p]
	colScales := r.colScales[p*vec.Lanes : min((p+1)*vec.Lanes, len(r.colScales))]
	u := update{mu: float32(r.mu), rate: rate}
	copy(u.colScales[:], colScales)
	copy(u.colSizes[:], r.cols.sizes[p*vec.Lanes:])
	vec.Prefetch(r.shortX.Panel(p))
	vec.Prefetch(r.shortY.Panel(p))
	var colSums [vec.Lanes]float64
	for first := 0; first < rows; first += chunkRows {
		end := min(first+chunkRows, rows)
		u.x, u.y = r.x.Panel(p)[first:end], r.y.Panel(p)[first:end]
		u.edgesX, u.edgesY = s.edgesX[:end-first], s.edgesY[:end-first]
		u.rowScales, u.rowSizes, u.rowSums = r.rowScales[first:], r.rows.sizes[first:], r.rowSums[p*rows+first:]
		r.expand.MulRows(u.edgesX, r.shortX.Panel(p), first)
		r.expand.MulRows(u.edgesY, r.shortY.Panel(p), first)
		for ; len(cells) > 0 && int(cells[0].row) < end; cells = cells[1:] {
			c := cells[0]
			u.edgesX[int(c.row)-first][c.lane] += c.value
			u.edgesY[int(c.row)-first][c.lane] += c.value
		}
		u.apply()
		for lane, sum := range &u.colSums {
			colSums[lane] += float64(sum)
		}
	}
	for lane := range colScales {
		colScales[lane] = scaleFor(colSums[lane], rate)
	}
	r.reduce.Mul(r.shortY.Panel(p), r.y.Panel(p))
	return u.power
}

// scaleFor gives Euclidean length 1 in the first phase, and sum 1 in the second.
func scaleFor(sum float64, rate float32) float32 {
	if rate == 0 {
		sum = math.Sqrt(sum)
	}
	return float32(1 / sum)
}
