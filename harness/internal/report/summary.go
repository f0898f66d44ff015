package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/report/analysis"
	"github.com/nabench/nabench/harness/internal/report/page"
	"github.com/nabench/nabench/harness/internal/report/table"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

func (b *builder) scope() string {
	return fmt.Sprintf("%s, %s, %s in %s, %s, preset %s, seed %d.",
		wording.Count(len(b.Plan.Methods), "method"), wording.Count(len(b.Sets), "set"), wording.Count(len(b.Survey.Records), "run"),
		list(each(b.Plan.Modes, func(m aligner.Mode) string { return string(m) })), wording.Count(b.Plan.Repeats, "repeat"), b.Plan.Preset, b.Plan.Seed)
}

func (b *builder) summary() page.Section {
	var findings page.Block
	for _, r := range b.overall {
		lead, text := b.verdict(r)
		findings.Tiles = append(findings.Tiles, page.Block{
			Heading: fmt.Sprintf("%s, %s: %s", frameworkName(r.Framework), modeName(r.Mode), basis(r)), Lead: lead, Text: text,
		})
	}
	blocks := []page.Block{findings}
	if len(b.overall) == 0 {
		blocks = []page.Block{b.noRanking()}
	} else if !slices.ContainsFunc(b.Subjects, func(s *evaluate.Subject) bool { return s.Framework == evaluate.ME }) {
		blocks = append(blocks, page.Block{Absent: "There is no multiple evaluation (ME); supply a set of three or more networks."})
	}
	if limits := b.limits(); len(limits) > 0 {
		blocks = append(blocks, page.Block{Heading: "What limits this reading", Notes: limits})
	}
	return page.Section{ID: "summary", Short: "Summary", Title: "Who ranks best", Blocks: blocks}
}

func (b *builder) noRanking() page.Block {
	if len(b.Scored) == 0 {
		return page.Block{Absent: "Nothing is ranked, as no alignment is ready; give the run command again to finish the study."}
	}
	return page.Block{Absent: "Nothing is ranked, as no chosen measure applies to these alignments; give --rank-measures some that scores.csv has."}
}

func frameworkName(f evaluate.Framework) string {
	if f == evaluate.PE {
		return "Pairwise evaluation (PE)"
	}
	return "Multiple evaluation (ME)"
}

func modeName(m aligner.Mode) string {
	if m == aligner.Topology {
		return "topology only (T)"
	}
	return "topology and sequence (T+S)"
}

func (b *builder) verdict(r analysis.Ranking) (lead, text string) {
	v := r.Verdict()
	leaders := list(each(v.Leaders, func(s evaluate.Standing) string { return b.entrantName(s.Entrant) }))
	switch v.Outcome {
	case analysis.AllFailed:
		return "Nothing ranks best.", "Every test has only failures; see their causes below."
	case analysis.NoneSignificant:
		return "Nothing ranks best.", "No score is significantly better than chance."
	case analysis.Unopposed:
		return leaders + " is the only entrant.", "Add a method to get a ranking."
	case analysis.Tied:
		lead, text = fmt.Sprintf("%s share the best rank, %.2f.", leaders, v.Leaders[0].MeanRank), "None of them leads."
	case analysis.Significant:
		lead = fmt.Sprintf("%s ranks best, at %.2f.", leaders, v.Leaders[0].MeanRank)
		text = fmt.Sprintf("Its lead over every other entrant is significant (largest p = %s).", show(table.PValue, v.LargestP))
	case analysis.Ahead:
		lead = fmt.Sprintf("%s ranks best, at %.2f.", leaders, v.Leaders[0].MeanRank)
		text = fmt.Sprintf("Its lead is not significant over %s, p = %s", b.entrantName(v.Close[0].Entrant), show(table.PValue, v.Close[0].P1))
		if more := len(v.Close) - 1; more > 0 {
			text += ", nor over " + wording.Count(more, "other")
		}
		text += "."
	}
	if means := r.ByCategory(); len(means) > 1 {
		text += " Mean rank by category, untested: " + strings.Join(each(means, func(c analysis.CategoryRank) string {
			return fmt.Sprintf("%s %.2f", c.Category, c.MeanRank)
		}), ", ") + "."
	}
	return lead, text
}
