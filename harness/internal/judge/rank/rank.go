// Package rank compares methods by their scores.
//
// Scores of different measures and networks share no scale, so they are never
// averaged. Each test, which is one measure on one pair or set of networks,
// ranks the methods; a method's overall rank is the mean of its test ranks; and
// the Wilcoxon test says whether one method's ranks are better than another's.
// docs/rankings.md gives the rules and their sources.
package rank

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Margin is the relative difference below which two scores tie.
type Margin float64

// PaperMargin is the paper's 1%.
const PaperMargin Margin = 0.01

// rounding is the difference that floating-point error could explain.
const rounding = 1e-12

// Tie reports whether two scores are equal or differ by less than the margin of
// their mean. A difference of exactly that is no tie, however it happens to round.
func (m Margin) Tie(x, y float64) bool {
	difference := math.Abs(x - y)
	return difference <= rounding || difference/math.Abs((x+y)/2) < float64(m)-rounding
}

// An Entry is one method's result in a test. The zero Entry is a failed run.
type Entry struct {
	Score       float64
	Significant bool
}

// Test ranks the entries with the paper's margin.
func Test(entries []Entry, lowerIsBetter bool) []int { return PaperMargin.Test(entries, lowerIsBetter) }

// Test returns the rank of each entry, 1 being best. An entry that ties with the
// one just above it shares its rank, so ties chain. An entry that is not
// significant, or whose score is NaN, has rank len(entries).
func (m Margin) Test(entries []Entry, lowerIsBetter bool) []int {
	ranks := make([]int, len(entries))
	var order []int
	for i, entry := range entries {
		ranks[i] = len(entries)
		if entry.Significant && !math.IsNaN(entry.Score) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(entries[i].Score, entries[j].Score) })
	if !lowerIsBetter {
		slices.Reverse(order)
	}
	for position, i := range order {
		ranks[i] = position + 1
		if position > 0 {
			if above := order[position-1]; m.Tie(entries[above].Score, entries[i].Score) {
				ranks[i] = ranks[above]
			}
		}
	}
	return ranks
}

// Overall returns the mean of a method's test ranks and their sample standard
// deviation, which is 0 for one test. Without any test both are NaN, since 0
// would read as the best rank.
func Overall(ranks []float64) (mean, sd float64) {
	switch len(ranks) {
	case 0:
		return math.NaN(), math.NaN()
	case 1:
		return ranks[0], 0
	}
	return stat.MeanStdDev(ranks, nil)
}
