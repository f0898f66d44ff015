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
	"github.com/nabench/nabench/harness/internal/text/wording"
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
	// Spearman is the rank correlation over the rows. It is NaN with fewer
	// than three, or if either side ranks them all equal.
	Spearman float64
}

// Compare returns a comparison for each of the paper's tables with which the
// study shares a set and a method.
func Compare(e *evaluate.Evaluation) (all []Comparison) {
	var tests []evaluate.Test
	for _, framework := range analysis.Frameworks {
		tests = append(tests, e.Tests(framework, evaluate.PaperMeasures(framework))...)
	}
	tests = analysis.Filter(tests, func(t evaluate.Test) bool { return Covers(t.Subject.Set) })
	ranks := paperRanks()
	for _, r := range analysis.Rankings(tests, []aligner.Mode{aligner.TopologySequence}, evaluate.TQ, evaluate.FQ, evaluate.Known, evaluate.Unknown) {
		table := paperTables[slices.IndexFunc(paperTables, func(t paperTable) bool { return t.framework == r.Framework && t.subset == r.Subset })]
		c := Comparison{Ranking: r, PaperTests: table.tests}
		for _, set := range paperSets {
			if table.pools(set) && !slices.ContainsFunc(r.Sets(), func(s *dataset.Set) bool { return s.Name == set.name }) {
				c.MissingSets = append(c.MissingSets, set.name)
			}
		}
		var ours, theirs []float64
		for _, s := range r.Standings {
			if i := slices.IndexFunc(ranks, func(p paperRank) bool {
				return p.subset == r.Subset && p.category == s.Category && p.method == s.Method
			}); i >= 0 {
				c.Rows = append(c.Rows, Row{s, ranks[i].mean, ranks[i].sd})
				ours, theirs = append(ours, s.MeanRank), append(theirs, ranks[i].mean)
			}
		}
		if c.Spearman = spearman(ours, theirs); len(c.Rows) > 0 {
			all = append(all, c)
		}
	}
	return all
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

// DataDifferences says how the study's sets, pairs and networks differ from
// the paper's.
func DataDifferences(e *evaluate.Evaluation) (differences []string) {
	say := func(format string, names []string) {
		if len(names) > 0 {
			differences = append(differences, fmt.Sprintf(format, strings.Join(names, ", ")))
		}
	}
	var absent, others []string
	for _, set := range e.Sets {
		if !Covers(set) {
			others = append(others, set.Name)
		}
	}
	for _, paper := range paperSets {
		i := slices.IndexFunc(e.Sets, func(s *dataset.Set) bool { return s.Name == paper.name && Covers(s) })
		if i < 0 {
			absent = append(absent, paper.name)
			continue
		}
		set := e.Sets[i]
		pairs := len(analysis.Filter(e.Subjects, func(s *evaluate.Subject) bool { return s.Set == set && s.Framework == evaluate.PE }))
		if pairs != paper.pairs {
			differences = append(differences, fmt.Sprintf("%s: PE ranks %s here, and %d in the paper.", set.Name, wording.Count(pairs, "pair"), paper.pairs))
		}
		if mapping := analysis.Mapping(set); mapping != paper.mapping {
			differences = append(differences, fmt.Sprintf("%s: the true mapping is %s here, and %s in the paper.", set.Name, mapping, paper.mapping))
		}
		var missing []string
		extra := dataset.Names(set.Networks)
		for _, want := range paper.networks {
			at := set.Positions([]string{want.name})[0]
			if at < 0 {
				missing = append(missing, want.name)
				continue
			}
			extra = analysis.Filter(extra, func(name string) bool { return name != want.name })
			if g := set.Networks[at].Graph; g.NodeCount() != want.nodes || g.EdgeCount() != want.edges {
				differences = append(differences, fmt.Sprintf("%s: %s has %d nodes and %d edges here; the paper lists %d and %d.",
					set.Name, want.name, g.NodeCount(), g.EdgeCount(), want.nodes, want.edges))
			}
		}
		say(paper.name+": the paper's networks that are not here: %s.", missing)
		say(paper.name+": networks that the paper does not have: %s.", extra)
	}
	say("The paper's sets that are not in this study: %s.", absent)
	say("This study's sets that are left out of the comparison: %s.", others)
	return differences
}

// MethodDifferences says which methods only one side ranks.
func MethodDifferences(comparisons []Comparison) (differences []string) {
	var entrants []evaluate.Entrant
	for _, c := range comparisons {
		entrants = append(entrants, c.Ranking.Entrants()...)
	}
	ours := analysis.Distinct(entrants, func(e evaluate.Entrant) string { return e.Method })
	theirs := analysis.Distinct(paperRanks(), func(r paperRank) string { return r.method })
	say := func(lead string, these, those []string) {
		if only := analysis.Filter(these, func(name string) bool { return !slices.Contains(those, name) }); len(only) > 0 {
			slices.Sort(only)
			differences = append(differences, lead+strings.Join(only, ", ")+".")
		}
	}
	say("The paper's methods that are not ranked here: ", theirs, ours)
	say("Methods that the paper does not rank, but that take places here: ", ours, theirs)
	return differences
}
