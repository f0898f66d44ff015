package format

import (
	"regexp"
	"strings"

	"github.com/nabench/nabench/internal/textfile"
)

// declaredDelimiter matches the first line that Excel obeys.
var declaredDelimiter = regexp.MustCompile(`^sep=([,;|\t ])$`)

var emptyCells = regexp.MustCompile(`^([,;\t ]+("")?)*$`)

func isComment(line string) bool {
	line = strings.TrimLeft(line, " ")
	// A spreadsheet quotes a comment that holds the delimiter.
	if strings.HasPrefix(line, `"#`) || strings.HasPrefix(line, `"!`) {
		return strings.HasPrefix(line, `"# `) || emptyCells.MatchString(line[closingQuote(line)+1:])
	}
	if strings.HasPrefix(line, "#") && spreadsheetError.MatchString(line) {
		return false
	}
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "!") || strings.HasPrefix(line, "% ") || strings.HasPrefix(line, "//")
}

// quotedDelimiter matches the start of a row such as ",",";".
var quotedDelimiter = regexp.MustCompile(`^ *"[,;]`)

func isData(line string) bool {
	if isComment(line) || len(line) == len("sep=;") && declaredDelimiter.MatchString(line) {
		return false
	}
	return trim(strings.Trim(line, ",;\t \"")) != "" || strings.Contains(line, `"""`) || quotedDelimiter.MatchString(line)
}

func (t *table) noteComment(line textfile.Line) {
	if t.onComment != nil {
		t.onComment(line)
	}
	if first, _, _ := t.delimiter.cut(trim(line.Text)); len(t.commentStarts) < sampleLines && len(first) <= maxNameBytes {
		t.commentStarts = append(t.commentStarts, row{line.Number, []string{strings.Clone(trim(first))}})
	}
}

// checkComments refuses a comment that starts with a name, such as #7, since
// it is probably a row.
func (t *table) checkComments(isName func(string) bool) error {
	for _, r := range t.commentStarts {
		if isName(r.cells[0]) {
			return t.Errorf(r.line, "the line reads as a comment but starts with the name %q; put the name in quotes, or start the line with \"# \" if it is a comment", r.cells[0])
		}
	}
	return nil
}
