package analysis

import "github.com/nabench/nabench/harness/internal/judge/evaluate"

// Thirds counts a category's test ranks in the best, middle and worst third.
type Thirds struct {
	Category evaluate.Category
	// Mapping is All, Known or Unknown, and Quality is All, TQ or FQ.
	Mapping, Quality evaluate.Subset
	Counts           [3]int
	Entrants         []evaluate.Entrant
}

// Total is the number of test ranks.
func (t Thirds) Total() int { return t.Counts[0] + t.Counts[1] + t.Counts[2] }

// Thirds returns the counts over all tests, then for each kind of test. A test
// with one entrant has no thirds.
func (r Ranking) Thirds() (all []Thirds) {
	for _, kind := range [][2]evaluate.Subset{
		{evaluate.All, evaluate.All},
		{evaluate.Known, evaluate.TQ}, {evaluate.Known, evaluate.FQ},
		{evaluate.Unknown, evaluate.TQ}, {evaluate.Unknown, evaluate.FQ},
	} {
		tests := evaluate.Select(r.Tests, r.Mode, kind[:]...)
		for _, category := range Categories(r.Framework) {
			t := Thirds{Category: category, Mapping: kind[0], Quality: kind[1]}
			for _, test := range tests {
				for _, result := range test.Results {
					if result.Category == category && len(test.Results) > 1 {
						t.Counts[third(result.Rank, len(test.Results))]++
						t.Entrants = append(t.Entrants, result.Entrant)
					}
				}
			}
			if t.Total() > 0 {
				t.Entrants = Distinct(t.Entrants, func(e evaluate.Entrant) evaluate.Entrant { return e })
				all = append(all, t)
			}
		}
	}
	return all
}

// third places a rank by its midpoint, so that the best and the worst third
// are equally wide for any number of entrants.
func third(rank, entrants int) int { return 3 * (2*rank - 1) / (2 * entrants) }
