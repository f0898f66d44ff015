package evaluate

import (
	"cmp"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/judge/rank"
)

// Subset names some of the tests.
type Subset string

// The subsets that the paper ranks on.
const (
	All     Subset = "all"
	TQ      Subset = "TQ" // topological measures
	FQ      Subset = "FQ" // functional measures
	Known   Subset = "known"
	Unknown Subset = "unknown" // sets without a true mapping
)

// Subsets lists them in display order.
var Subsets = []Subset{All, TQ, FQ, Known, Unknown}

// Has reports whether the test belongs to the subset.
func (s Subset) Has(t Test) bool {
	switch s {
	case TQ, FQ:
		return t.Measure.Functional() == (s == FQ)
	case Known, Unknown:
		return t.Subject.Set.KnownMapping() == (s == Known)
	}
	return true
}

// Select returns the tests of one mode that belong to all the subsets.
func Select(tests []Test, mode aligner.Mode, subsets ...Subset) []Test {
	return slices.DeleteFunc(slices.Clone(tests), func(t Test) bool {
		return t.Mode != mode || slices.ContainsFunc(subsets, func(s Subset) bool { return !s.Has(t) })
	})
}

// A Standing is an entrant's overall rank in some tests.
type Standing struct {
	Entrant
	MeanRank, SD float64
	// P1 and P2 are the one-sided Wilcoxon p-values that the first and the
	// second entrant rank better than this one, over the tests that both
	// entered. They are NaN for that entrant itself and for those above it.
	P1, P2 float64
	// P1Holm is P1 corrected for all the P1 of the ranking.
	P1Holm float64
	// These are shares of the tests. A failure is also non-significant.
	NonSignificant, Failed, CutShort float64
	Tests                            int
}

// Standings ranks the entrants of tests of one framework and mode, best first.
func Standings(tests []Test) []Standing {
	var standings []Standing
	ranks := map[Entrant][]float64{} // by test; 0 where not entered
	place := map[Entrant]int{}
	for i, test := range tests {
		for _, r := range test.Results {
			if ranks[r.Entrant] == nil {
				ranks[r.Entrant], place[r.Entrant] = make([]float64, len(tests)), len(standings)
				standings = append(standings, Standing{Entrant: r.Entrant})
			}
			ranks[r.Entrant][i] = float64(r.Rank)
			s := &standings[place[r.Entrant]]
			s.Tests++
			if !r.Significant {
				s.NonSignificant++
			}
			if r.Failed() {
				s.Failed++
			}
			if r.CutShort {
				s.CutShort++
			}
		}
	}
	for i := range standings {
		s := &standings[i]
		own, _ := shared(ranks[s.Entrant], ranks[s.Entrant])
		s.MeanRank, s.SD = rank.Overall(own)
		s.NonSignificant /= float64(s.Tests)
		s.Failed /= float64(s.Tests)
		s.CutShort /= float64(s.Tests)
	}
	// Equal means are listed by name, so the order of --methods decides nothing.
	slices.SortFunc(standings, func(a, b Standing) int {
		return cmp.Or(cmp.Compare(a.MeanRank, b.MeanRank), cmp.Compare(a.Method, b.Method), cmp.Compare(a.Category, b.Category))
	})
	against := func(leader, i int) float64 {
		if i <= leader {
			return math.NaN()
		}
		_, p := rank.Wilcoxon(shared(ranks[standings[leader].Entrant], ranks[standings[i].Entrant]))
		return p
	}
	p1 := make([]float64, len(standings))
	for i := range standings {
		p1[i] = against(0, i)
	}
	for i, corrected := range rank.Holm(p1) {
		standings[i].P1, standings[i].P1Holm, standings[i].P2 = p1[i], corrected, against(1, i)
	}
	return standings
}

// shared returns two entrants' ranks in the tests that both entered.
func shared(a, b []float64) (x, y []float64) {
	for i := range a {
		if a[i] > 0 && b[i] > 0 {
			x, y = append(x, a[i]), append(y, b[i])
		}
	}
	return x, y
}
