package analysis

import (
	"slices"

	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/judge/rank"
)

// Alpha is the level below which a corrected Wilcoxon p-value makes a lead significant.
const Alpha = 0.05

// An Outcome is how much a ranking decides.
type Outcome int

// The outcomes.
const (
	AllFailed       Outcome = iota // no test has an alignment
	NoneSignificant                // no score beats chance
	Unopposed                      // there is one entrant
	Tied                           // several share the best overall rank
	Ahead                          // one leads, but not significantly against all
	Significant                    // one leads every other significantly
)

// A Verdict is what a ranking says of its best entrant.
type Verdict struct {
	Outcome Outcome
	// Leaders share the best overall rank.
	Leaders []evaluate.Standing
	// Close holds those that a sole leader does not beat significantly.
	Close []evaluate.Standing
	// LargestP is a sole leader's weakest result against any other.
	LargestP float64
}

// Rivals returns the standings without those that repeat an earlier one's runs,
// as PE-M-M does on two networks, and a variant with its method's settings.
func (r Ranking) Rivals() []evaluate.Standing {
	var results []evaluate.Result
	for _, t := range r.Tests {
		results = append(results, t.Results...)
	}
	planned := Distinct(results, func(r evaluate.Result) evaluate.Entrant { return r.Entrant })
	return Filter(r.Standings, func(s evaluate.Standing) bool {
		return !slices.ContainsFunc(planned[:slices.Index(planned, s.Entrant)], func(earlier evaluate.Entrant) bool { return r.sameRuns(earlier, s.Entrant) })
	})
}

func (r Ranking) sameRuns(a, b evaluate.Entrant) bool {
	return !slices.ContainsFunc(r.Tests, func(t evaluate.Test) bool {
		x, hasA := t.ResultOf(a)
		y, hasB := t.ResultOf(b)
		return hasA != hasB || hasA && !x.SameRuns(y.Scored)
	})
}

// Verdict judges the ranking's rivals.
func (r Ranking) Verdict() Verdict {
	var v Verdict
	field := r.Rivals()
	v.Leaders = Filter(field, func(s evaluate.Standing) bool { return s.MeanRank == field[0].MeanRank })
	switch {
	case !slices.ContainsFunc(field, func(s evaluate.Standing) bool { return s.Failed < 1 }):
		v.Outcome, v.Leaders = AllFailed, nil
	case !slices.ContainsFunc(field, func(s evaluate.Standing) bool { return s.NonSignificant < 1 }):
		v.Outcome, v.Leaders = NoneSignificant, nil
	case len(field) == 1:
		v.Outcome = Unopposed
	case len(v.Leaders) > 1:
		v.Outcome = Tied
	default:
		v.Outcome = Significant
		for _, s := range field[1:] {
			v.LargestP = max(v.LargestP, s.P1Holm)
			if s.P1Holm >= Alpha {
				v.Outcome, v.Close = Ahead, append(v.Close, s)
			}
		}
	}
	return v
}

// CanDecide reports whether the ranking has enough tests for any lead to be
// significant. An equal lead in each gives the lowest p-value.
func (r Ranking) CanDecide() bool {
	_, p := rank.Wilcoxon(slices.Repeat([]float64{1}, len(r.Tests)), slices.Repeat([]float64{2}, len(r.Tests)))
	return p*float64(max(1, len(r.Standings)-1)) < Alpha
}

// A CategoryRank is the mean of the overall ranks of a category's entrants.
type CategoryRank struct {
	Category evaluate.Category
	MeanRank float64
}

// ByCategory returns the mean rank of each category that has an entrant.
func (r Ranking) ByCategory() (means []CategoryRank) {
	for _, category := range Categories(r.Framework) {
		var ranks []float64
		for _, s := range r.Standings {
			if s.Category == category {
				ranks = append(ranks, s.MeanRank)
			}
		}
		if len(ranks) > 0 {
			means = append(means, CategoryRank{category, spreadOf(ranks).Mean})
		}
	}
	return means
}
