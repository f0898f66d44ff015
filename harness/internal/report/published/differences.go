package published

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/report/analysis"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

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
func MethodDifferences(e *evaluate.Evaluation) (differences []string) {
	ours := analysis.Distinct(entrantsOf(e), func(e evaluate.Entrant) string { return e.Method })
	theirs := paperMethods()
	say := func(lead string, these, those []string) {
		if only := analysis.Filter(these, func(name string) bool { return !slices.Contains(those, name) }); len(only) > 0 {
			slices.Sort(only)
			differences = append(differences, lead+strings.Join(only, ", ")+".")
		}
	}
	say("The paper's methods that are not ranked here: ", theirs, ours)
	say("Methods that the paper does not rank, which are left out of the comparison: ", ours, theirs)
	return differences
}
