package graphfile

import (
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

// shortHeadings are pairs that are headers only if no node is so named.
var shortHeadings = []string{"v1 v2", "x1 x2", "p1 p2", "u v", "x y", "i j"}

// findEdgeHeader skips an edge list's title and header.
func findEdgeHeader(t *tabular.Table, declared *bool) {
	if declared != nil && !*declared {
		return
	}
	t.FindGivenHeader()
	t.FindFrameHeader()
	// Only rows that are no edges may be passed over as a title.
	for _, r := range t.Top() {
		if t.Header == nil && isEdgeHeader(t, r) {
			t.TakeHeader(r)
		}
		if t.Header != nil || len(r.Cells) >= 2 && t.Recurs(r.Cells) {
			break
		}
	}
	t.SkipTitleAbove(func(r tabular.Row) bool {
		return !t.IsTitle(r) || declared != nil && len(r.Cells) >= 2 && len(r.Cells) == t.Width
	})
	if len(t.Sample) > 0 && (declared != nil || t.HeadsNumbers() || numbersColumns(t.Sample)) {
		t.TakeHeader(t.Sample[0])
	}
	for _, comment := range slices.Backward(t.Preamble) {
		if t.Header == nil && tabular.HasEnds(comment.Cells) && len(comment.Cells) == t.Width {
			t.SetHeader(comment.Cells)
		}
	}
}

// numbersColumns reports whether the first row is 0, 1, … above words.
func numbersColumns(rows []tabular.Row) bool {
	return len(rows) > 2 && len(rows[0].Cells) > 1 && tabular.CountsFromZero(rows[0].Cells) &&
		!slices.ContainsFunc(rows[1:], func(r tabular.Row) bool { return tabular.IsNumber(r.Cell(0)) || tabular.IsNumber(r.Cell(1)) })
}

func isEdgeHeader(t *tabular.Table, r tabular.Row) bool {
	if len(r.Cells) < 2 || t.Delimiter == ' ' && len(r.Cells) > 2*t.Width {
		return false
	}
	from, to, named := tabular.EndColumns(r.Cells)
	if !named {
		from, to = 0, 1
	} else if t.Delimiter == ' ' && len(r.Cells) > t.Width {
		return false // a sentence with "from" and "to"
	}
	first, second := tabular.HeadingKey(r.Cells[from]), tabular.HeadingKey(r.Cells[to])
	if tabular.PlainHeading.MatchString(first) && tabular.PlainHeading.MatchString(second) && (named || !t.Recurs(r.Cells)) {
		return true
	}
	if !slices.Contains(shortHeadings, first+" "+second) && (!tabular.EndHeading.MatchString(first) || !tabular.EndHeading.MatchString(second)) {
		return false
	}
	// Among names such as node3 and node4, "node1 node2" is an edge.
	stem := strings.TrimRight(first, "ab12")
	return len(t.Sample) > 1 && !slices.ContainsFunc(t.Sample, func(other tabular.Row) bool {
		alike := func(cell string) bool {
			suffix, found := strings.CutPrefix(tabular.HeadingKey(cell), stem)
			return found && (len(suffix) <= 1 || tabular.IsNumber(suffix)) || cell == r.Cells[to] || len(first) == 1 && len(cell) == 1 && !tabular.IsNumber(cell)
		}
		return !slices.Equal(other.Cells, r.Cells) && (alike(other.Cell(from)) || alike(other.Cell(to)))
	})
}
