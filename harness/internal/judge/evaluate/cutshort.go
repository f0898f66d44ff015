package evaluate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/store"
)

// CutShort reports whether any search behind the alignment was cut short.
func (s *Scored) CutShort() bool {
	return slices.ContainsFunc(s.sources, func(r *store.Record) bool { return WhyCutShort(r) != "" })
}

// WhyCutShort returns the reason if the run's search had less than the paper's
// budget and had not settled, and otherwise "".
func WhyCutShort(r *store.Record) string {
	if r.Status != store.OK {
		return ""
	}
	if reason, cut := r.CutShort(); cut {
		return cmp.Or(reason, "no reason given")
	}
	lowered := LoweredBudgets(r.Run)
	if r.CutShortKnown || len(lowered) == 0 || endedByItself(r) {
		return ""
	}
	var shortfalls []string
	for _, b := range lowered {
		shortfalls = append(shortfalls, fmt.Sprintf("%s = %s of the paper's %s", b.Key, b.Value, b.Paper))
	}
	return "presumed from " + strings.Join(shortfalls, " and ") + ", as the record has no sign of having settled"
}

// A Budget is a parameter that counts something, set below the paper's value.
type Budget struct {
	store.Setting
	// Shortfall is the paper's value over the run's.
	Shortfall float64
}

// LoweredBudgets takes every whole-number parameter for a budget, since a
// record does not say which are.
func LoweredBudgets(r store.Run) (lowered []Budget) {
	for _, s := range r.Params {
		value, errValue := strconv.Atoi(s.Value)
		paper, errPaper := strconv.Atoi(s.Paper)
		if errValue == nil && errPaper == nil && value > 0 && value < paper {
			lowered = append(lowered, Budget{s, float64(paper) / float64(value)})
		}
	}
	return lowered
}

// endedByItself reads the notes of a record from before engines could report
// being cut short. Those that stop early noted their count of steps, and that
// equals a parameter only if the parameter ended the search.
func endedByItself(r *store.Record) (ended bool) {
	for _, note := range r.Notes {
		if note.Key == "time_limit" {
			return false
		}
		if _, err := strconv.Atoi(note.Text); err != nil {
			continue
		}
		if slices.ContainsFunc(r.Params, func(s store.Setting) bool { return s.Value == note.Text }) {
			return false
		}
		ended = true
	}
	return ended
}
