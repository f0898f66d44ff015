package format

import (
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/text/wording"
)

// readEdgeList reads two names a row.
func (b *graphBuilder) readEdgeList(t *table, options NetworkOptions) error {
	from, to := 0, 1
	header := edgeHeader(t, options.Header)
	if i, j, named := endColumns(header); named {
		from, to = i, j
	}
	if c := options.Columns; c != nil {
		if len(c) != 2 || min(c[0], c[1]) < 1 || c[0] == c[1] {
			return &OptionError{"columns", "must be two different column numbers, such as [1, 3]"}
		}
		from, to = c[0]-1, c[1]-1
	} else if err := checkEndColumns(t, header, from, to); err != nil {
		return err
	}
	if header != nil && (from != 0 || to != 1) {
		t.noticef("took the names from columns %d and %d; set columns to choose others", from+1, to+1)
	}
	weighted := majorityColumn(t.sample, isNumber) == 2
	firstLine, extra := 0, 0
	for r, ok := t.next(); ok; r, ok = t.next() {
		if err := checkEdgeRow(t, r, max(from, to)+1, len(header), weighted); err != nil {
			return err
		}
		if err := b.addEdge(r.line, r.cell(from), r.cell(to)); err != nil {
			return err
		}
		if rest := r.cells[max(from, to)+1:]; slices.ContainsFunc(rest, isNumber) {
			b.weights++
		} else if len(rest) > 0 {
			extra++
		}
		if firstLine == 0 {
			firstLine = r.line
		}
	}
	if extra > 0 {
		b.noticef("ignored further columns in %s", wording.Count(extra, "row"))
	}
	if err := t.checkComments(b.nodes.has); err != nil {
		return err
	}
	if t.header != nil && options.Header == nil {
		return b.reviewHeader(t, header[min(from, len(header)-1)], header[min(to, len(header)-1)])
	}
	if header == nil && options.Header == nil && b.firstEdgeStandsAlone() {
		return b.judgeLoneFirstEdge(firstLine)
	}
	return nil
}

// checkEdgeRow takes the number of columns that the names need and that the
// header has, and whether the third column holds weights.
func checkEdgeRow(t *table, r row, needed, headings int, weighted bool) error {
	if len(r.cells) < needed {
		return t.Errorf(r.line, "an edge needs %d columns but %.60q has %d; complete or remove the row, and use one delimiter throughout",
			needed, strings.Join(r.cells, " "), len(r.cells))
	}
	width := max(t.width, headings)
	if t.delimiter == '\t' || len(r.cells) <= width {
		return nil
	}
	// A cell too many may be half of a name, as in ARG5,6 or "heat shock".
	surplus := r.cells[width]
	switch {
	case strings.HasPrefix(surplus, "#"), strings.HasPrefix(r.cell(2), "{"):
	case t.delimiter != ',' && isNumber(r.cell(2)):
	case width == 2, headings > 0, weighted:
		return t.Errorf(r.line, "%.80q has %d columns where most rows have %d; put a name that holds the delimiter in quotes, or separate the columns with tabs",
			strings.Join(r.cells, string(rune(t.delimiter))), len(r.cells), width)
	}
	return nil
}

// checkEndColumns refuses tables whose first columns cannot both be nodes:
// row numbers, fractions or an adjacency matrix.
func checkEndColumns(t *table, header []string, from, to int) error {
	const enoughRows = 3
	if len(t.sample) < enoughRows {
		return nil
	}
	numbered := t.width > 2 && all(t.sample, func(r row) bool { return isNumber(r.cell(from)) && !isNumber(r.cell(to)) && !isNumber(r.cell(to+1)) })
	binary := func(cell string) bool { value, ok := parseNumber(cell); return ok && (value == 0 || value == 1) }
	matrix := t.width > 2 && len(t.sample) >= min(t.width-1, sampleLines/2) && all(t.sample[1:], func(r row) bool { return all(r.cells[1:], binary) })
	measured := all(t.sample, func(r row) bool { return !isNumber(r.cell(from)) && isNumber(r.cell(to)) })
	if _, _, named := endColumns(header); !named && (numbered || matrix || measured) {
		return t.Errorf(t.sample[1].line, "the first two columns (%.40q, %.40q) do not look like two node names; give two names a row, not a matrix, or say where they are with columns = [2, 3] in set.toml",
			t.sample[1].cell(from), t.sample[1].cell(to))
	}
	return nil
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}
