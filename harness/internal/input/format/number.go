package format

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/nabench/nabench/internal/textfile"
)

// parseNumber accepts a decimal point or a decimal comma.
func parseNumber(text string) (float64, bool) {
	if strings.HasPrefix(text, "e-") { // old BLAST's way to write 1e-…
		text = "1" + text
	}
	if strings.ContainsAny(text, "xX_") {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(strings.Replace(text, ",", ".", 1), "−", "-"), 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

func isNumber(text string) bool {
	_, ok := parseNumber(text)
	return ok
}

var maybeThousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)

// A numberReader reads the numbers of one column, and makes sure that their
// commas are decimal commas and not separators of thousands.
type numberReader struct {
	file *textfile.Reader
	// The first number of each spelling.
	point, comma, unclear textfile.Line
}

func (n *numberReader) read(r row, column int, what string) (float64, error) {
	text := r.cell(column)
	value, ok := parseNumber(text)
	if !ok {
		return 0, n.file.Errorf(r.line, "column %d should be %s but holds %.40q; write a plain number such as 0.05 or 1e-20", column+1, what, text)
	}
	var first *textfile.Line
	switch {
	case strings.Contains(text, "."):
		first = &n.point
	case !strings.Contains(text, ","):
		return value, nil
	case maybeThousands.MatchString(text):
		first = &n.unclear
	default:
		first = &n.comma
	}
	if first.Number == 0 {
		*first = textfile.Line{Number: r.line, Text: text}
	}
	return value, nil
}

// finish reports numbers that the column as a whole leaves in doubt.
func (n *numberReader) finish() error {
	const remedy = "write all numbers with a decimal point and no separator of thousands"
	switch {
	case n.unclear.Number > 0 && n.comma.Number == 0:
		return n.file.Errorf(n.unclear.Number, "the comma in %q could mark decimals or thousands; %s", n.unclear.Text, remedy)
	case n.point.Number > 0 && n.comma.Number > 0:
		other := fmt.Sprintf("%q on line %d", n.point.Text, n.point.Number)
		return n.file.Errorf(n.comma.Number, "%q has a decimal comma but %s has a point; %s", n.comma.Text, other, remedy)
	}
	return nil
}
