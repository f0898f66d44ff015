package format

import (
	"slices"
	"strconv"
	"strings"
)

// findHeader looks for a row that isHeader accepts among the first rows and
// then in the comments above them, and skips past it. It returns nil if there
// is none.
func (t *table) findHeader(isHeader func(cells []string) bool) []string {
	for i, r := range t.sample[:min(len(t.sample), maxTitleRows)] {
		if isHeader(r.cells) {
			t.skipTitle(i)
			t.skipRows(1)
			t.header = r.cells
			t.sample = slices.DeleteFunc(t.sample, func(again row) bool { return slices.Equal(again.cells, t.header) })
			return t.alignHeader(r.cells)
		}
	}
	for _, r := range slices.Backward(t.preamble) {
		if len(r.cells) >= t.width && isHeader(r.cells) {
			t.skipTitleAbove(func(below row) bool { return below.line > r.line })
			t.header = r.cells
			return r.cells
		}
	}
	return nil
}

// alignHeader allows for R, which heads no column of row numbers.
func (t *table) alignHeader(header []string) []string {
	if len(header) != t.width-1 {
		return header
	}
	previous := 0
	for _, r := range t.sample {
		number, err := strconv.Atoi(r.cell(0))
		if err != nil || number <= previous {
			return header
		}
		previous = number
	}
	return append([]string{""}, header...)
}

// skipTitleAbove skips the first rows if they come before one that isRow
// accepts.
func (t *table) skipTitleAbove(isRow func(row) bool) {
	t.skipTitle(max(0, slices.IndexFunc(t.sample[:min(len(t.sample), maxTitleRows)], isRow)))
}

func (t *table) skipTitle(rows int) {
	for _, r := range t.sample[:rows] {
		t.noticef("line %d (%.60q) was skipped as a title", r.line, strings.Join(r.cells, " "))
	}
	t.titled = t.titled || rows > 0
	t.skipRows(rows)
}

func (t *table) skipRows(rows int) {
	for range rows {
		t.next()
	}
	t.sample = t.sample[rows:]
}

// columnKey reduces a column's heading to lower-case letters and digits.
func columnKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r > 127 {
			return r
		}
		return -1
	}, strings.ToLower(heading))
}

// findColumn returns the column with the first of these keys that the header
// has, or -1.
func findColumn(header []string, keys ...string) int {
	for _, key := range keys {
		if i := slices.IndexFunc(header, func(heading string) bool { return columnKey(heading) == key }); i >= 0 {
			return i
		}
	}
	return -1
}
