// Package format reads users' networks, annotations, sequence hits and
// alignments as they come. Where a file could mean two things it asks, or says
// in a notice what it took the file to mean; it never guesses silently.
package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/textfile"
)

const (
	// sampleLines is how much of a file decides its layout.
	sampleLines = 1000
	// maxTitleRows is how far down a header may stand.
	maxTitleRows = 10
	// maxCellLines is how many line breaks a quoted cell may hold.
	maxCellLines = 20
)

// A row is a line of a table that is not blank.
type row struct {
	line  int
	cells []string
}

// cell returns "" for a column that the row lacks.
func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// A table streams the rows of delimited text.
type table struct {
	*textfile.Reader
	delimiter delimiter
	// sample holds the first rows; next still returns them.
	sample []row
	// preamble holds the comments above the first row, without their marks.
	preamble []row
	// width is the commonest number of cells in the sample.
	width int
	// header is skipped wherever it recurs, as it does in joined files.
	header []string
	// onComment, if set, sees each comment that next passes.
	onComment func(textfile.Line)
	notices   []string
	cells     []string
}

// newTable detects the delimiter if d is 0.
func newTable(r *textfile.Reader, d delimiter) *table {
	t := &table{Reader: r, delimiter: d}
	var comments []textfile.Line
	for head := r.Peek(1); len(head) > 0 && !isData(head[0].Text); head = r.Peek(1) {
		line, _ := r.Next()
		if declared, found := strings.CutPrefix(line.Text, "sep="); found && d == 0 && len(declared) == 1 {
			t.delimiter = delimiter(declared[0])
		} else if isComment(line.Text) {
			comments = append(comments[max(0, len(comments)-sampleLines):], line)
		}
	}
	lines := slices.DeleteFunc(slices.Clone(r.Peek(sampleLines)), func(l textfile.Line) bool { return !isData(l.Text) })
	if t.delimiter == 0 {
		texts := make([]string, len(lines))
		for i, line := range lines {
			texts[i] = line.Text
		}
		t.delimiter = detectDelimiter(texts)
	}
	for _, line := range comments {
		cells, _ := t.delimiter.split(nil, line.Text)
		if len(cells) > 0 {
			if cells[0] = strings.TrimLeft(cells[0], "#!%/ "); cells[0] == "" {
				cells = cells[1:]
			}
		}
		t.preamble = append(t.preamble, row{line.Number, cells})
	}
	widths := map[int]int{}
	for _, line := range lines {
		if cells, _ := t.delimiter.split(nil, line.Text); len(cells) > 0 {
			t.sample = append(t.sample, row{line.Number, cells})
			if widths[len(cells)]++; widths[len(cells)] >= widths[t.width] {
				t.width = len(cells)
			}
		}
	}
	return t
}

func isComment(line string) bool {
	line = strings.TrimLeft(line, " ")
	// A spreadsheet quotes a comment that holds the delimiter.
	if quoted, found := strings.CutPrefix(line, `"`); found {
		return strings.HasPrefix(quoted, "# ") || strings.HasPrefix(quoted, "!")
	}
	if strings.HasPrefix(line, "#N/A") {
		return false
	}
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "!") || strings.HasPrefix(line, "% ") || strings.HasPrefix(line, "//")
}

func isData(line string) bool {
	if isComment(line) || strings.HasPrefix(line, "sep=") {
		return false
	}
	return trim(strings.Trim(line, ",;\t \"")) != ""
}

// next returns the next row, whose cells are valid until the next call. Once
// it reports false, check Err.
func (t *table) next() (row, bool) {
	for line, ok := t.Next(); ok; line, ok = t.Next() {
		if !isData(line.Text) {
			if t.onComment != nil && isComment(line.Text) {
				t.onComment(line)
			}
			continue
		}
		var open bool
		if t.cells, open = t.delimiter.split(t.cells[:0], line.Text); open {
			t.joinBrokenCell(line.Text)
		}
		if len(t.cells) == 1 && t.delimiter == '\t' && t.width > 1 {
			// Someone typed a row with spaces.
			if typed, _ := delimiter(' ').split(nil, line.Text); len(typed) == t.width && !strings.Contains(line.Text, "\t") {
				t.cells = typed
			}
		}
		if len(t.cells) > 0 && !slices.Equal(t.cells, t.header) {
			return row{line.Number, t.cells}, true
		}
	}
	return row{}, false
}

// joinBrokenCell completes a quoted cell that holds line breaks. It stops at
// anything that looks like a row, so a stray quote swallows no data.
func (t *table) joinBrokenCell(text string) {
	for i, line := range t.Peek(maxCellLines) {
		if own, _ := t.delimiter.split(nil, line.Text); len(own) >= max(t.width, 2) {
			return
		}
		text += "\n" + line.Text
		if cells, open := t.delimiter.split(nil, text); !open {
			for range i + 1 {
				t.Next()
			}
			t.cells = cells
			return
		}
	}
}

// findHeader looks for a row that isHeader accepts among the first rows and
// then in the comments above them, and skips past it. It returns nil if there
// is none.
func (t *table) findHeader(isHeader func(cells []string) bool) []string {
	for i, r := range t.sample[:min(len(t.sample), maxTitleRows)] {
		if isHeader(r.cells) {
			t.skipTitle(i)
			t.skipRows(1)
			t.header = r.cells
			return t.alignHeader(r.cells)
		}
	}
	for _, r := range slices.Backward(t.preamble) {
		if len(r.cells) >= t.width && isHeader(r.cells) {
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
	t.skipRows(rows)
}

func (t *table) skipRows(rows int) {
	for _, r := range t.sample[:rows] {
		for line, ok := t.Next(); ok && line.Number < r.line; {
			line, ok = t.Next()
		}
	}
	t.sample = t.sample[rows:]
}

func (t *table) noticef(format string, args ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, args...))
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
