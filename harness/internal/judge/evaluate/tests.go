package evaluate

import (
	"cmp"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/judge/measure"
	"github.com/nabench/nabench/harness/internal/judge/rank"
	"github.com/nabench/nabench/harness/internal/store"
)

// PaperMeasures returns the six measures that the paper ranks on.
func PaperMeasures(framework Framework) []measure.Measure {
	if framework == PE {
		return []measure.Measure{measure.FNC, measure.NCVGS3, measure.LCCS, measure.MNE, measure.GC, measure.FPF1}
	}
	return []measure.Measure{measure.NCVMNC, measure.NCVCIQ, measure.LCCS, measure.MNE, measure.GC, measure.FPF2}
}

// A Test is one measure on one subject in one mode, with its entrants ranked.
type Test struct {
	Subject *Subject
	Mode    aligner.Mode
	Measure measure.Measure
	Results []Result
}

// A Result is an entrant's part in a test: its repeat with the median score.
type Result struct {
	*Scored
	// Score is NaN if the run failed or the score is undefined.
	Score       float64
	Significant bool
	// Low and High span the defined scores of all repeats, and are NaN without any.
	Low, High float64
	Rank      int
}

// Failed reports whether there is no alignment behind the result.
func (r Result) Failed() bool { return r.Status != store.OK }

// Tests returns the framework's tests on these measures, in every mode. A
// measure that a subject's data does not allow makes no test.
func (e *Evaluation) Tests(framework Framework, measures []measure.Measure) (tests []Test) {
	for _, field := range consecutive(e.Scored, func(a, b *Scored) bool { return a.Subject == b.Subject && a.Mode == b.Mode }) {
		subject := field[0].Subject
		if subject.Framework != framework {
			continue
		}
		entrants := consecutive(field, func(a, b *Scored) bool { return a.Entrant == b.Entrant })
		for _, m := range measures {
			test := Test{Subject: subject, Mode: field[0].Mode, Measure: m}
			for _, repeats := range entrants {
				if entered(repeats, m) {
					test.Results = append(test.Results, medianResult(repeats, m))
				}
			}
			if slices.Contains(subject.Measures, m) && len(test.Results) > 0 {
				test.rank()
				tests = append(tests, test)
			}
		}
	}
	return tests
}

// entered is false where the measure does not apply to an alignment, as S3
// does not to a many-to-many one.
func entered(repeats []*Scored, m measure.Measure) bool {
	return !slices.ContainsFunc(repeats, func(s *Scored) bool {
		_, applies := s.Scores[m]
		return s.Status == store.OK && !applies
	})
}

// medianResult takes the worse of the middle two. A failure is the worst
// repeat, and an undefined score the next worst.
func medianResult(repeats []*Scored, m measure.Measure) Result {
	results := make([]Result, len(repeats))
	var defined []float64
	for i, s := range repeats {
		results[i] = Result{Scored: s, Score: math.NaN()}
		if score := s.Scores[m]; s.Status == store.OK && !math.IsNaN(score) {
			p, drawn := s.PValues[m]
			results[i].Score, results[i].Significant = score, !drawn || measure.Significant(p)
			defined = append(defined, score)
		}
	}
	badness := func(r Result) float64 {
		switch {
		case r.Failed():
			return math.Inf(1)
		case math.IsNaN(r.Score):
			return math.MaxFloat64
		case m.LowerIsBetter():
			return r.Score
		}
		return -r.Score
	}
	slices.SortStableFunc(results, func(a, b Result) int { return cmp.Compare(badness(a), badness(b)) })
	median := results[len(results)/2]
	median.Low, median.High = math.NaN(), math.NaN()
	if len(defined) > 0 {
		median.Low, median.High = slices.Min(defined), slices.Max(defined)
	}
	return median
}

func (t *Test) rank() {
	entries := make([]rank.Entry, len(t.Results))
	for i, r := range t.Results {
		entries[i] = rank.Entry{Score: r.Score, Significant: r.Significant}
	}
	for i, place := range rank.Test(entries, t.Measure.LowerIsBetter()) {
		t.Results[i].Rank = place
	}
}

// consecutive splits items into stretches of neighbours that belong together.
func consecutive[T any](items []T, together func(a, b T) bool) (stretches [][]T) {
	start := 0
	for i := range items {
		if i+1 == len(items) || !together(items[i], items[i+1]) {
			stretches, start = append(stretches, items[start:i+1]), i+1
		}
	}
	return stretches
}
