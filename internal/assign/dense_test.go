package assign

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// denseShapes fill matrices with the kinds of ties that aligners produce.
var denseShapes = []struct {
	name string
	cell func(random *rand.Rand, row, col int) float32
}{
	{"distinct", func(r *rand.Rand, _, _ int) float32 { return r.Float32() - 0.5 }},
	{"three values", func(r *rand.Rand, _, _ int) float32 { return float32(r.IntN(3)) }},
	{"constant", func(*rand.Rand, int, int) float32 { return 1 }},
	{"equal rows", func(_ *rand.Rand, row, col int) float32 { return float32((col*7919 + row%3*col) % 1009) }},
	{"mostly zero", func(r *rand.Rand, _, col int) float32 {
		if r.IntN(2+col) > 1 {
			return 0
		}
		return -r.Float32()
	}},
}

func denseMatrix(random *rand.Rand, rows, cols int, cell func(*rand.Rand, int, int) float32) []float32 {
	cost := make([]float32, rows*cols)
	for i := range cost {
		cost[i] = cell(random, i/cols, i%cols)
	}
	return cost
}

// cheapestOfAll tries every assignment, remembering the best for each set of columns.
func cheapestOfAll(cost []float32, rows, cols int) float64 {
	best := map[uint]float64{0: 0}
	for row := range rows {
		next := map[uint]float64{}
		for used, total := range best {
			for col := range cols {
				with, sum := used|1<<col, total+float64(cost[row*cols+col])
				if old, known := next[with]; with != used && (!known || sum < old) {
					next[with] = sum
				}
			}
		}
		best = next
	}
	least := math.Inf(1)
	for _, total := range best {
		least = min(least, total)
	}
	return least
}

func denseTotal(t *testing.T, d *Dense, cost []float32, rows, cols int) (total float64) {
	t.Helper()
	colOfRow, err := d.Solve(t.Context(), cost, rows, cols)
	if err != nil {
		t.Fatal(err)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(colOfRow)))) != rows {
		t.Fatalf("%v is no assignment of %d rows", colOfRow, rows)
	}
	for row, col := range colOfRow {
		total += float64(cost[row*cols:][:cols][col])
	}
	return total
}

func TestDenseMatchesExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var d Dense
	for _, shape := range denseShapes {
		for range 150 {
			cols := random.IntN(11)
			rows := random.IntN(cols + 1)
			cost := denseMatrix(random, rows, cols, shape.cell)
			if got, want := denseTotal(t, &d, cost, rows, cols), cheapestOfAll(cost, rows, cols); math.Abs(got-want) > 1e-9 {
				t.Fatalf("%s, %d × %d, %v: total %v, want %v", shape.name, rows, cols, cost, got, want)
			}
		}
	}
}

// Any prices ≤ 0 bound every assignment from below, so meeting the bound proves
// a total optimal at sizes beyond exhaustive search.
func TestDenseMeetsItsDualBound(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	var d Dense
	for _, shape := range denseShapes {
		for _, cols := range []int{120, 123, 200} {
			const rows = 120
			cost := denseMatrix(random, rows, cols, shape.cell)
			total, bound := denseTotal(t, &d, cost, rows, cols), 0.0
			for _, price := range d.price {
				bound += min(price, 0)
			}
			for row := range slices.Chunk(cost, cols) {
				least := math.Inf(1)
				for col, c := range row {
					least = min(least, float64(c)-min(d.price[col], 0))
				}
				bound += least
			}
			if math.Abs(total-bound) > 1e-6 {
				t.Errorf("%s, %d columns: total %v, lower bound %v", shape.name, cols, total, bound)
			}
		}
	}
}

func TestDenseRefusesBadInput(t *testing.T) {
	var d Dense
	for _, bad := range []struct {
		cost       []float32
		rows, cols int
	}{
		{[]float32{1, 2}, 2, 1},
		{[]float32{1, 2, 3}, 2, 2},
		{[]float32{1, float32(math.NaN())}, 1, 2},
		{[]float32{1, float32(math.Inf(1))}, 1, 2},
	} {
		if _, err := d.Solve(t.Context(), bad.cost, bad.rows, bad.cols); err == nil {
			t.Errorf("%+v was accepted", bad)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := d.Solve(ended, []float32{1}, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve returned %v", err)
	}
}

func TestDenseReusesItsStorage(t *testing.T) {
	cost := denseMatrix(rand.New(rand.NewPCG(3, 1)), 20, 30, denseShapes[0].cell)
	var d Dense
	if n := testing.AllocsPerRun(5, func() { _, _ = d.Solve(t.Context(), cost, 20, 30) }); n != 0 {
		t.Errorf("%v allocations a solve", n)
	}
}

func BenchmarkDense(b *testing.B) {
	for _, size := range []struct {
		name       string
		rows, cols int
	}{{"tiny", 4, 6}, {"large", 7000, 10000}} {
		for _, shape := range denseShapes {
			b.Run(size.name+"/"+shape.name, func(b *testing.B) {
				cost := denseMatrix(rand.New(rand.NewPCG(4, 1)), size.rows, size.cols, shape.cell)
				var d Dense
				for b.Loop() {
					if _, err := d.Solve(b.Context(), cost, size.rows, size.cols); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
