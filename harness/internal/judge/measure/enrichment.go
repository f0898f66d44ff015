package measure

import "sort"

// An enrichmentTest is the test of approach 2: is a node's group, without the
// node, enriched in a term? The answer depends only on three small counts, so the
// test keeps each threshold that it works out.
type enrichmentTest struct {
	*annotations
	rows []*enrichmentRow // by number of annotated members
}

// An enrichmentRow holds the thresholds for groups of one size.
type enrichmentRow struct {
	members int32
	// rare is the eligible terms that a single carrier gives to all the others.
	rare        span
	byFrequency []threshold // zero until needed
}

// A threshold is how many carriers a group needs for a term to be predicted for
// a member that is one of them, and for a member that is not.
type threshold struct{ byCarrier, byOther int32 }

func newEnrichmentTest(a *annotations, largestGroup int32) *enrichmentTest {
	return &enrichmentTest{a, make([]*enrichmentRow, largestGroup+1)}
}

// row returns the thresholds for groups with this many annotated members.
func (e *enrichmentTest) row(members int32) *enrichmentRow {
	if row := e.rows[members]; row != nil {
		return row
	}
	return e.addRow(members)
}

func (e *enrichmentTest) addRow(members int32) *enrichmentRow {
	row := &enrichmentRow{members: members, byFrequency: make([]threshold, e.frequencies)}
	rare := sort.Search(len(e.terms)-int(e.firstEligible), func(i int) bool {
		return e.needed(row, e.firstEligible+int32(i)).byOther > 1
	})
	row.rare = span{e.firstEligible, e.firstEligible + int32(rare)}
	e.rows[members] = row
	return row
}

func (e *enrichmentTest) needed(row *enrichmentRow, t int32) threshold {
	needed := &row.byFrequency[e.terms[t].frequency]
	if needed.byOther == 0 {
		others, carriers, mates := e.annotatedNodes-1, int64(len(e.terms[t].carriers)), int64(row.members-1)
		needed.byCarrier = 1 + int32(criticalCount(others, carriers-1, mates))
		// A term that every annotated node carries has no others to test.
		needed.byOther = int32(criticalCount(others, min(carriers, others), mates))
	}
	return *needed
}
