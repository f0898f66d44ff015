// Package format reads users' networks, annotations, sequence hits and
// alignments as they come. Where a file could mean two things it asks, or says
// in a notice what it took the file to mean; it never guesses silently.
package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nabench/nabench/internal/textfile"
)

const (
	// sampleLines is how much of a file decides its layout.
	sampleLines = 1000
	// maxTitleRows is how far down a header may stand.
	maxTitleRows = 10
	// maxPreamble is how many comments above a table are looked at.
	maxPreamble = 50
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
	// titled says that rows were skipped as a title.
	titled bool
	// inBody says that a row of the full width has passed.
	inBody bool
	// onComment, if set, sees each comment that next passes.
	onComment func(textfile.Line)
	// commentStarts holds the first cells of comments, which may be names.
	commentStarts []row
	notices       []string
	cells         []string
}

// newTable detects the delimiter if d is 0.
func newTable(r *textfile.Reader, d delimiter) *table {
	t := &table{Reader: r, delimiter: d}
	var comments []textfile.Line
	for head := r.Peek(1); len(head) > 0 && !isData(head[0].Text); head = r.Peek(1) {
		line, _ := r.Next()
		if declared := declaredDelimiter.FindStringSubmatch(line.Text); declared != nil && d == 0 {
			t.delimiter = delimiter(declared[1][0])
		} else if isComment(line.Text) {
			comments = append(comments[max(0, len(comments)-maxPreamble):], line)
		}
	}
	t.measure()
	for _, line := range comments {
		t.noteComment(line)
	}
	// Comments below a title still belong to the preamble.
	inTitle := true
	trial := &table{Reader: r.Lookahead(sampleLines), delimiter: t.delimiter, width: t.width, onComment: func(line textfile.Line) {
		if inTitle {
			comments = append(comments, line)
		}
	}}
	for next, ok := trial.next(); ok; next, ok = trial.next() {
		t.sample = append(t.sample, row{next.line, slices.Clone(next.cells)})
		inTitle = inTitle && len(next.cells) != t.width && len(t.sample) < maxTitleRows
	}
	for _, line := range comments {
		cells, _ := t.delimiter.split(nil, line.Text)
		if cells[0] = strings.TrimLeft(cells[0], "#!%/ "); cells[0] == "" && t.delimiter == ' ' {
			cells = cells[1:]
		}
		t.preamble = append(t.preamble, row{line.Number, cells})
	}
	return t
}

// measure settles the delimiter and the width from the first lines.
func (t *table) measure() {
	var lines []string
	for _, line := range t.Peek(sampleLines) {
		if isData(line.Text) {
			lines = append(lines, line.Text)
		}
	}
	if t.delimiter == 0 {
		t.delimiter = detectDelimiter(lines)
	}
	widths := map[int]int{}
	for _, line := range lines {
		t.cells, _ = t.delimiter.split(t.cells[:0], line)
		if widths[len(t.cells)]++; widths[len(t.cells)] >= widths[t.width] {
			t.width = len(t.cells)
		}
	}
}

// next returns the next row, whose cells are valid until the next call. Once
// it reports false, check Err.
func (t *table) next() (row, bool) {
	for line, ok := t.Next(); ok; line, ok = t.Next() {
		if !isData(line.Text) {
			if isComment(line.Text) {
				t.noteComment(line)
			}
			continue
		}
		var open bool
		if t.cells, open = t.delimiter.split(t.cells[:0], line.Text); open {
			t.joinBrokenCell(line.Text)
		}
		if len(t.cells) == 1 && t.delimiter == '\t' && t.width > 1 && t.inBody {
			// Someone typed a row with spaces.
			if typed, _ := delimiter(' ').split(nil, line.Text); len(typed) == t.width && !strings.Contains(line.Text, "\t") {
				t.cells = typed
			}
		}
		t.inBody = t.inBody || len(t.cells) == t.width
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

func (t *table) noticef(format string, args ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, args...))
}
