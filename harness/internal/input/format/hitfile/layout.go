package hitfile

import (
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/internal/textfile"
)

// places gives the column of each fact, or tabular.None.
type places struct{ query, subject, eValue, score int }

type layout struct {
	places
	format string
	// width, if not 0, is the number of cells that each row must have.
	width int
	// undecided says that the score column may turn out to hold E-values.
	undecided bool
}

var (
	standardColumns = strings.Fields("qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore")

	queryHeadings   = strings.Fields("qseqid qaccver qacc queryid queryaccver queryacc queryseqid query")
	subjectHeadings = strings.Fields("sseqid saccver sacc subjectid subjectaccver subjectacc subjectseqid subject targetid target")
	eValueHeadings  = strings.Fields("evalue evalues expectvalue expectedvalue expectationvalue expect eval")
	scoreHeadings   = strings.Fields("bitscore bitscores bits score similarity")
)

// byHeadings leaves the ids at None unless the header has both.
func byHeadings(header []string) places {
	p := places{
		tabular.FindColumn(header, queryHeadings...), tabular.FindColumn(header, subjectHeadings...),
		tabular.FindColumn(header, eValueHeadings...), tabular.FindColumn(header, scoreHeadings...),
	}
	if i := slices.IndexFunc(header, func(heading string) bool { return strings.HasPrefix(tabular.HeadingKey(heading), "bitscore") }); p.score == tabular.None {
		p.score = i
	}
	// Next to E-values, BLAST's "score" is the raw score and not in bits.
	if p.eValue != tabular.None && p.score != tabular.None && !strings.HasPrefix(tabular.HeadingKey(header[p.score]), "bit") {
		p.score = tabular.None
	}
	if !p.hasIDs() {
		var headed bool
		if p.query, p.subject, headed = tabular.EndColumns(header); !headed {
			p.query, p.subject = tabular.None, tabular.None
		}
	}
	return p
}

func (p places) hasIDs() bool   { return min(p.query, p.subject) != tabular.None }
func (p places) hasValue() bool { return max(p.eValue, p.score) != tabular.None }

// blastFields returns the columns that a comment of format 7 lists, or nil.
func blastFields(comment string) []string {
	_, list, found := strings.Cut(comment, "Fields:")
	if !found {
		return nil
	}
	return tabular.Delimiter(',').Split(list)
}

// Recognises reports whether a table looks like hits.
func Recognises(t *tabular.Table) bool {
	return t.StartsWith(func(r tabular.Row) bool {
		return t.Width >= len(standardColumns) && isStandardRow(r) && (!tabular.IsNumber(r.Cells[0]) || slices.ContainsFunc(r.Cells, tabular.IsFraction)) || strings.HasPrefix(r.Cell(0), "Fields:") || !slices.ContainsFunc(r.Cells, tabular.IsNumber) && len(r.Cells) > 2 &&
			(tabular.FindColumn(r.Cells, eValueHeadings...) != tabular.None || tabular.FindColumn(r.Cells, "bitscore") != tabular.None)
	})
}

// findLayout skips the title and header.
func findLayout(r *textfile.Reader, options Options, isNode func(string) bool) (*tabular.Table, layout, error) {
	outfmt := outfmtList(options.Columns)
	t := tabular.New(r, tabular.Options{Columns: options.Columns, SkipMalformed: options.SkipMalformed})
	l := layout{format: findHeader(t)}
	var err error
	if outfmt != nil && (t.Header == nil || len(outfmt) > 4 || !strings.Contains(string(options.Columns), ",")) {
		l.format = "blast6"
		l.places, err = byOutfmt(t, outfmt)
	} else {
		err = l.choose(t, options.Columns != "", isNode)
	}
	switch {
	case err != nil || options.Value == "":
	case !l.undecided && (options.Value == "evalue" && l.eValue == tabular.None || options.Value == "score" && l.score == tabular.None):
		err = &tabular.OptionError{Key: "value", Problem: "contradicts the file's own column names; remove the key, or rename the column"}
	case l.undecided && options.Value == "evalue":
		l.eValue, l.score = l.score, tabular.None
		fallthrough
	default:
		l.undecided = false
	}
	return t, l, err
}

// findHeader returns the format that the header shows.
func findHeader(t *tabular.Table) (format string) {
	hasNumber := func(r tabular.Row) bool {
		return len(r.Cells) >= min(t.Width, 3) && slices.ContainsFunc(r.Cells[min(2, len(r.Cells)):], tabular.IsNumber)
	}
	for _, comment := range slices.Backward(t.Preamble) {
		// Undo the splitting of the comment, well enough for a list.
		separator := " "
		if t.Delimiter == ',' {
			separator = ","
		}
		if fields := blastFields(strings.Join(comment.Cells, separator)); fields != nil {
			t.SkipTitleAbove(hasNumber)
			t.SetHeader(fields)
			return "blast7"
		}
	}
	t.FindGivenHeader()
	t.FindHeader(func(cells []string) bool {
		p := byHeadings(cells)
		// Split at spaces, any sentence about E-values would do.
		if t.Delimiter == tabular.Blanks && (len(cells) > t.Width || !p.hasIDs() && tabular.FindColumn(cells, queryHeadings...) == tabular.None) {
			return false
		}
		valuesFirst := slices.Contains([]int{0, 1}, p.eValue) || slices.Contains([]int{0, 1}, p.score)
		return len(cells) >= t.Width-1 && !slices.ContainsFunc(cells, tabular.IsNumber) && (p.hasIDs() && len(cells) > 2 || p.hasValue() && !valuesFirst)
	})
	t.FindFrameHeader()
	t.SkipTitleAbove(func(r tabular.Row) bool {
		return hasNumber(r) && (len(r.Cells) == t.Width || t.Delimiter != tabular.Blanks)
	})
	return "table"
}

// outfmtList returns the columns as -outfmt names them, or nil if they are not
// such a list.
func outfmtList(columns tabular.Columns) (header []string) {
	for i, name := range strings.Fields(strings.Join(columns.Items(), " ")) {
		switch {
		case i == 0 && (name == "6" || name == "7"):
		case name == "std":
			header = append(header, standardColumns...)
		default:
			header = append(header, name)
		}
	}
	if tabular.FindColumn(header, queryHeadings...) == tabular.None {
		return nil
	}
	return header
}

func byOutfmt(t *tabular.Table, outfmt []string) (places, error) {
	p := byHeadings(outfmt)
	switch {
	case !p.hasIDs() || !p.hasValue():
		return p, &tabular.OptionError{Key: "columns", Problem: `must name a query, a subject and an E-value or score, as in "qseqid sseqid evalue bitscore"`}
	case len(t.Sample) > 0 && len(outfmt) != t.Width:
		return p, &tabular.OptionError{Key: "columns", Problem: "does not name as many columns as " + t.Name() + " has; copy the list from the search's -outfmt"}
	}
	if why := unlikeEValues(t.Column(p.eValue)); why != "" {
		t.Warnf("columns puts the E-values in column %d, which %s; copy the list from the search's -outfmt", p.eValue+1, why)
	}
	return p, nil
}
