package genetic

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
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

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustRun(t *testing.T, s *search, limit int) int {
	t.Helper()
	generations, err := s.run(t.Context(), limit, func(int, int) {})
	must(t, err)
	return generations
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
		must(t, s.start(t.Context()))
		for generation := range 100 {
			if len(s.members) != s.size || !slices.IsSortedFunc(s.members, bestFirst) {
				t.Fatalf("%v: generation %d is not %d members in order", c, generation, s.size)
			}
			for i := generation % 15; i < s.size; i += 15 {
				m := s.members[i]
				got := s.scores(m.sums)
				got.Total = m.score
				CheckScores(t, got, ScoresByDefinition(job, madeUpRows, s.groups(m.genes)), 1e-12, 0.51/fullSimilarity)
			}
			must(t, s.advance(t.Context()))
		}
	}
}

func TestUpdatedSumsAreExactlyTheScorers(t *testing.T) {
	for _, sizes := range [][]int{{150, 150}, {150, 170}, {150, 400}} {
		s, _ := randomSearch(t, "S3", 600, 1, sizes...)
		must(t, s.start(t.Context()))
		w, updates := s.workers[0], 0
		for _, parent := range s.members {
			updated := &genome{genes: slices.Clone(parent.genes)}
			for u, swaps := 0, s.random.IntN(8); swaps > 0; swaps-- {
				v := s.random.IntN(s.problem.genes)
				updated.genes[u], updated.genes[v], u = updated.genes[v], updated.genes[u], v
			}
			if !w.update(updated, parent.genome) {
				continue
			}
			updates++
			scored := &genome{genes: updated.genes}
			w.add(t.Context(), scored)
			if w.flush(t.Context()); updated.sums != scored.sums {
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
		if mustRun(t, one, 25) != mustRun(t, five, 25) || !slices.EqualFunc(one.members, five.members, func(a, b individual) bool { return bestFirst(a, b) == 0 }) {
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
		must(t, whole.start(t.Context()))
		for range budget {
			must(t, whole.advance(t.Context()))
		}
		if bestFirst(early.members[0], whole.members[0]) != 0 {
			t.Errorf("%v: stopping early changed the answer", c)
		}
	}
}

func TestMutationImprovesAUniformPopulation(t *testing.T) {
	s, _ := randomSearch(t, "CIQ", 40, 1, 35, 24)
	must(t, s.start(t.Context()))
	for generation := 0; !s.uniform(); generation++ {
		if generation == 5000 {
			t.Fatal("the population never became uniform")
		}
		must(t, s.advance(t.Context()))
	}
	before := s.members[0].score
	for range 2000 {
		must(t, s.advance(t.Context()))
	}
	if after := s.members[0].score; after <= before {
		t.Errorf("the best score went from %g to %g", before, after)
	}
}

func TestParentsDifferAndAreDrawnByScorePlusOne(t *testing.T) {
	const draws = 90000
	p := population{members: []individual{{score: 1}, {score: 0.5}, {score: 0}}}
	random := rand.New(rand.NewPCG(1, 7))
	firsts := map[float64]float64{}
	for range draws {
		a, b := p.parents(random)
		if firsts[a.score]++; a == b {
			t.Fatal("a member was paired with itself")
		}
	}
	for _, m := range p.members {
		if got, want := firsts[m.score]/draws, (m.score+1)/4.5; math.Abs(got-want) > 0.01 {
			t.Errorf("score %g was drawn with frequency %.3f, want %.3f", m.score, got, want)
		}
	}
}

func TestCancelledSearchStopsWithinItsGeneration(t *testing.T) {
	s, _ := randomSearch(t, "CIQ", 50, 2, 30, 30)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := -1
	_, err := s.run(ctx, 1000, func(done, _ int) {
		if last = done; done == 7 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || last != 7 {
		t.Errorf("got %v after generation %d", err, last)
	}
}

func TestChildrenAllocateNothing(t *testing.T) {
	s, _ := randomSearch(t, "CIQ", 1000, 1, 50, 60, 70)
	mustRun(t, s, 3)
	if n := testing.AllocsPerRun(5, func() { must(t, s.advance(t.Context())) }); n > 20 {
		t.Errorf("a generation of 500 children allocates %g times", n)
	}
}
