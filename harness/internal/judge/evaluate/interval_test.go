package evaluate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/nabench/nabench/harness/internal/judge/measure"
	"github.com/nabench/nabench/harness/internal/store"
)

var simulatedMeasures = []measure.Measure{measure.FNC, measure.NCVGS3, measure.LCCS, measure.GC}

// simulatedTests has a method for each skill. luck gives how well a method suits
// a pair; that and a repeat's luck are shared by all measures of an alignment.
func simulatedTests(random *rand.Rand, skills []float64, pairs, repeats int, luck func() float64) []Test {
	e := &Evaluation{}
	for range pairs {
		subject := &Subject{Framework: PE, Measures: simulatedMeasures}
		for method, skill := range skills {
			suits := luck()
			for range repeats {
				s := &Scored{Subject: subject, Entrant: Entrant{Method: fmt.Sprint(method)}, Status: store.OK, Scores: measure.Scores{}}
				quality := 10 + skill + suits + 0.7*random.NormFloat64()
				for _, m := range simulatedMeasures {
					s.Scores[m] = quality + 0.3*random.NormFloat64()
				}
				e.Scored = append(e.Scored, s)
			}
		}
	}
	return e.Tests(PE, simulatedMeasures)
}

// The truth is the mean rank over very many studies. Its figures are in docs/rankings.md.
func TestIntervalsCoverTheTrueMeanRank(t *testing.T) {
	near, apart := []float64{0, 0.2, 0.4, 0.6, 0.8, 1}, []float64{0, 1.5, 3, 4.5, 6, 7.5}
	for _, c := range []struct {
		name           string
		skills         []float64
		pairs, repeats int
		least, most    float64
	}{
		{"close methods", near, 5, 1, 0.92, 0.98},
		{"close methods", near, 20, 1, 0.92, 0.98},
		{"close methods", near, 5, 3, 0.92, 0.995},
		{"methods far apart", apart, 5, 1, 0.80, 0.98},
		{"methods far apart", apart, 20, 1, 0.90, 0.98},
		{"one fixed pair", near, 1, 5, 0.85, 0.995},
	} {
		t.Run(fmt.Sprintf("%s, %d pairs, %d repeats", c.name, c.pairs, c.repeats), func(t *testing.T) {
			t.Parallel()
			const studies = 250
			random := rand.New(rand.NewPCG(1, 2))
			luck := func() float64 { return random.NormFloat64() }
			if c.pairs < FewestUnits {
				luck = func() float64 { return 0 }
			}
			truth := map[Entrant]float64{}
			for _, s := range Standings(simulatedTests(random, c.skills, 4000, c.repeats, luck)) {
				truth[s.Entrant] = s.MeanRank
			}
			covered := 0.0
			for study := range uint64(studies) {
				tests := simulatedTests(random, c.skills, c.pairs, c.repeats, luck)
				standings := Standings(tests)
				for i, interval := range Intervals(tests, standings, study) {
					if want := truth[standings[i].Entrant]; interval.Low <= want && want <= interval.High {
						covered += 1 / float64(studies*len(standings))
					}
				}
			}
			if t.Logf("%s: coverage %.3f", t.Name(), covered); covered < c.least || covered > c.most {
				t.Errorf("want coverage from %v to %v", c.least, c.most)
			}
		})
	}
}

func TestWhatAnIntervalRestsOn(t *testing.T) {
	for _, c := range []struct {
		pairs, repeats            int
		overSubjects, overRepeats bool
	}{{4, 1, false, false}, {4, 4, false, false}, {4, 5, false, true}, {5, 1, true, false}, {5, 2, true, true}} {
		random := rand.New(rand.NewPCG(1, 2))
		tests := simulatedTests(random, []float64{0, 0, 0}, c.pairs, c.repeats, func() float64 { return 0 })
		standings := Standings(tests)
		got := Intervals(tests, standings, 1)[1]
		if got.OverSubjects != c.overSubjects || got.OverRepeats != c.overRepeats || math.IsNaN(got.Low) == (c.overSubjects || c.overRepeats) {
			t.Errorf("%+v: got %+v", c, got)
		}
		if !math.IsNaN(got.Low) && (got != Intervals(tests, standings, 1)[1] || got == Intervals(tests, standings, 2)[1]) {
			t.Errorf("%+v: the interval does not follow the seed", c)
		}
	}
}

func TestAnEntrantOfFewPairsHasNoInterval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tests := simulatedTests(random, []float64{0, 1, 2}, 6, 1, func() float64 { return 0 })
	late, split := Entrant{Method: "0"}, 2*len(simulatedMeasures)
	tests = append(Without(tests[:split], []Entrant{late}), tests[split:]...)
	standings := Standings(tests)
	for i, interval := range Intervals(tests, standings, 1) {
		if math.IsNaN(interval.Low) != (standings[i].Entrant == late) {
			t.Errorf("%+v has %+v", standings[i], interval)
		}
	}
}
