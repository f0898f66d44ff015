package graphfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// readEdgeList reads two names a row.
func (b *builder) readEdgeList(t *tabular.Table) error {
	findEdgeHeader(t, b.options.Header)
	ends, err := t.Choose(0, endRoles(t)...)
	if err != nil {
		return err
	}
	from, to := ends[0], ends[1]
	needed, extra := max(from, to)+1, 0
	weighted := t.FirstHolding(tabular.IsNumber) == 2
	// Reading uses up the evidence.
	further, first := furtherCells(t, needed), t.Sample[:min(len(t.Sample), 1)]
	read := func(r tabular.Row) error {
		if err := checkEdgeRow(t, r, needed, weighted); err != nil {
			return err
		}
		err := b.addEdge(r.Cell(from), r.Cell(to))
		if rest := r.Cells[needed:]; err == nil && slices.ContainsFunc(rest, tabular.IsNumber) {
			b.weights++
		} else if err == nil && len(rest) > 0 {
			extra++
		}
		return err
	}
	if b.options.Header == nil {
		err = t.EachBelowSizes(&b.nodes, read)
	} else {
		err = t.Each(read)
	}
	if err != nil {
		return err
	}
	if extra > 0 {
		b.Notef("ignored further columns in %s", wording.Count(extra, "row"))
	}
	if b.options.Columns == "" && b.options.Format == "" && further.couldBePartners(&b.nodes) {
		b.Warnf(`the cells after column %d were ignored, but could be further partners; set format = "adjacency" if they are, or columns = [%d, %d] if not`, needed, from+1, to+1)
	}
	switch err := t.CheckComments(b.nodes.Has); {
	case err != nil || b.options.Header != nil || len(first) == 0 && t.Header == nil:
		return err
	case t.Header != nil:
		header := tabular.Row{Cells: t.Header}
		return b.reviewHeader(t, header.Cell(from), header.Cell(to))
	}
	return b.reviewFirstEdge(t, first[0].Line, first[0].Cell(from), first[0].Cell(to))
}

// endRoles looks for two columns that share names, as the ends of edges do.
func endRoles(t *tabular.Table) []tabular.Role {
	from, to, headed := tabular.EndColumns(t.Header)
	if !headed {
		from = t.FirstColumn(2)
		to = from + 1
	}
	a, b := t.Column(from), t.Column(to)
	// Words that share nothing may be the two sides of a bipartite network. They
	// give way only to other words, and only if one side is a few categories, or
	// if the first is just a key of the second.
	const fewCategories = 20
	words, fewest := !a.Numeric && !b.Numeric && !a.Doubtful() && !b.Doubtful(), min(len(a.Values), len(b.Values))
	keyed := words && distinctPairs(a, b) <= len(a.Values)
	share := func(c, other *tabular.Column) bool {
		rival := (c != a || other != b) && (c != b || other != a)
		richer := fewest <= fewCategories && min(len(c.Values), len(other.Values)) > fewest
		if c == other || rival && words && (c.Numeric || !keyed && !richer) {
			return false
		}
		// A rival must also be unlike a copy, or two lists of categories.
		return c.Numeric == other.Numeric && c.Overlap(other) >= 0.05 && (!rival || 4*distinctPairs(c, other) > len(c.Cells))
	}
	support := func(holds bool) float64 {
		if holds {
			return 1
		}
		return 0
	}
	return []tabular.Role{{
		Name: "the first name", Expected: from, Names: true,
		Support: func(c *tabular.Column, _ []*tabular.Column) float64 {
			return support(slices.ContainsFunc(t.Columns(), func(other *tabular.Column) bool { return !other.Doubtful() && share(c, other) }))
		},
	}, {
		Name: "the second name", Expected: to, Names: true,
		Support: func(c *tabular.Column, before []*tabular.Column) float64 { return support(share(c, before[0])) },
		Unfit: func(c *tabular.Column, before []*tabular.Column) string {
			if headed && c == b && before[0] == a {
				return ""
			}
			return unlikeNames(t, before[0], c)
		},
	}}
}

// distinctPairs counts the edges that two columns would give.
func distinctPairs(a, b *tabular.Column) int {
	pairs := map[[2]string]bool{}
	for i, cell := range a.Cells {
		if other := b.Cells[i]; cell != other && cell != "" && other != "" {
			pairs[[2]string{cell, other}] = true
		}
	}
	return len(pairs)
}

// unlikeNames says why two columns cannot both hold nodes, or returns "".
func unlikeNames(t *tabular.Table, first, second *tabular.Column) string {
	const enoughRows = 3
	numbers := func(c *tabular.Column) bool { return tabular.All(c.Filled, tabular.IsNumber) }
	words := func(c *tabular.Column) bool { return !slices.ContainsFunc(c.Filled, tabular.IsNumber) }
	switch {
	case len(second.Filled) < enoughRows || len(first.Filled) < enoughRows:
	case t.Width > 2 && len(t.Sample) >= min(t.Width-1, enoughRows) && tabular.All(t.Sample[1:], func(r tabular.Row) bool { return tabular.All(r.Cells[1:], isBinary) }):
		return "and those after it hold zeros and ones, but not as the square matrix of a network does"
	case tabular.Share(second.Filled, func(cell string) bool { return strings.HasPrefix(cell, "{") || strings.HasPrefix(cell, "['") }) > 0.25:
		return "holds lists or attributes in brackets"
	case words(first) && numbers(second):
		return fmt.Sprintf("holds numbers, unlike %s", first)
	case numbers(first) && words(second) && t.Width > 2 && (first.Index > 0 || first.Doubtful() || !t.Column(second.Index+1).Numeric):
		return fmt.Sprintf("holds words, unlike %s", first)
	}
	return ""
}

// checkEdgeRow takes the number of columns that the names need, and whether the
// third column holds weights.
func checkEdgeRow(t *tabular.Table, r tabular.Row, needed int, weighted bool) error {
	if len(r.Cells) < needed {
		return fmt.Errorf("an edge needs %d columns but %.60q has %d; complete or remove the row, and use one delimiter throughout",
			needed, strings.Join(r.Cells, " "), len(r.Cells))
	}
	width := max(t.Width, len(t.Header))
	if t.Delimiter == '\t' || len(r.Cells) <= width {
		return nil
	}
	// A cell too many may be half of a name, as in ARG5,6 or "heat shock".
	surplus := r.Cells[width]
	switch {
	case strings.HasPrefix(surplus, "#"), strings.HasPrefix(r.Cell(2), "{"):
	case t.Delimiter != ',' && tabular.IsNumber(r.Cell(2)):
	case width == 2, t.Header != nil, weighted:
		return fmt.Errorf(`%.80q has %d columns where most rows have %d; put a name that holds the delimiter in quotes, separate the columns with tabs, or set format = "adjacency" for lists of partners`,
			strings.Join(r.Cells, string(rune(t.Delimiter))), len(r.Cells), width)
	}
	return nil
}
