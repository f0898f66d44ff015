package hitfile

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

const (
	// Only E-values come below tinyEValue, and searches report none above
	// usualLargestEValue by default.
	tinyEValue, usualLargestEValue = 1e-10, 10
)

// choose finds the columns by the header, the standard layouts or the values.
func (l *layout) choose(t *tabular.Table, given bool, isNode func(string) bool) error {
	expected := byHeadings(t.Header)
	headedIDs := expected.hasIDs()
	if !headedIDs {
		expected.query = t.FirstColumn(3)
		expected.subject = expected.query + 1
	}
	measures := slices.DeleteFunc(slices.Clone(t.Columns()), func(c *tabular.Column) bool {
		return !c.Numeric || c.Index < 2 || c.Index == expected.query || c.Index == expected.subject
	})
	switch {
	case expected.hasValue():
	case l.format == "blast7" && !given && !slices.ContainsFunc(measures, holdsTiny):
		return t.Errorf(0, "the columns hold neither E-values nor bit scores; search again with evalue and bitscore in -outfmt")
	case t.Width == 3 && l.format != "blast7", len(t.Sample) == 0:
		expected.score, l.undecided, l.width = 3-expected.query-expected.subject, true, 3
	case len(measures) == 1 && t.Width == 4 && (t.FirstColumn(3) > 0 || t.Column(0).Counts()):
		expected.score, l.undecided = measures[0].Index, true
	case isStandard(t):
		l.format, expected.eValue, expected.score = "blast6", 10, 11
	}
	chosen, err := t.Choose(0, append(idRoles(t, expected, headedIDs, isNode), valueRoles(t, expected, l.undecided, given)...)...)
	if err != nil {
		return err
	}
	if l.places = (places{chosen[0], chosen[1], chosen[2], chosen[3]}); !l.hasValue() {
		return t.Errorf(0, "beside the ids there is no column of E-values or scores; add one, or correct the header")
	}
	if given {
		l.settleGiven(t)
	}
	// An unquoted decimal comma would otherwise pass as a further column.
	if last := max(l.eValue, l.score) + 1; t.Delimiter != '\t' && last == len(t.Header) && l.format == "table" || l.format == "blast6" && last == t.Width {
		l.width = last
	}
	return nil
}

// settleGiven settles what the user's only column of values holds.
func (l *layout) settleGiven(t *tabular.Table) {
	if l.undecided = false; l.score != tabular.None {
		return
	}
	heading := []string{t.Column(l.eValue).Heading}
	if tabular.FindColumn(heading, eValueHeadings...) == tabular.None {
		l.eValue, l.score = tabular.None, l.eValue
		l.undecided = tabular.FindColumn(heading, scoreHeadings...) == tabular.None
	}
}

// idRoles looks for the columns with the nodes' names or, if those are unknown,
// with anything but numbers.
func idRoles(t *tabular.Table, expected places, headed bool, isNode func(string) bool) []tabular.Role {
	// Lengths and positions are Entrez ids by chance, so numbers are a last resort.
	first, second := t.Column(expected.query), t.Column(expected.subject)
	anyNumbers := isNode != nil && !headed && (!expected.hasValue() || first.Counts() || !first.Numeric && first.Doubtful() && !slices.ContainsFunc(first.Values, isNode))
	support := func(c *tabular.Column, _ []*tabular.Column) float64 {
		switch {
		case c.Numeric && anyNumbers:
			return tabular.Share(c.Values, isNode)
		case c.Numeric && c != first && c != second:
			return 0
		case isNode != nil && slices.ContainsFunc(c.Values, isNode), isNode == nil && (!c.Numeric || !c.Doubtful()) && len(c.Filled) > 0:
			return 1
		}
		return 0
	}
	conclusive := isNode != nil && !slices.ContainsFunc(t.Columns(), func(c *tabular.Column) bool { return c.Numeric && support(c, nil) > 0 })
	return []tabular.Role{
		{Name: "the query", Expected: expected.query, Names: !headed, Support: support, Conclusive: conclusive},
		{Name: "the subject", Expected: expected.subject, Names: !headed, Support: support, Conclusive: conclusive},
	}
}

