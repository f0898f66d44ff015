package analysis

import (
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/judge/rank"
	"github.com/nabench/nabench/harness/internal/store"
)

// A Match is two entrants of a ranking, in the tests that both entered.
type Match struct {
	// Ranking holds only those tests.
	Ranking Ranking
	A, B    evaluate.Entrant
	Bouts   []Bout
}

// A Bout is one test of a match.
type Bout struct {
	evaluate.Test
	A, B evaluate.Result
}

// Matches pairs two methods in each ranking: category with category if they are
// of one kind, and otherwise the pairwise one with each of the other's.
func Matches(rankings []Ranking, a, b store.Method) (matches []Match) {
	for _, r := range rankings {
		categories := Categories(r.Framework)
		for _, first := range categories {
			for _, second := range categories {
				if a.Kind == b.Kind && first != second {
					continue
				}
				m := matchOf(r, evaluate.Entrant{Method: a.Name, Engine: a.Engine, Category: first}, evaluate.Entrant{Method: b.Name, Engine: b.Engine, Category: second})
				if slices.ContainsFunc(m.Bouts, func(b Bout) bool { return !RepeatsAnother(b.A.Scored) && !RepeatsAnother(b.B.Scored) }) {
					matches = append(matches, m)
				}
			}
		}
	}
	return matches
}

func matchOf(r Ranking, a, b evaluate.Entrant) Match {
	m := Match{Ranking: Ranking{Framework: r.Framework, Mode: r.Mode, Subset: r.Subset}, A: a, B: b}
	for _, t := range r.Tests {
		first, hasFirst := t.ResultOf(a)
		second, hasSecond := t.ResultOf(b)
		if hasFirst && hasSecond {
			m.Ranking.Tests, m.Bouts = append(m.Ranking.Tests, t), append(m.Bouts, Bout{t, first, second})
		}
	}
	return m
}

// TallyOf counts the bouts that A and B won.
func TallyOf(bouts ...Bout) (t Tally) {
	for _, b := range bouts {
		t.count(b.A.Entry(), b.B.Entry(), b.Measure.LowerIsBetter())
	}
	return t
}

// Lead is how much better A's score is than B's, as a share of the larger. It
// is NaN if either is missing.
func (b Bout) Lead() float64 {
	if b.A.Score == b.B.Score {
		return 0
	}
	lead := (b.A.Score - b.B.Score) / max(math.Abs(b.A.Score), math.Abs(b.B.Score))
	if b.Measure.LowerIsBetter() {
		return -lead
	}
	return lead
}

// A Corner is one entrant's part in a match.
type Corner struct {
	// MeanRank is among all entrants, and P the one-sided Wilcoxon p-value of
	// ranking better than the other side: the ranking's p1, if this side leads it.
	MeanRank, P float64
	CutShort    bool
}

// Corners returns A's and B's.
func (m Match) Corners() (a, b Corner) {
	var x, y []float64
	for _, bout := range m.Bouts {
		x, y = append(x, float64(bout.A.Rank)), append(y, float64(bout.B.Rank))
		a.CutShort, b.CutShort = a.CutShort || bout.A.CutShort, b.CutShort || bout.B.CutShort
	}
	a.MeanRank, _ = rank.Overall(x)
	b.MeanRank, _ = rank.Overall(y)
	_, a.P = rank.Wilcoxon(x, y)
	_, b.P = rank.Wilcoxon(y, x)
	return a, b
}

// An Expense is a Timing with the median over its repeats of the CPU time.
type Expense struct {
	Timing
	CPUSeconds float64
}

// A Race is what two entrants' work on one set cost.
type Race struct{ A, B Expense }

// Rough reports whether the two were not timed alike, each alone on its cores.
func (r Race) Rough() bool {
	return r.A.Doubted+r.B.Doubted > 0 || !slices.Equal(r.A.CPUModels, r.B.CPUModels) || !slices.Equal(r.A.Granted, r.B.Granted)
}

// Races returns each comparison of costs that the matches rest on, at the core
// count that is scored.
func Races(e *evaluate.Evaluation, matches []Match) (races []Race) {
	timings := Timings(e.Plan, e.Survey)
	expense := func(set *dataset.Set, entrant evaluate.Entrant, mode aligner.Mode) (Expense, bool) {
		t, timed := timingIn(timings, set, entrant, mode, e.Plan.Cores[0])
		return Expense{t, cpuSeconds(t, e.Survey)}, timed
	}
	for _, set := range e.Sets {
		for _, m := range Filter(matches, func(m Match) bool { return slices.Contains(m.Ranking.Sets(), set) }) {
			a, timedA := expense(set, m.A, m.Ranking.Mode)
			b, timedB := expense(set, m.B, m.Ranking.Mode)
			if timedA && timedB && !slices.ContainsFunc(races, func(r Race) bool { return r.A.Task == a.Task && r.B.Task == b.Task }) {
				races = append(races, Race{a, b})
			}
		}
	}
	return races
}

func cpuSeconds(t Timing, survey store.Survey) float64 {
	if t.Repeats == 0 || !t.Complete() {
		return math.NaN()
	}
	sums := make([]float64, t.Repeats)
	for _, r := range survey.Records {
		if taskOf(r.Run) == t.Task {
			sums[r.Repeat-1] += r.CPUSeconds
		}
	}
	return medianOf(sums)
}
