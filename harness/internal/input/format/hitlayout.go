package format

import (
	"math"
	"slices"
	"strings"
)

// A hitLayout gives the column of each fact, or -1.
type hitLayout struct {
	format                        string
	query, subject, eValue, score int
	// width, if not 0, is the number of cells that each row must have.
	width int
	// undecided says that the score column may turn out to hold E-values.
	undecided bool
}

var (
	standardBLASTColumns = strings.Fields("qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore")

	queryHeadings   = strings.Fields("qseqid qaccver qacc queryid queryaccver queryacc query")
	subjectHeadings = strings.Fields("sseqid saccver sacc subjectid subjectaccver subjectacc subject targetid target")
	eValueHeadings  = strings.Fields("evalue evalues expectvalue expect eval")
	scoreHeadings   = strings.Fields("bitscore bitscores bits score similarity")
)

func layoutOf(format string, header []string) hitLayout {
	l := hitLayout{
		format: format,
		query:  findColumn(header, queryHeadings...), subject: findColumn(header, subjectHeadings...),
		eValue: findColumn(header, eValueHeadings...), score: findColumn(header, scoreHeadings...),
	}
	// Next to E-values, BLAST's "score" is the raw score and not in bits.
	if l.eValue >= 0 && l.score >= 0 && !strings.HasPrefix(columnKey(header[l.score]), "bit") {
		l.score = -1
	}
	if l.query < 0 || l.subject < 0 {
		var named bool
		if l.query, l.subject, named = endColumns(header); !named {
			l.query, l.subject = 0, 1
		}
	}
	return l
}

func (l hitLayout) complete() bool {
	values := []int{l.eValue, l.score}
	return max(l.eValue, l.score) >= 0 && !slices.Contains(values, l.query) && !slices.Contains(values, l.subject)
}

// blastFields returns the columns that a comment of format 7 lists, or nil.
func blastFields(comment string) []string {
	_, list, found := strings.Cut(comment, "Fields:")
	if !found {
		return nil
	}
	return strings.Split(list, ",")
}

func isStandardBLASTRow(r row) bool {
	identity, ok := parseNumber(r.cell(2))
	if !ok || identity > 100 || len(r.cells) < len(standardBLASTColumns) {
		return false
	}
	whole := func(cell string) bool { value, ok := parseNumber(cell); return ok && value == math.Trunc(value) }
	return all(r.cells[3:10], whole) && isNumber(r.cells[10]) && isNumber(r.cells[11])
}

// findHitLayout skips the title and header.
func findHitLayout(t *table, options HitOptions) (hitLayout, error) {
	l, err := recogniseHitLayout(t, options.Columns)
	switch {
	case err != nil || options.Value == "":
	case !l.undecided && (options.Value == "evalue" && l.eValue < 0 || options.Value == "score" && l.score < 0):
		err = &OptionError{"value", "contradicts the file's own column names; remove the key, or rename the column"}
	case l.undecided && options.Value == "evalue":
		l.eValue, l.score = l.score, -1
		fallthrough
	default:
		l.undecided = false
	}
	return l, err
}

func recogniseHitLayout(t *table, columns string) (hitLayout, error) {
	hasNumber := func(r row) bool {
		return len(r.cells) >= min(t.width, 3) && slices.ContainsFunc(r.cells[min(2, len(r.cells)):], isNumber)
	}
	if columns != "" {
		t.skipTitleAbove(hasNumber)
		return declaredHitLayout(t, columns)
	}
	for _, comment := range slices.Backward(t.preamble) {
		if fields := blastFields(strings.Join(comment.cells, commentSeparator(t.delimiter))); fields != nil {
			if l := layoutOf("blast7", fields); l.complete() {
				t.skipTitleAbove(hasNumber)
				return l, nil
			}
			return hitLayout{}, t.Errorf(comment.line, "the columns hold neither E-values nor bit scores; search again with evalue and bitscore in -outfmt")
		}
	}
	header := t.findHeader(func(cells []string) bool {
		// Split at spaces, any sentence about E-values would do.
		if t.delimiter == ' ' && (len(cells) > t.width || findColumn(cells, queryHeadings...) < 0 && !hasEnds(cells)) {
			return false
		}
		return len(cells) >= t.width-1 && !slices.ContainsFunc(cells, isNumber) && layoutOf("", cells).complete()
	})
	if header != nil {
		l := layoutOf("table", header)
		if t.delimiter != '\t' && max(l.eValue, l.score) == len(header)-1 {
			l.width = len(header) // or an unquoted decimal comma would pass
		}
		return l, nil
	}
	t.skipTitleAbove(func(r row) bool { return hasNumber(r) && (len(r.cells) == t.width || t.delimiter != ' ') })
	switch {
	case len(t.sample) == 0, t.width == 3:
		return hitLayout{format: "table", query: 0, subject: 1, eValue: -1, score: 2, width: 3, undecided: true}, nil
	case isStandardBLAST(t.sample):
		l := layoutOf("blast6", standardBLASTColumns)
		if t.width == len(standardBLASTColumns) {
			l.width = t.width
		}
		return l, nil
	}
	return hitLayout{}, t.Errorf(t.sample[0].line, `these %d columns are not BLAST's standard twelve, nor two ids and a value; name them in a header line, or with columns = "qseqid sseqid evalue bitscore" in the [[sequence]]`, t.width)
}

// commentSeparator undoes the splitting of a comment, well enough for a list.
func commentSeparator(d delimiter) string {
	if d == ',' {
		return ","
	}
	return " "
}

// isStandardBLAST tells the standard columns from twelve custom ones, also by
// a typical hit's bit score being above its E-value.
func isStandardBLAST(rows []row) bool {
	plausible := 0
	for _, r := range rows {
		eValue, _ := parseNumber(r.cell(10))
		if score, _ := parseNumber(r.cell(11)); score > max(eValue, 5) && isStandardBLASTRow(r) {
			plausible++
		}
	}
	return 2*plausible > len(rows)
}

func declaredHitLayout(t *table, columns string) (hitLayout, error) {
	var header []string
	for i, name := range strings.Fields(strings.ReplaceAll(columns, ",", " ")) {
		switch {
		case i == 0 && (name == "6" || name == "7"):
		case name == "std":
			header = append(header, standardBLASTColumns...)
		default:
			header = append(header, name)
		}
	}
	l := layoutOf("blast6", header)
	if !l.complete() || findColumn(header, queryHeadings...) < 0 || findColumn(header, subjectHeadings...) < 0 {
		return l, &OptionError{"columns", `must name a query, a subject and an E-value or score, as in "qseqid sseqid evalue bitscore"`}
	}
	if len(t.sample) > 0 && len(header) != t.width {
		return l, &OptionError{"columns", "does not name as many columns as " + t.Name() + " has; copy the list from the search's -outfmt"}
	}
	return l, nil
}
