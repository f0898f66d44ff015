package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// None stands for no column.
const None = -1

// A Role is something that a reader needs a column for.
type Role struct {
	// Name is as in "took the protein from column 2".
	Name string
	// Expected is the column that a known heading or else custom gives, or None.
	Expected int
	Optional bool
	// Names says that the column should not be Doubtful.
	Names bool
	// Unfit, if set, says why a column cannot play the role, or returns "". It
	// and Support are given the columns of the roles before this one.
	Unfit func(c *Column, before []*Column) string
	// Support, if set, weighs the evidence of a column's values, from 0 for none.
	Support func(c *Column, before []*Column) float64
	// Conclusive says that Support rests on what is known, such as the nodes'
	// names, and not on what is likely.
	Conclusive bool
}

// Choose returns the column of each role, or None for an optional one. They are
//
//  1. the user's, of which there may be up to extra more than roles;
//  2. else the expected ones, unless the values speak against them;
//  3. else those that the values single out;
//  4. else unknown, and the error shows the first rows and the line to add.
//
// Whichever are chosen, what is doubtful about them gets a warning.
func (t *Table) Choose(extra int, roles ...Role) ([]int, error) {
	expected := make([]int, len(roles))
	for i, role := range roles {
		expected[i] = role.Expected
	}
	if t.options.Columns != "" {
		given, err := t.givenColumns(roles, extra)
		if err == nil {
			t.warnOfDoubts(roles, given)
		}
		return given, err
	}
	if len(t.Sample) == 0 {
		return expected, nil
	}
	objection, fatal := t.objection(roles, expected)
	objection = cmp.Or(objection, "the values fit other columns better than the usual ones")
	found, certainty := t.byValues(roles)
	switch {
	case slices.Equal(found, expected), found == nil && !fatal:
		t.warnOfDoubts(roles, expected)
		return expected, nil
	case found == nil, certainty == possible:
		return nil, t.askForColumns(roles, found, objection)
	case certainty == likely && !t.Column(expected[0]).Counts():
		t.Warnf("took %s, since %s; to confirm that, %s", t.describe(roles, found), objection, t.advice(roles, found))
	default:
		t.Notef("took %s; %scolumns chooses others", t.describe(roles, found), t.options.KeyPrefix)
	}
	return found, nil
}

// GivenColumns returns the numbers and headings that the user gave.
func (t *Table) GivenColumns() []string { return t.options.Columns.Items() }

func (t *Table) givenColumns(roles []Role, extra int) ([]int, error) {
	refuse := func(format string, args ...any) ([]int, error) {
		return nil, &OptionError{t.options.KeyPrefix + "columns", fmt.Sprintf(format, args...) + "; " + t.Name() + " starts\n" + t.preview()}
	}
	var given []int
	for _, item := range t.GivenColumns() {
		column := headedBy(t.Header, item)
		if number, err := strconv.Atoi(item); err == nil {
			column = number - 1
		}
		if column < 0 || len(t.Sample) > 0 && column >= len(t.Header) && len(t.Column(column).Filled) == 0 {
			return refuse("holds %q, which is no column's number or heading", item)
		}
		if slices.Contains(given, column) {
			return refuse("holds column %d twice", column+1)
		}
		given = append(given, column)
	}
	if len(given) > len(roles)+extra || len(given) < len(roles) && !roles[len(given)].Optional {
		return refuse("must list the columns of %s", roleNames(roles))
	}
	for len(given) < len(roles) {
		given = append(given, None)
	}
	return given, nil
}

func (r Role) unfit(c *Column, before []*Column) string {
	if r.Unfit == nil {
		return ""
	}
	return r.Unfit(c, before)
}

func (r Role) doubts(c *Column) bool { return r.Names && c.Doubtful() }

func (r Role) support(c *Column, before []*Column) float64 {
	if r.Support == nil || slices.Contains(before, c) || r.unfit(c, before) != "" {
		return 0
	}
	return r.Support(c, before)
}

// objection returns what speaks most against a choice, and whether that rules
// it out.
func (t *Table) objection(roles []Role, choice []int) (objection string, fatal bool) {
	var before []*Column
	for i, role := range roles {
		c := t.Column(choice[i])
		switch why := role.unfit(c, before); {
		case choice[i] == None && !role.Optional:
			return cmp.Or(objection, "no heading or standard layout gives "+role.Name), true
		case choice[i] == None:
		case why != "":
			return cmp.Or(objection, c.String()+" "+why), true
		case role.doubts(c) && role.support(c, before) == 0:
			objection = cmp.Or(objection, c.String()+" "+c.doubt)
		}
		before = append(before, c)
	}
	return objection, false
}

func (t *Table) warnOfDoubts(roles []Role, choice []int) {
	if objection, _ := t.objection(roles, choice); objection != "" {
		t.Warnf("took %s, though %s; if that is wrong, %s", t.describe(roles, choice), objection, t.advice(roles, nil))
	}
}

// A certainty says how well the values single out a choice.
type certainty int

const (
	possible certainty = iota
	likely
	certain
)

// byValues gives each role its expected column, unless another has far more
// support. It returns nil if a role is left without one.
func (t *Table) byValues(roles []Role) (choice []int, sure certainty) {
	const farMore = 4
	sure = certain
	var before []*Column
	for _, role := range roles {
		expected := t.Column(role.Expected)
		usable := role.Expected != None && !slices.Contains(before, expected) && role.unfit(expected, before) == ""
		held := role.support(expected, before)
		best, most := t.best(role, before, nil)
		switch {
		case usable && (best == nil || farMore*held >= most && !role.doubts(expected)):
			best = expected
		case best == nil && !role.Optional:
			return nil, possible
		case best == nil:
			best = t.Column(None)
		// Numbers can be found in each other, and among node names, by chance.
		case best.Numeric && (!role.Conclusive || held > 0):
			sure = possible
		case !role.Conclusive:
			sure = min(sure, likely)
		}
		before, choice = append(before, best), append(choice, best.Index)
	}
	for i, role := range roles {
		if _, next := t.best(role, before[:i], before); sure == likely && !role.Conclusive && 2*next > role.support(before[i], before[:i]) {
			sure = possible
		}
	}
	return choice, sure
}

// best returns the first column that has nearly the most support, or nil.
func (t *Table) best(role Role, before, taken []*Column) (*Column, float64) {
	columns := t.Columns()
	support := make([]float64, len(columns)+1)
	for i, c := range columns {
		if !slices.Contains(taken, c) && !role.doubts(c) {
			support[i] = role.support(c, before)
		}
	}
	most := slices.Max(support)
	if most == 0 {
		return nil, 0
	}
	return columns[slices.IndexFunc(support, func(s float64) bool { return s >= 0.9*most })], most
}

func (t *Table) describe(roles []Role, choice []int) string {
	var parts []string
	for i, role := range roles {
		if choice[i] != None {
			parts = append(parts, role.Name+" from "+t.Column(choice[i]).String())
		}
	}
	return strings.Join(parts, ", ")
}
