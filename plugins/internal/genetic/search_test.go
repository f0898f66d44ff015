package genetic

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
)

// madeUpRows is a similarity with no pattern, the same in both directions.
func madeUpRows(a, b aligner.Network) native.RowFunc {
	return func(u int32, row []float32) {
		for v := range row {
			row[v] = float32((u+101*a.Position+1)*(int32(v)+101*b.Position+1)%97) / 96
		}
	}
}

// randomSearch returns a search on random networks of these sizes, not started.
func randomSearch(t *testing.T, measure string, population, cores int, sizes ...int) (*search, *aligner.Job) {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(sizes[0]), 6))
	job := &aligner.Job{Cores: cores, Params: aligner.Params{{Key: "m", Text: measure}, {Key: "a", Text: "0.4"}}}
	for i, nodes := range sizes {
		job.Networks = append(job.Networks, aligner.NewNetwork(i, randomGraph(random, nodes, 4*nodes)))
	}
	p, err := newProblem(t.Context(), job, native.FewestNodesFirst(job.Networks), madeUpRows)
	if err != nil {
		t.Fatal(err)
	}
	return newSearch(p, population, 0.5, 1, cores), job
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// mustRun runs a search up to this generation, and returns the one it reached.
func mustRun(t testing.TB, s *search, limit int) int {
	t.Helper()
	must(t, s.run(t.Context(), limit, func() {}))
	return s.generation
}

// advance makes the next generation, even of a search that has settled.
func advance(t testing.TB, s *search) {
	must(t, s.breed(t.Context()))
	s.replace()
}

func samePopulation(a, b *search) bool {
	return a.generation == b.generation && slices.Equal(a.members, b.members) &&
		slices.EqualFunc(a.classes, b.classes, func(a, b class) bool { return a.score == b.score && a.sums == b.sums && slices.Equal(a.genes, b.genes) })
}

var searches = []struct {
	measure string
	sizes   []int
}{
	{"S3", []int{40, 40}}, {"S3", []int{70, 33}}, {"EC", []int{20, 31}}, {"ICS", []int{2, 30}},
	{"CIQ", []int{35, 24}}, {"CIQ", []int{17, 17, 17, 17}}, {"CIQ", []int{20, 9, 14}},
	{"CIQ", []int{12, 19, 8, 12, 19, 15}}, {"CIQ", []int{9, 9, 20, 13, 2}},
}

// Early generations are scored in batches, and late ones from a parent.
func TestMembersHaveTheScoresOfTheDefinition(t *testing.T) {
	for _, c := range searches {
		s, job := randomSearch(t, c.measure, 75, 1, c.sizes...)
		advance(t, s)
		for generation := range 100 {
			if len(s.members) != s.size || !slices.IsSortedFunc(s.classes, s.bestFirst) {
				t.Fatalf("%v: generation %d is not %d members in order", c, generation, s.size)
			}
			for i := generation % 15; i < s.size; i += 15 {
				m := s.classes[s.members[i]]
				got := s.scores(m.sums)
				got.Total = m.score
				CheckScores(t, got, ScoresByDefinition(job, madeUpRows, s.groups(m.genes)), 1e-12, 0.51/fullSimilarity)
			}
			advance(t, s)
		}
	}
}

func TestUpdatedSumsAreExactlyTheScorers(t *testing.T) {
	for _, sizes := range [][]int{{150, 150}, {150, 170}, {150, 400}} {
		s, _ := randomSearch(t, "S3", 600, 1, sizes...)
		advance(t, s)
		w, random, updates := s.workers[0], rand.New(rand.NewPCG(1, 8)), 0
		for _, parent := range s.classes {
			updated := &genome{genes: slices.Clone(parent.genes)}
			for u, swaps := 0, random.IntN(8); swaps > 0; swaps-- {
				v := random.IntN(s.genes)
				updated.genes[u], updated.genes[v], u = updated.genes[v], updated.genes[u], v
			}
			if !w.updater.update(updated, parent.genome) {
				continue
			}
			updates++
			scored := &genome{genes: updated.genes}
			w.scorer.add(t.Context(), scored)
			if w.scorer.flush(t.Context()); updated.sums != scored.sums {
				t.Fatalf("%v: updated to %v, but scored %v", sizes, updated.sums, scored.sums)
			}
		}
		if updates < s.size/2 {
			t.Errorf("%v: only %d near children were updated", sizes, updates)
		}
	}
}

