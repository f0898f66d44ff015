// Package report turns an evaluation into tables, figures and one HTML page.
package report

import (
	"context"
	"html"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/evaluate"
	"github.com/nabench/nabench/harness/internal/measure"
	"github.com/nabench/nabench/harness/internal/store"
)

// Options is what the user may choose without running anything again.
type Options struct {
	// RankMeasures replaces the paper's six measures in both frameworks.
	RankMeasures []measure.Measure
}

func (o Options) measures(framework evaluate.Framework) []measure.Measure {
	if len(o.RankMeasures) > 0 {
		return o.RankMeasures
	}
	return evaluate.PaperMeasures(framework)
}

// Write stores the report in the evaluation's folder.
func Write(_ context.Context, e *evaluate.Evaluation, options Options) error {
	for _, t := range []table{scoresTable(e), runtimesTable(e), ranksTable(rankings(e, options))} {
		if err := e.Folder.Write("tables/"+t.name+".csv", t.csv()); err != nil {
			return err
		}
	}
	var ranking strings.Builder
	if err := PrintRanking(&ranking, e, options); err != nil {
		return err
	}
	page := `<!doctype html><meta charset="utf-8"><title>nabench report</title><pre>` + html.EscapeString(ranking.String()) + "</pre>\n"
	return e.Folder.Write(store.ReportFile, []byte(page))
}

// A ranking is the standings in one subset of one framework's tests in one mode.
type ranking struct {
	framework evaluate.Framework
	mode      aligner.Mode
	subset    evaluate.Subset
	tests     []evaluate.Test
	standings []evaluate.Standing
}

// rankings returns every ranking that has a test.
func rankings(e *evaluate.Evaluation, options Options) (all []ranking) {
	for _, framework := range []evaluate.Framework{evaluate.PE, evaluate.ME} {
		tests := e.Tests(framework, options.measures(framework))
		for _, mode := range e.Plan.Modes {
			for _, subset := range evaluate.Subsets {
				if chosen := evaluate.Select(tests, mode, subset); len(chosen) > 0 {
					all = append(all, ranking{framework, mode, subset, chosen, evaluate.Standings(chosen)})
				}
			}
		}
	}
	return all
}
