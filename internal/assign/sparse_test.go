package assign

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
)

// heaviestMatching tries every matching of the rows that avoids the taken columns.
func heaviestMatching(weights [][]int64, taken uint) int64 {
	if len(weights) == 0 {
		return 0
	}
	best := heaviestMatching(weights[1:], taken)
	for col, w := range weights[0] {
		if w > 0 && taken>>col&1 == 0 {
			best = max(best, w+heaviestMatching(weights[1:], taken|1<<col))
		}
	}
	return best
}

func checkSparse(t *testing.T, s *Sparse, weights [][]int64) {
	t.Helper()
	got, err := s.Solve(t.Context())
	if want := heaviestMatching(weights, 0); err != nil || got != want {
		t.Fatalf("%v: weight %d, error %v; want %d", weights, got, err, want)
	}
	rowPrices, colPrices := s.Prices()
	var matched, priced int64
	var taken uint
	for row, mate := range s.ColOfRow() {
		if mate >= 0 {
			if taken>>mate&1 == 1 {
				t.Fatalf("%v: column %d is matched twice", weights, mate)
			}
			matched, taken = matched+weights[row][mate], taken|1<<mate
		}
		for col, w := range weights[row] {
			if u, v := rowPrices[row], colPrices[col]; u < 0 || v < 0 || u+v < w {
				t.Fatalf("%v: prices %d and %d do not cover pair %d, %d", weights, u, v, row, col)
			}
		}
		priced += rowPrices[row]
	}
	for _, price := range colPrices {
		priced += price
	}
	if matched != got || priced != got {
		t.Fatalf("%v: reported %d, but the pairs weigh %d and the prices total %d", weights, got, matched, priced)
	}
}

func TestSparseMatchesExhaustiveSearchAsPairsArrive(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 500 {
		rows, cols, spread := 1+random.IntN(6), 1+random.IntN(6), []int64{2, 10, 1 << 40}[trial%3]
		s := NewSparse(rows, cols)
		for range 3 {
			weights := make([][]int64, rows)
			for row := range weights {
				weights[row] = make([]int64, cols)
			}
			for _, cell := range random.Perm(rows * cols)[:random.IntN(rows*cols+1)] {
				row, col := cell/cols, cell%cols
				weights[row][col] = random.Int64N(spread + 1)
				s.Add(int32(row), int32(col), weights[row][col])
				if random.IntN(4) == 0 {
					checkSparse(t, s, weights)
				}
			}
			checkSparse(t, s, weights)
			s.Clear()
		}
	}
}

func TestSparseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := NewSparse(1, 1)
	s.Add(0, 0, 1)
	if _, err := s.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
