package rank_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/internal/judge/rank"
)

func significant(scores ...float64) (entries []rank.Entry) {
	for _, score := range scores {
		entries = append(entries, rank.Entry{Score: score, Significant: true})
	}
	return entries
}

func ExampleTest() {
	entries := append(significant(0.900, 0.893, 0.886, 0.700), rank.Entry{Score: 0.95}, rank.Entry{})
	fmt.Println(rank.Test(entries, false))
	fmt.Println(rank.Test(entries, true))
	// Output:
	// [1 1 1 4 6 6]
	// [2 2 2 1 6 6]
}

func ExampleOverall() {
	mean, sd := rank.Overall([]float64{1, 1, 1, 1, 1, 2})
	fmt.Printf("%.2f (%.2f)\n", mean, sd)
	fmt.Println(rank.Overall([]float64{3}))
	fmt.Println(rank.Overall(nil))
	// Output:
	// 1.17 (0.41)
	// 3 0
	// NaN NaN
}

func ExampleWilcoxon() {
	v, p := rank.Wilcoxon([]float64{1, 1, 1, 1, 1, 1}, []float64{1, 1, 1, 1, 4, 4})
	fmt.Printf("V = %g, p = %.3f\n", v, p)
	// Output: V = 0, p = 0.173
}

func TestTie(t *testing.T) {
	for _, c := range []struct {
		x, y float64
		want bool
	}{
		{0, 0, true}, {0, 1e-16, true}, {0, 1e-6, false},
		{1, 0.9901, true}, {1, 0.99, false}, {0.001, 0.00099, false},
		{201.0 / 1004, 199.0 / 1004, false}, {0.201, 0.199, false}, {1.005, 0.995, false}, // exactly 1%
		{math.NaN(), math.NaN(), false},
	} {
		if rank.PaperMargin.Tie(c.x, c.y) != c.want || rank.PaperMargin.Tie(c.y, c.x) != c.want {
			t.Errorf("Tie(%v, %v) is not %v both ways", c.x, c.y, c.want)
		}
	}
}

func TestUndefinedScoreRanksLast(t *testing.T) {
	for lowerIsBetter, want := range map[bool][]int{true: {3, 1, 2}, false: {3, 2, 1}} {
		if got := rank.Test(significant(math.NaN(), 0.1, 0.5), lowerIsBetter); !slices.Equal(got, want) {
			t.Errorf("lowerIsBetter %v: ranks %v, want %v", lowerIsBetter, got, want)
		}
	}
}

// A method's rank is 1 plus the number of methods beyond its chain of ties.
func TestRanksMatchChainsOfTies(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		entries := make([]rank.Entry, 1+r.IntN(13))
		for i := range entries {
			entries[i] = rank.Entry{Score: 0.5 + float64(r.IntN(20))*0.002, Significant: r.IntN(4) > 0}
		}
		for i, got := range rank.Test(entries, false) {
			top, want := entries[i].Score, 1
			for range entries {
				for _, e := range entries {
					if e.Significant && e.Score > top && rank.PaperMargin.Tie(e.Score, top) {
						top = e.Score
					}
				}
			}
			for _, e := range entries {
				if e.Significant && e.Score > top {
					want++
				}
			}
			if !entries[i].Significant {
				want = len(entries)
			}
			if got != want {
				t.Fatalf("entry %d of %v ranks %d, want %d", i, entries, got, want)
			}
		}
	}
}

func TestWilcoxonMatchesR(t *testing.T) {
	text, err := os.ReadFile("testdata/wilcoxon.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Cases []struct {
			Name string
			X, Y []float64
			V, P float64
		}
	}
	if err := json.Unmarshal(text, &reference); err != nil || len(reference.Cases) == 0 {
		t.Fatalf("read %d cases: %v", len(reference.Cases), err)
	}
	for _, c := range reference.Cases {
		if v, p := rank.Wilcoxon(c.X, c.Y); v != c.V || !(math.Abs(p-c.P) <= 1e-12*c.P) {
			t.Errorf("%s: V = %v, p = %v; R gives %v, %v", c.Name, v, p, c.V, c.P)
		}
	}
}
