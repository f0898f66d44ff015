package network

import (
	"cmp"
	"slices"
)

// A Hit is the sequence similarity of a node of one network (the query) to a
// node of another or of the same network (the subject).
type Hit struct {
	Query, Subject int32
	EValue         float64 // lower is better; may be exactly 0
	BitScore       float64 // higher is better
}

// Hits is the sequence data for an ordered pair of networks, as the user
// supplied it. An aligner should take it through EValues, BitScores or
// Similarities, which work whichever columns were supplied.
type Hits struct {
	// Rows holds at most one hit a pair, sorted by query and then subject.
	Rows []Hit
	// HasEValue and HasBitScore say which fields of Rows mean anything.
	HasEValue, HasBitScore bool
}

// Reversed returns the hits with query and subject exchanged.
func (h Hits) Reversed() Hits {
	rows := make([]Hit, len(h.Rows))
	for i, row := range h.Rows {
		row.Query, row.Subject = row.Subject, row.Query
		rows[i] = row
	}
	h.Rows = rows
	return h.Tidied()
}

// Tidied returns the hits sorted, with only the best hit of each pair. It
// reuses the storage of h.Rows.
func (h Hits) Tidied() Hits {
	slices.SortFunc(h.Rows, func(a, b Hit) int {
		if byPair := cmp.Or(cmp.Compare(a.Query, b.Query), cmp.Compare(a.Subject, b.Subject)); byPair != 0 {
			return byPair
		}
		return cmp.Or(cmp.Compare(b.BitScore, a.BitScore), cmp.Compare(a.EValue, b.EValue))
	})
	h.Rows = slices.CompactFunc(h.Rows, func(a, b Hit) bool {
		return a.Query == b.Query && a.Subject == b.Subject
	})
	return h
}