// valueRoles looks for a column with tiny numbers, and one that rises as they fall.
func valueRoles(t *tabular.Table, expected places, undecided, given bool) []tabular.Role {
	eValue := tabular.Role{Name: "the E-value", Expected: expected.eValue, Optional: expected.score != tabular.None && !given}
	score := tabular.Role{Name: "the score", Expected: expected.score, Optional: true}
	if undecided && !given {
		score.Name = "the value"
		return []tabular.Role{eValue, score}
	}
	eValue.Support = func(c *tabular.Column, _ []*tabular.Column) float64 {
		if c.Index == expected.score && t.Header != nil || !holdsTiny(c) || otherTinyHeading.MatchString(tabular.HeadingKey(c.Heading)) {
			return 0
		}
		return 1
	}
	if !byHeadings(t.Header).hasValue() && len(t.Columns()) > 3 && (!given || len(t.GivenColumns()) > 3) {
		eValue.Unfit = func(c *tabular.Column, _ []*tabular.Column) string { return unlikeEValues(c) }
		score.Support = func(c *tabular.Column, before []*tabular.Column) float64 { return scoreSupport(c, before[2]) }
	}
	return []tabular.Role{eValue, score}
}

// otherTinyHeading matches the columns of tiny numbers that are no E-values.
var otherTinyHeading = regexp.MustCompile(`^(adj)?[pq](val|adj|$)|fdr|prob`)

func holdsTiny(c *tabular.Column) bool {
	return c.Numeric && slices.ContainsFunc(c.Values, func(cell string) bool {
		value, _ := tabular.ParseNumber(cell)
		return value > 0 && value < tinyEValue
	})
}

func unlikeEValues(c *tabular.Column) string {
	if tabular.Share(c.Filled, func(cell string) bool { value, _ := tabular.ParseNumber(cell); return value > usualLargestEValue }) > 0.9 && !holdsTiny(c) {
		return "holds numbers too large for E-values"
	}
	return ""
}

// scoreSupport is high for a column that nearly always rises where the E-values
// fall, as bit scores do and lengths do not. The one after them has the benefit
// of any doubt.
func scoreSupport(c, eValues *tabular.Column) float64 {
	agreeing, compared := 0, 0
	for i := 1; i < len(c.Cells) && c.Numeric; i++ {
		if e := change(eValues.Cells, i); e != 0 {
			if compared++; e*change(c.Cells, i) < 0 {
				agreeing++
			}
		}
	}
	switch next := c.Numeric && c.Index == eValues.Index+1; {
	case next && 10*agreeing >= 7*compared:
		return 1
	case compared >= 3 && 10*agreeing >= 9*compared:
		return 0.8 + 0.1*tabular.Share(c.Filled, tabular.IsFraction)
	}
	return 0
}

func change(cells []string, i int) int {
	before, _ := tabular.ParseNumber(cells[i-1])
	after, _ := tabular.ParseNumber(cells[i])
	return cmp.Compare(after, before)
}

func isStandardRow(r tabular.Row) bool {
	identity, ok := tabular.ParseNumber(r.Cell(2))
	if !ok || identity > 100 || len(r.Cells) < len(standardColumns) {
		return false
	}
	return tabular.All(r.Cells[3:12], tabular.IsNumber) && !slices.ContainsFunc(r.Cells[3:10], tabular.IsFraction)
}

// isStandard tells the standard columns from twelve custom ones, also by a
// typical hit's bit score being above its E-value.
func isStandard(t *tabular.Table) bool {
	return tabular.Share(t.Sample, func(r tabular.Row) bool {
		eValue, _ := tabular.ParseNumber(r.Cell(10))
		score, _ := tabular.ParseNumber(r.Cell(11))
		return score > max(eValue, 5) && isStandardRow(r)
	}) > 0.5
}
