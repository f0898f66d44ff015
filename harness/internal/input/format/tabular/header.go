package tabular

import (
	"slices"
	"strconv"
	"strings"
)

// FindHeader looks for a row that isHeader accepts among the first rows and
// then in the comments above them, and skips past it. It returns Header, and
// looks for none if the table has one.
func (t *Table) FindHeader(isHeader func(cells []string) bool) []string {
	if t.Header != nil {
		return t.Header
	}
	for i, r := range t.Top() {
		if isHeader(r.Cells) {
			t.skipTitle(i)
			t.skipRows(1)
			if t.Header = r.Cells; !t.options.OneHeader {
				t.headerRow = r.Cells
				t.Sample = slices.DeleteFunc(t.Sample, func(again Row) bool { return slices.Equal(again.Cells, r.Cells) })
			}
			// R heads no column of row numbers.
			if len(r.Cells) == t.Width-1 && numbersRows(t.Sample) {
				t.Header = append([]string{""}, r.Cells...)
			}
			return t.Header
		}
	}
	for _, r := range slices.Backward(t.Preamble) {
		if len(r.Cells) >= t.Width && isHeader(r.Cells) {
			t.SkipTitleAbove(func(below Row) bool { return below.Line > r.Line })
			t.headerRow = r.Cells
			t.SetHeader(r.Cells)
			return t.Header
		}
	}
	return nil
}

// SetHeader takes headings that a comment gives.
func (t *Table) SetHeader(headings []string) {
	t.Header, t.HeaderInComment, t.columns = headings, true, nil
}

// TakeHeader makes a row at the top the header.
func (t *Table) TakeHeader(r Row) {
	t.FindHeader(func(cells []string) bool { return slices.Equal(cells, r.Cells) })
}

// FindGivenHeader takes the row that has the headings of the user's columns.
func (t *Table) FindGivenHeader() {
	if headings := slices.DeleteFunc(t.GivenColumns(), IsWhole); len(headings) > 0 {
		t.FindHeader(func(cells []string) bool {
			return All(headings, func(heading string) bool { return headedBy(cells, heading) >= 0 })
		})
	}
}

// FindFrameHeader takes the header that R and pandas put above a table with row
// numbers, whatever its words.
func (t *Table) FindFrameHeader() {
	for i, r := range t.Top() {
		short := len(r.Cells) == t.Width-1 && t.Width > 2 && !slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.Contains(cell, " ") }) &&
			(!slices.ContainsFunc(r.Cells, IsNumber) || CountsFromZero(r.Cells) && t.Cell(i+1, 0) == "0")
		if (short || len(r.Cells) >= t.Width && r.Cells[0] == "") && i+2 < len(t.Sample) && numbersRows(t.Sample[i+1:]) {
			t.TakeHeader(r)
		}
		if t.Header != nil || len(r.Cells) == t.Width {
			return
		}
	}
}

// Cell returns a cell of the sample, or "".
func (t *Table) Cell(row, column int) string {
	if row >= len(t.Sample) {
		return ""
	}
	return t.Sample[row].Cell(column)
}

// numbersRows reports whether each row starts with a whole number of its own.
func numbersRows(rows []Row) bool {
	seen := map[string]bool{}
	return All(rows, func(r Row) bool {
		repeated := seen[r.Cells[0]]
		seen[r.Cells[0]] = true
		return !repeated && IsWhole(r.Cells[0])
	})
}

// CountsFromZero reports whether the cells are 0, 1, 2 and so on, as pandas
// heads columns without names.
func CountsFromZero(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// FirstColumn returns 1 if the table has row numbers under no heading and
// enough columns beside them, and otherwise 0.
func (t *Table) FirstColumn(needed int) int {
	if len(t.Header) > needed && t.Header[0] == "" && numbersRows(t.Sample) {
		return 1
	}
	return 0
}

// SkipTitleAbove skips the first rows if they come before one that isRow
// accepts and the table has no header.
func (t *Table) SkipTitleAbove(isRow func(Row) bool) {
	if t.Header == nil {
		t.skipTitle(max(0, slices.IndexFunc(t.Top(), isRow)))
	}
}

func (t *Table) skipTitle(rows int) {
	for _, r := range t.Sample[:rows] {
		t.Notef("line %d (%.60q) was skipped as a title", r.Line, strings.Join(r.Cells, " "))
	}
	t.Titled = t.Titled || rows > 0
	t.skipRows(rows)
}

func (t *Table) skipRows(rows int) {
	for range rows {
		t.next()
		t.ahead, t.columns = nil, nil
	}
	t.Sample = t.Sample[rows:]
}

// Recurs reports whether one of a row's first two cells is also among those of
// a different row.
func (t *Table) Recurs(cells []string) bool {
	ends := cells[:min(len(cells), 2)]
	return slices.ContainsFunc(t.Sample, func(other Row) bool {
		return !slices.Equal(other.Cells, cells) && (slices.Contains(ends, other.Cell(0)) || slices.Contains(ends, other.Cell(1)))
	})
}

// IsTitle reports whether a leading row is shaped unlike the table below it.
func (t *Table) IsTitle(r Row) bool {
	switch {
	case len(r.Cells) == 1 && t.Width > 1 && IsWhole(r.Cells[0]): // a count of nodes or rows
		return true
	case t.Recurs(r.Cells):
		return false
	case len(r.Cells) == 1:
		words := strings.Fields(r.Cells[0])
		return len(words) != t.Width || t.Delimiter != '\t' || !t.Recurs(words)
	case t.Delimiter == ' ':
		return len(r.Cells) != t.Width && !IsNumber(r.Cell(2)) && (len(r.Cells) > 2 || !All(r.Cells, IsNumber))
	}
	// A title may hold the delimiter, but has spaces where names have none.
	spaced := 0
	for _, other := range t.Sample {
		if strings.Contains(other.Cell(0)+other.Cell(1), " ") {
			spaced++
		}
	}
	return strings.Count(r.Cells[0]+r.Cells[1], " ") > 1 && spaced <= maxTitleRows && 2*spaced < len(t.Sample)
}

// HeadsNumbers reports whether the first row has only words, one of them above
// a column of numbers.
func (t *Table) HeadsNumbers() bool {
	if len(t.Sample) < 2 {
		return false
	}
	first, rest := t.Sample[0], t.Sample[1:]
	if slices.ContainsFunc(first.Cells, IsNumber) || slices.ContainsFunc(rest, func(r Row) bool {
		return !slices.Equal(r.Cells, first.Cells) && (slices.Contains(r.Cells, first.Cell(0)) || slices.Contains(r.Cells, first.Cell(1)))
	}) {
		return false
	}
	for column, heading := range first.Cells {
		if !IsMissing(heading) && All(rest, func(r Row) bool { return IsNumber(r.Cell(column)) || r.Cell(column) == heading }) {
			return true
		}
	}
	return false
}