func TestCoresDoNotChangeThePopulation(t *testing.T) {
	for _, c := range searches {
		one, _ := randomSearch(t, c.measure, 1100, 1, c.sizes...)
		five, _ := randomSearch(t, c.measure, 1100, 5, c.sizes...)
		if mustRun(t, one, 25) != mustRun(t, five, 25) || !samePopulation(one, five) {
			t.Errorf("%v: one core and five differ", c)
		}
	}
}

func TestStoppingEarlyGivesTheAnswerOfTheWholeBudget(t *testing.T) {
	const budget = 1000
	for _, c := range searches {
		early, _ := randomSearch(t, c.measure, 40, 1, c.sizes...)
		whole, _ := randomSearch(t, c.measure, 40, 1, c.sizes...)
		mutates := c.measure == "CIQ" && len(c.sizes) == 2
		if generations := mustRun(t, early, budget); (generations == budget) != mutates {
			t.Errorf("%v ran %d of %d generations", c, generations, budget)
		}
		advance(t, whole)
		for range budget {
			advance(t, whole)
		}
		if !reflect.DeepEqual(early.groups(early.classes[0].genes), whole.groups(whole.classes[0].genes)) {
			t.Errorf("%v: stopping early changed the answer", c)
		}
	}
}

func TestMutationImprovesAUniformPopulation(t *testing.T) {
	s, _ := randomSearch(t, "CIQ", 40, 1, 35, 24)
	advance(t, s)
	for generation := 0; len(s.classes) > 1; generation++ {
		if generation == 5000 {
			t.Fatal("the population never became uniform")
		}
		advance(t, s)
	}
	before := s.classes[0].score
	for range 2000 {
		advance(t, s)
	}
	if after := s.classes[0].score; after <= before {
		t.Errorf("the best score went from %g to %g", before, after)
	}
}

func TestParentsDifferAndAreDrawnByScorePlusOne(t *testing.T) {
	const draws = 90000
	p := population{classes: []class{{score: 1}, {score: 0.5}, {score: 0}}, members: []int32{0, 1, 1, 2}}
	random := rand.NewPCG(1, 7)
	var pairs [3][3]float64
	for range draws {
		a, b := p.parents(random)
		pairs[a][b]++
	}
	want := [3][3]float64{{0, 2. / 6 * 3 / 4, 2. / 6 * 1 / 4}, {3. / 6 * 2 / 4.5, 3. / 6 * 1.5 / 4.5, 3. / 6 * 1 / 4.5}, {1. / 6 * 2 / 5, 1. / 6 * 3 / 5, 0}}
	for a, row := range want {
		for b, chance := range row {
			if got := pairs[a][b] / draws; math.Abs(got-chance) > chance/20 {
				t.Errorf("classes %d and %d were drawn with frequency %.3f, want %.3f", a, b, got, chance)
			}
		}
	}
}

func TestCancelledSearchStopsWithinItsGeneration(t *testing.T) {
	s, _ := randomSearch(t, "CIQ", 50, 2, 30, 30)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := s.run(ctx, 1000, func() {
		if s.generation == 7 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || s.generation != 7 {
		t.Errorf("got %v after generation %d", err, s.generation)
	}
}

func TestRestoredSearchGoesOnAsIfUnbroken(t *testing.T) {
	for _, c := range searches {
		for _, generation := range []int{0, 3, 60} {
			whole, _ := randomSearch(t, c.measure, 90, 1, c.sizes...)
			resumed, _ := randomSearch(t, c.measure, 90, 3, c.sizes...)
			mustRun(t, whole, generation)
			var state bytes.Buffer
			must(t, whole.save(&state))
			if short, _ := randomSearch(t, c.measure, 90, 1, c.sizes...); short.restore(bytes.NewReader(state.Bytes()[:state.Len()-1])) == nil {
				t.Errorf("%v: a state that lacks its end was restored", c)
			}
			must(t, resumed.restore(&state))
			mustRun(t, whole, generation+10)
			if mustRun(t, resumed, generation+10); !samePopulation(whole, resumed) {
				t.Errorf("%v: resuming at generation %d changed the search", c, generation)
			}
		}
	}
}

func TestChildrenAllocateNothing(t *testing.T) {
	s, _ := randomSearch(t, "CIQ", 1000, 1, 50, 60, 70)
	mustRun(t, s, 3)
	if n := testing.AllocsPerRun(5, func() { advance(t, s) }); n > 20 {
		t.Errorf("a generation of 500 children allocates %g times", n)
	}
}
