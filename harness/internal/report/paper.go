package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/nabench/nabench/harness/internal/report/page"
	"github.com/nabench/nabench/harness/internal/report/published"
	"github.com/nabench/nabench/harness/internal/report/table"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

func (b *builder) paper() page.Section {
	section := page.Section{ID: "paper", Short: "Paper", Title: "Beside the paper's ranks"}
	comparisons := published.Compare(b.Evaluation)
	if len(comparisons) == 0 {
		section.Blocks = []page.Block{{Absent: "To compare, run some of the paper's methods in mode T+S on its sets, which are recognised by the names " +
			list(published.SetNames()) + ". Simulated sets are never compared."}}
		return section
	}
	t := newTable(fileTexts("framework", "mode", "subset"), entrantColumns(), columns{shown("Rank here (sd)", table.AsGiven), shown("In the paper (sd)", table.AsGiven)},
		fileNumbers("mean_rank", "sd", "paper_mean_rank", "paper_sd", "tests", "paper_tests", "entrants", "spearman"), fileTexts("missing_sets", "paper"), fileNumbers("cut_short", "settled_spearman"))
	var tables []page.Block
	for _, c := range comparisons {
		r, first := c.Ranking, len(t.Rows)
		for _, row := range c.Rows {
			addRow(t, cells{string(r.Framework), string(r.Mode), string(r.Subset)}, b.entrantCells(row.Entrant),
				cells{withSD(2, row.MeanRank, row.SD) + mark(row.Standing), withSD(2, row.PaperRank, row.PaperSD)}, numbers(row.MeanRank, row.SD, row.PaperRank, row.PaperSD),
				counts(row.Tests, c.PaperTests, len(r.Standings)), numbers(c.Spearman), cells{strings.Join(c.MissingSets, "+"), published.Credit}, numbers(row.CutShort, c.SettledSpearman))
		}
		text := noCorrelation(c)
		if !math.IsNaN(c.Spearman) {
			text = "Spearman's correlation is " + correlation(c) + "."
		}
		text += fmt.Sprintf(" Ranks are among %d in %s here, and among 12 in %d tests in the paper.", len(r.Standings), wording.Count(len(r.Tests), "test"), c.PaperTests)
		text = strings.Join(append([]string{text}, b.cutShortNote(r.Standings...)...), " ")
		tables = append(tables, page.Block{Heading: rankingName(r) + ", " + subsetName(r.Subset), Text: text, Table: rowsFrom(t, first)})
	}
	section.Blocks = []page.Block{
		{Text: "The published ranks are from the supplement of " + published.Credit + ". Ranks here are taken again on the paper's sets, measures and methods alone. The paper's counts of pairs and tests are inferred from its tables."},
		{Heading: "What differs", Notes: b.paperDifferences()},
		{Tiles: tables}, {Files: []string{b.addCSV("paper_comparison", t)}},
	}
	return section
}

func (b *builder) paperDifferences() (n notes) {
	for _, text := range published.DataDifferences(b.Evaluation) {
		n.add("Data", text)
	}
	n.add("Annotations and sequences", "The paper used GO annotations of January 2016 and BLAST E-values. nabench cannot tell whether this study's are the same.")
	for _, text := range published.MethodDifferences(b.Evaluation) {
		n.add("Methods", text)
	}
	b.engineLimits(&n)
	b.parameterLimits(&n)
	b.failureLimits(&n)
	if len(b.Survey.Remaining) > 0 {
		n.add("Incomplete", wording.Count(len(b.Survey.Remaining), "run")+" still to do.")
	}
	if b.Plan.Draws != published.Draws {
		n.add("Significance", fmt.Sprintf("P-values rest on %s here, and on %d in the paper.", wording.Count(b.Plan.Draws, "random alignment"), published.Draws))
	}
	n.add("Procedure", "Runs here are blinded to node names, and some definitions of measures are inferred; see docs/measures.md.")
	return n
}
