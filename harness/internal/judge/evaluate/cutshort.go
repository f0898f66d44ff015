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
	if r.CutShortKnown || len(lowered) == 0 || endedByItself(r, lowered) {
		return ""
	}
	var shortfalls []string
	for _, b := range lowered {
		shortfalls = append(shortfalls, fmt.Sprintf("%s = %d of the paper's %d", b.Key, b.Value, b.Paper))
	}
	return "presumed from " + strings.Join(shortfalls, " and ") + ", as the record does not say"
}

// A Budget is a parameter that counts something, set below the paper's value.
type Budget struct {
	Key          string
	Value, Paper int
}

// LoweredBudgets takes every whole-number parameter for a budget, since a
// record does not say which are.
func LoweredBudgets(r store.Run) (lowered []Budget) {
	for _, s := range r.Params {
		value, errValue := strconv.Atoi(s.Value)
		paper, errPaper := strconv.Atoi(s.Paper)
		if errValue == nil && errPaper == nil && value > 0 && value < paper {
			lowered = append(lowered, Budget{s.Key, value, paper})
		}
	}
	return lowered
}

// endedByItself reads the notes of a record from before engines could report
// being cut short. Only iterations left over show that more would not have
// helped: a population that is too small also stops early, at a poor answer.
func endedByItself(r *store.Record, lowered []Budget) (ended bool) {
	for _, note := range r.Notes {
		if note.Key == "time_limit" {
			return false
		}
		if used, err := strconv.Atoi(note.Text); note.Key == "iterations" && err == nil {
			ended = len(lowered) == 1 && used < lowered[0].Value
		}
	}
	return ended
}
