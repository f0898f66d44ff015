package hitfile

import (
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/table"
	"github.com/nabench/nabench/internal/textfile"
)

// places gives the column of each fact, or table.None.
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
		table.FindColumn(header, queryHeadings...), table.FindColumn(header, subjectHeadings...),
		table.FindColumn(header, eValueHeadings...), table.FindColumn(header, scoreHeadings...),
	}
	if i := slices.IndexFunc(header, func(heading string) bool { return strings.HasPrefix(table.HeadingKey(heading), "bitscore") }); p.score == table.None {
		p.score = i
	}
	// Next to E-values, BLAST's "score" is the raw score and not in bits.
	if p.eValue != table.None && p.score != table.None && !strings.HasPrefix(table.HeadingKey(header[p.score]), "bit") {
		p.score = table.None
	}
	if !p.hasIDs() {
		var headed bool
		if p.query, p.subject, headed = table.EndColumns(header); !headed {
			p.query, p.subject = table.None, table.None
		}
	}
	return p
}

func (p places) hasIDs() bool   { return min(p.query, p.subject) != table.None }
func (p places) hasValue() bool { return max(p.eValue, p.score) != table.None }

// blastFields returns the columns that a comment of format 7 lists, or nil.
func blastFields(comment string) []string {
	_, list, found := strings.Cut(comment, "Fields:")
	if !found {
		return nil
	}
	return table.Delimiter(',').Split(list)
}

// Recognises reports whether a table looks like hits.
func Recognises(t *table.Table) bool {
	return t.StartsWith(func(r table.Row) bool {
		return t.Width >= len(standardColumns) && isStandardRow(r) && (!table.IsNumber(r.Cells[0]) || slices.ContainsFunc(r.Cells, table.IsFraction)) || strings.HasPrefix(r.Cell(0), "Fields:") || !slices.ContainsFunc(r.Cells, table.IsNumber) && len(r.Cells) > 2 &&
			(table.FindColumn(r.Cells, eValueHeadings...) != table.None || table.FindColumn(r.Cells, "bitscore") != table.None)
	})
}

// findLayout skips the title and header.
func findLayout(r *textfile.Reader, options Options, isNode func(string) bool) (*table.Table, layout, error) {
	outfmt := outfmtList(options.Columns)
	t := table.New(r, table.Options{Columns: options.Columns, SkipMalformed: options.SkipMalformed})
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
	case !l.undecided && (options.Value == "evalue" && l.eValue == table.None || options.Value == "score" && l.score == table.None):
		err = &table.OptionError{Key: "value", Problem: "contradicts the file's own column names; remove the key, or rename the column"}
	case l.undecided && options.Value == "evalue":
		l.eValue, l.score = l.score, table.None
		fallthrough
	default:
		l.undecided = false
	}
	return t, l, err
}

// findHeader returns the format that the header shows.
func findHeader(t *table.Table) (format string) {
	hasNumber := func(r table.Row) bool {
		return len(r.Cells) >= min(t.Width, 3) && slices.ContainsFunc(r.Cells[min(2, len(r.Cells)):], table.IsNumber)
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
		if t.Delimiter == table.Blanks && (len(cells) > t.Width || !p.hasIDs() && table.FindColumn(cells, queryHeadings...) == table.None) {
			return false
		}
		valuesFirst := slices.Contains([]int{0, 1}, p.eValue) || slices.Contains([]int{0, 1}, p.score)
		return len(cells) >= t.Width-1 && !slices.ContainsFunc(cells, table.IsNumber) && (p.hasIDs() && len(cells) > 2 || p.hasValue() && !valuesFirst)
	})
	t.FindFrameHeader()
	t.SkipTitleAbove(func(r table.Row) bool {
		return hasNumber(r) && (len(r.Cells) == t.Width || t.Delimiter != table.Blanks)
	})
	return "table"
}

// outfmtList returns the columns as -outfmt names them, or nil if they are not
// such a list.
func outfmtList(columns table.Columns) (header []string) {
	for i, name := range strings.Fields(strings.Join(columns.Items(), " ")) {
		switch {
		case i == 0 && (name == "6" || name == "7"):
		case name == "std":
			header = append(header, standardColumns...)
		default:
			header = append(header, name)
		}
	}
	if table.FindColumn(header, queryHeadings...) == table.None {
		return nil
	}
	return header
}

func byOutfmt(t *table.Table, outfmt []string) (places, error) {
	p := byHeadings(outfmt)
	switch {
	case !p.hasIDs() || !p.hasValue():
		return p, &table.OptionError{Key: "columns", Problem: `must name a query, a subject and an E-value or score, as in "qseqid sseqid evalue bitscore"`}
	case len(t.Sample) > 0 && len(outfmt) != t.Width:
		return p, &table.OptionError{Key: "columns", Problem: "does not name as many columns as " + t.Name() + " has; copy the list from the search's -outfmt"}
	}
	if why := unlikeEValues(t.Column(p.eValue)); why != "" {
		t.Warnf("columns puts the E-values in column %d, which %s; copy the list from the search's -outfmt", p.eValue+1, why)
	}
	return p, nil
}
