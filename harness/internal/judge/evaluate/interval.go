package evaluate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nabench/nabench/harness/internal/judge/rank"
)

// FewestUnits is the number of pairs, sets or repeats that an interval needs.
const FewestUnits = 5

const (
	resamples = 2000
	// repeatResamples is how many resamples of its repeats each subject has
	// ready. Ranking its tests anew in every resample would cost ten times more.
	repeatResamples = 200
)

// An Interval is the 95% interval of a mean rank.
type Interval struct {
	// Low and High are NaN if there is too little to resample.
	Low, High float64
	// OverSubjects and OverRepeats say what was resampled. Without the first,
	// the interval holds for these very pairs or sets alone.
	OverSubjects, OverRepeats bool
}

// Intervals bootstraps the mean ranks in tests of one framework and mode, and
// returns them in the order of the standings. All tests of a pair or set are
// drawn together, as they judge the same alignments.
func Intervals(tests []Test, standings []Standing, seed uint64) []Interval {
	random := rand.New(rand.NewPCG(seed, 0))
	b := newBootstrap(tests, standings, random)
	overSubjects := len(b.subjects) >= FewestUnits
	means := b.means(random, overSubjects)
	intervals := make([]Interval, len(standings))
	for i, s := range standings {
		units := float64(b.entered[i])
		if !overSubjects {
			units = float64(b.repeats[i])
		}
		if intervals[i] = (Interval{Low: math.NaN(), High: math.NaN()}); units < FewestUnits {
			continue
		}
		// The resamples' own percentiles are far too narrow with so few units,
		// so their spread is widened as Student's t widens a sample's.
		reach := distuv.StudentsT{Sigma: 1, Nu: units - 1}.Quantile(0.975) * math.Sqrt(units/(units-1)) * stat.StdDev(means[i], nil)
		if reach < 1e-9 {
			reach = 0
		}
		intervals[i] = Interval{max(1, s.MeanRank-reach), min(float64(len(standings)), s.MeanRank+reach), overSubjects, b.repeats[i] > 1}
	}
	return intervals
}

// A rankSum is an entrant's part in some tests.
type rankSum struct{ ranks, tests float64 }

type bootstrap struct {
	// subjects holds for each its resamples of repeats, and for each of those a sum by entrant.
	subjects [][][]rankSum
	// By entrant: the subjects that it entered, and its fewest repeats in any.
	entered, repeats []int
}

func newBootstrap(tests []Test, standings []Standing, random *rand.Rand) bootstrap {
	b := bootstrap{entered: make([]int, len(standings)), repeats: make([]int, len(standings))}
	place := map[Entrant]int{}
	for i, s := range standings {
		place[s.Entrant], b.repeats[i] = i, math.MaxInt
	}
	for _, own := range consecutive(tests, func(a, b Test) bool { return a.Subject == b.Subject }) {
		most := 1
		for _, t := range own {
			for _, r := range t.Results {
				most = max(most, len(r.repeats))
				b.repeats[place[r.Entrant]] = min(b.repeats[place[r.Entrant]], len(r.repeats))
			}
		}
		picks := make([]float64, most)
		pool := [][]rankSum{rankSums(own, picks, place)}
		for i, sum := range pool[0] {
			if sum.tests > 0 {
				b.entered[i]++
			}
		}
		if most > 1 {
			pool = make([][]rankSum, repeatResamples)
			for i := range pool {
				for j := range picks {
					picks[j] = random.Float64()
				}
				pool[i] = rankSums(own, picks, place)
			}
		}
		b.subjects = append(b.subjects, pool)
	}
	return b
}

// rankSums ranks a subject's tests on the picked repeats. All entrants share
// the picks, as they shared each repeat's blinding.
func rankSums(tests []Test, picks []float64, place map[Entrant]int) []rankSum {
	sums := make([]rankSum, len(place))
	for _, t := range tests {
		entries := make([]rank.Entry, len(t.Results))
		for i, r := range t.Results {
			entries[i] = r.medianOf(picks)
		}
		for i, position := range t.margin.Test(entries, t.Measure.LowerIsBetter()) {
			sum := &sums[place[t.Results[i].Entrant]]
			sum.ranks, sum.tests = sum.ranks+float64(position), sum.tests+1
		}
	}
	return sums
}

// medianOf returns the median of the repeats that picks in [0, 1) select.
func (r Result) medianOf(picks []float64) rank.Entry {
	n := len(r.repeats)
	picked := make([]int, n)
	for _, pick := range picks[:n] {
		picked[int(pick*float64(n))]++
	}
	i := 0
	for passed := picked[r.order[0]]; passed <= n/2; passed += picked[r.order[i]] {
		i++
	}
	return r.repeats[r.order[i]]
}

// means returns each entrant's mean rank in every resample that it is in.
func (b bootstrap) means(random *rand.Rand, overSubjects bool) [][]float64 {
	means, total := make([][]float64, len(b.entered)), make([]rankSum, len(b.entered))
	for range resamples {
		clear(total)
		for _, pool := range b.subjects {
			if overSubjects {
				pool = b.subjects[random.IntN(len(b.subjects))]
			}
			for i, sum := range pool[random.IntN(len(pool))] {
				total[i].ranks, total[i].tests = total[i].ranks+sum.ranks, total[i].tests+sum.tests
			}
		}
		for i, sum := range total {
			if sum.tests > 0 {
				means[i] = append(means[i], sum.ranks/sum.tests)
			}
		}
	}
	return means
}
