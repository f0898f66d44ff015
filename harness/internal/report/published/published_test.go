package published

import (
	"math"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/internal/judge/evaluate"
)

func TestSpearman(t *testing.T) {
	for _, c := range []struct {
		x, y []float64
		want float64
	}{
		{[]float64{1, 5, 9}, []float64{3, 2.5, 2}, -1},
		// Places 1.5 1.5 3 4 against 1 2 4 3: 3.5 / √(4.5 · 5).
		{[]float64{1, 1, 2, 7}, []float64{1, 2, 9, 3}, 0.7379},
		{[]float64{1, 1, 1}, []float64{1, 2, 3}, math.NaN()},
		{[]float64{1, 2}, []float64{1, 2}, math.NaN()},
	} {
		if got := spearman(c.x, c.y); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 1e-4 {
			t.Errorf("%v and %v: got %v, want %v", c.x, c.y, got, c.want)
		}
	}
}

// The paper splits one framework's tests in two ways, so each entrant's ranks
// must add up alike in both. That catches a miscopied rank or count of tests.
func TestTablesAgreeWithEachOther(t *testing.T) {
	type entrant struct {
		method   string
		category evaluate.Category
	}
	balance, slack, ranks := map[entrant]float64{}, map[entrant]float64{}, paperRanks()
	for _, r := range ranks {
		for _, table := range paperTables {
			if table.subset == r.subset && strings.HasPrefix(string(r.category), string(table.framework)) {
				e, sum := entrant{r.method, r.category}, r.mean*float64(table.tests)
				if r.subset == evaluate.TQ || r.subset == evaluate.FQ {
					sum = -sum
				}
				balance[e], slack[e] = balance[e]+sum, slack[e]+0.005*float64(table.tests)
			}
		}
	}
	if len(ranks) != 96 || len(balance) != 24 {
		t.Errorf("%d ranks of %d entrants, want 96 of 24", len(ranks), len(balance))
	}
	for e, difference := range balance {
		if !(math.Abs(difference) <= slack[e]) {
			t.Errorf("%v: the sums differ by %.2f, beyond rounding", e, difference)
		}
	}
}
