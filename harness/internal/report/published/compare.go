package published

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/report/analysis"
)

// A Row is an entrant of both the study and the paper.
type Row struct {
	evaluate.Standing
	PaperRank, PaperSD float64
}

// A Comparison is a ranking on the paper's sets and measures beside the paper's.
type Comparison struct {
	Ranking    analysis.Ranking
	Rows       []Row
	PaperTests int
	// MissingSets names those that the paper's table pools and this one lacks.
	MissingSets []string
	// Unlike says why the two rankings do not rest on the same tests, if so.
	Unlike string
	// Spearman is the rank correlation over the rows. It is NaN if the tests are
	// unlike, with fewer than three rows, or if either side ranks them all equal.
	Spearman float64
	// Unsettled counts the rows with a failed or cut-short run, and
	// SettledSpearman is the correlation of the others, ranked again.
	Unsettled       int
	SettledSpearman float64
}

// paperTests returns the study's tests on the paper's sets and measures,
// ranked among the paper's methods alone.
func paperTests(e *evaluate.Evaluation) (tests []evaluate.Test) {
	for _, framework := range analysis.Frameworks {
		tests = append(tests, e.Tests(framework, evaluate.PaperMeasures(framework))...)
	}
	outsiders := analysis.Filter(entrantsOf(e), func(e evaluate.Entrant) bool { return !HasMethod(e.Method) })
	return evaluate.Without(analysis.Filter(tests, func(t evaluate.Test) bool { return Covers(t.Subject.Set) }), outsiders)
}

func entrantsOf(e *evaluate.Evaluation) []evaluate.Entrant {
	return analysis.Distinct(e.Scored, func(s *evaluate.Scored) evaluate.Entrant { return s.Entrant })
}

// HasMethod reports whether the paper ranks a method of this name.
func HasMethod(name string) bool { return slices.Contains(paperMethods(), name) }

// Compare returns a comparison for each of the paper's tables with which the
// study shares a set and a method.
func Compare(e *evaluate.Evaluation) (all []Comparison) {
	for _, r := range analysis.Rankings(paperTests(e), []aligner.Mode{aligner.TopologySequence}, evaluate.TQ, evaluate.FQ, evaluate.Known, evaluate.Unknown) {
		table := paperTables[slices.IndexFunc(paperTables, func(t paperTable) bool { return t.framework == r.Framework && t.subset == r.Subset })]
		c := Comparison{Ranking: r, Rows: besidePaper(r.Standings, r.Subset), PaperTests: table.tests, Spearman: math.NaN(), SettledSpearman: math.NaN()}
		for _, set := range paperSets {
			if table.pools(set) && !slices.ContainsFunc(r.Sets(), func(s *dataset.Set) bool { return s.Name == set.name }) {
				c.MissingSets = append(c.MissingSets, set.name)
			}
		}
		unsettled := withOpenResults(r.Tests)
		c.Unsettled = len(unsettled)
		if c.Unlike = c.unlike(); c.Unlike == "" {
			c.Spearman = correlation(c.Rows)
			c.SettledSpearman = correlation(besidePaper(evaluate.Standings(evaluate.Without(r.Tests, unsettled)), r.Subset))
		}
		if len(c.Rows) > 0 {
			all = append(all, c)
		}
	}
	return all
}

func withOpenResults(tests []evaluate.Test) []evaluate.Entrant {
	var open []evaluate.Result
	for _, t := range tests {
		open = append(open, analysis.Filter(t.Results, isOpen)...)
	}
	return analysis.Distinct(open, func(r evaluate.Result) evaluate.Entrant { return r.Entrant })
}

func besidePaper(standings []evaluate.Standing, subset evaluate.Subset) (rows []Row) {
	ranks := paperRanks()
	for _, s := range standings {
		if i := slices.IndexFunc(ranks, func(p paperRank) bool {
			return p.subset == subset && p.category == s.Category && p.method == s.Method
		}); i >= 0 {
			rows = append(rows, Row{s, ranks[i].mean, ranks[i].sd})
		}
	}
	return rows
}

func (c Comparison) unlike() string {
	if len(c.MissingSets) > 0 {
		return "the paper's table also pools " + strings.Join(c.MissingSets, ", ")
	}
	for _, set := range c.Ranking.Sets() {
		if !paperSetNamed(set.Name).describes(set) {
			return set.Name + " does not have the paper's networks and mapping, each with annotations"
		}
	}
	if tests := len(c.Ranking.Tests); tests != c.PaperTests {
		return fmt.Sprintf("the paper's table has %d tests, and this one %d", c.PaperTests, tests)
	}
	if slices.ContainsFunc(c.Rows, func(r Row) bool { return r.Tests < c.PaperTests }) {
		return "some entrants have not taken every test yet"
	}
	return ""
}

func correlation(rows []Row) float64 {
	var ours, theirs []float64
	for _, r := range rows {
		ours, theirs = append(ours, r.MeanRank), append(theirs, r.PaperRank)
	}
	return spearman(ours, theirs)
}

// spearman is Pearson's correlation of the places, ties taking their mean place.
func spearman(x, y []float64) float64 {
	if len(x) < 3 {
		return math.NaN()
	}
	// A value's place, less the mean place, is half of this.
	centred := func(values []float64, i int) (place float64) {
		for _, other := range values {
			switch {
			case other < values[i]:
				place++
			case other > values[i]:
				place--
			}
		}
		return place
	}
	var xy, xx, yy float64
	for i := range x {
		a, b := centred(x, i), centred(y, i)
		xy, xx, yy = xy+a*b, xx+a*a, yy+b*b
	}
	return xy / math.Sqrt(xx*yy)
}
