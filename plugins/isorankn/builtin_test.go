package isorankn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/mat"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestRecordedRunsAreReproduced(t *testing.T) {
	for mode, name := range map[aligner.Mode]string{aligner.Topology: "clusters-T.txt", aligner.TopologySequence: "clusters.txt"} {
		got := testkit.Run(t, Method().Builtin, recorded(t).Job(t, Method(), mode))
		if diff := cmp.Diff(testkit.AsSets(recordedClusters(t, name)), testkit.AsSets(got)); diff != "" {
			t.Errorf("%s: %s", mode, diff)
		}
	}
}

func TestScoresAreTheRecordedOnes(t *testing.T) {
	job := recorded(t).Job(t, Method(), aligner.TopologySequence)
	tables, err := scorePairs(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	node := func(name string) network.Node {
		n := job.Networks[name[0]-'a']
		return n.Node(int32(slices.Index(n.Names, name)))
	}
	for _, row := range testkit.Rows(t, "testdata/run_match-score.txt") {
		if got := tables.score(node(row[0]), node(row[1])); math.Abs(got/testkit.Number(t, row[2])-1) > 1e-5 {
			t.Fatalf("got %g for %v", got, row)
		}
	}
}

func TestPropagationFollowsTheFormula(t *testing.T) {
	c := testkit.Planted(2, 70, 45)
	a, b := c.Networks[0].Graph, c.Networks[1].Graph
	transition := func(g *network.Graph) *mat.Dense {
		p := mat.NewDense(g.NodeCount(), g.NodeCount(), nil)
		for _, e := range g.Edges() {
			p.Set(int(e.U), int(e.V), 1/float64(g.Degree(e.V)))
			p.Set(int(e.V), int(e.U), 1/float64(g.Degree(e.U)))
		}
		return p
	}
	for _, rounds := range []int{3, 4} {
		p := propagator{alpha: 0.7, rounds: rounds, cores: 1, roundDone: func() {}}
		check := func(h *mat.Dense, rows rowSource, err error) {
			if err != nil {
				t.Fatal(err)
			}
			want := mat.DenseCopyOf(h)
			for range rounds {
				var next mat.Dense
				next.Product(transition(a), want, transition(b).T())
				want.Apply(func(u, v int, x float64) float64 { return 0.7*x + 0.3*h.At(u, v) }, &next)
			}
			row := make([]float32, 45)
			for u := range 70 {
				rows(0, int32(u), row)
				for v, got := range row {
					if math.Abs(float64(got)-want.At(u, v)) > 1e-5*want.At(u, v) {
						t.Fatalf("%d rounds: cell %d,%d is %g, want %g", rounds, u, v, got, want.At(u, v))
					}
				}
			}
		}
		sparse := mat.NewDense(70, 45, nil)
		sparse.Set(69, 3, 0.25)
		sparse.Set(5, 44, 0.75)
		rows, err := p.fromHits(t.Context(), a, b, []network.Score{{U: 69, V: 3, Value: 0.25}, {U: 5, V: 44, Value: 0.75}})
		check(sparse, rows, err)
		rows, err = p.fromUniform(t.Context(), a, b)
		check(mat.NewDense(70, 45, uniform(70*45)), rows, err)
	}
}

func TestOnlyTheLargestScoresAreKept(t *testing.T) {
	scores := [][]float32{{0.4, 1e-8, 0.1}, {0.2, 0.05, 0.1}}
	for limit, want := range map[int][][]partner{
		2: {{{0, 0.4}}, {{0, 0.2}}},
		3: {{{0, 0.4}, {2, 0.1}}, {{0, 0.2}, {2, 0.1}}},
		9: {{{0, 0.4}, {2, 0.1}}, {{0, 0.2}, {1, 0.05}, {2, 0.1}}},
	} {
		got, err := keepLargest(t.Context(), 2, 3, func(_ int, u int32, row []float32) { copy(row, scores[u]) }, limit, 2)
		if err != nil || !slices.EqualFunc(got.rows, want, slices.Equal) {
			t.Errorf("limit %d: got %v, %v", limit, got, err)
		}
	}
}

func TestAStarOfThreeNetworksNeedsLeavesInTwo(t *testing.T) {
	// At alpha 0 only hits have scores, and node 2 has none in the first network.
	job := testkit.OfGraphs(testkit.Cliques(2), testkit.Cliques(3), testkit.Cliques(3)).Job(t, Method(), aligner.TopologySequence, aligner.Value{Key: "alpha", Text: "0"})
	if got := fmt.Sprint(testkit.AsSets(testkit.Run(t, Method().Builtin, job))); got != "[[{0 0} {1 0} {2 0}] [{0 1} {1 1} {2 1}]]" {
		t.Errorf("got %s", got)
	}
}

func TestAStarSurvivesWhenItsLeavesHaveNoScoreWithEachOther(t *testing.T) {
	c := testkit.OfGraphs(testkit.Cliques(2), testkit.Cliques(2), testkit.Cliques(3))
	// The two smaller networks, which supply the leaves, keep only the hit of their nodes 0.
	c.Sequences[0].Hits.Rows = c.Sequences[0].Hits.Rows[:1]
	job := c.Job(t, Method(), aligner.TopologySequence, aligner.Number("alpha", 0))
	if got := fmt.Sprint(testkit.AsSets(testkit.Run(t, Method().Builtin, job))); got != "[[{0 0} {1 0} {2 0}] [{0 1} {1 1} {2 1}]]" {
		t.Errorf("got %s", got)
	}
}

func TestCoresDoNotChangeTheAlignment(t *testing.T) {
	for _, mode := range Method().Modes {
		job := testkit.Noisy(3, 200, 150, 170).Job(t, Method(), mode, aligner.Value{Key: "maxveclen", Text: "5000"})
		want := testkit.Run(t, Method().Builtin, job)
		for _, job.Cores = range []int{2, 64} {
			if got := testkit.Run(t, Method().Builtin, job); len(got) == 0 || !cmp.Equal(got, want) {
				t.Errorf("%s: %d cores give another alignment", mode, job.Cores)
			}
		}
	}
}

func TestSequenceDoesNotLeakAtAlphaOne(t *testing.T) {
	c := testkit.Planted(4, 60, 50)
	got := testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.TopologySequence, aligner.Value{Key: "alpha", Text: "1"}))
	if diff := cmp.Diff(testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.Topology)), got); diff != "" {
		t.Error(diff)
	}
}

func TestCancellingStopsWithinARound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rounds, g := 0, testkit.Cliques(40)
	p := propagator{alpha: 0.5, rounds: 30, cores: 2, roundDone: func() { rounds++; cancel() }}
	if _, err := p.fromHits(ctx, g, g, []network.Score{{Value: 1}}); !errors.Is(err, context.Canceled) || rounds != 1 {
		t.Errorf("%v after %d rounds", err, rounds)
	}
}

func TestOddNetworksGetAResultOrAReason(t *testing.T) {
	large := testkit.Planted(1, 120).Networks[0].Graph
	for name, engine := range map[string]*aligner.Engine{"builtin": Method().Builtin, "native": Method().Native} {
		t.Run(name, func(t *testing.T) {
			var program aligner.Installation
			if engine.Program != nil {
				program = testkit.Program(t, Method())
			}
			try := func(c testkit.Case, mode aligner.Mode) ([]network.Group, error) {
				job := c.Job(t, Method(), mode)
				job.Program = program
				return testkit.Try(t, engine, job)
			}
			for _, mode := range Method().Modes {
				for i, c := range []testkit.Case{
					testkit.OfGraphs(testkit.Cliques(2), testkit.Cliques(2)),
					testkit.OfGraphs(testkit.Cliques(12), testkit.Cliques(12), testkit.Cliques(12)),
					testkit.OfGraphs(testkit.Cliques(4, 1, 3, 2), testkit.Cliques(1, 5, 5)),
					testkit.OfGraphs(large, testkit.Cliques(2)),
					testkit.OfGraphs(testkit.Cliques(3), large, testkit.Cliques(2)),
				} {
					if groups, err := try(c, mode); err != nil || len(groups) == 0 {
						t.Errorf("case %d, %s: %v, %v", i, mode, groups, err)
					}
				}
				if _, err := try(testkit.OfGraphs(large, testkit.Cliques(1, 1)), mode); err == nil || !strings.Contains(err.Error(), "network 2 has no edges") {
					t.Errorf("no edges, %s: %v", mode, err)
				}
			}
			c := testkit.OfGraphs(large, large, large)
			c.Sequences = c.Sequences[:2]
			if _, err := try(c, aligner.TopologySequence); err == nil || !strings.Contains(err.Error(), "networks 2 and 3 share no sequence hit") {
				t.Errorf("no hits: %v", err)
			}
		})
	}
}

func TestEstimatesCoverTheMatrix(t *testing.T) {
	sizes := []aligner.Size{{Nodes: 160000, Edges: 1e6}, {Nodes: 60000, Edges: 1e5}}
	params := testkit.Case{}.Job(t, Method(), aligner.TopologySequence).Params
	for _, engine := range []*aligner.Engine{Method().Builtin, Method().Native} {
		if cost := engine.Estimate(sizes, aligner.TopologySequence, params); cost.MemoryBytes < 4*160000*60000 || cost.CPUSeconds <= 0 {
			t.Errorf("got %+v", cost)
		}
	}
}

func BenchmarkEngines(b *testing.B) {
	for name, engine := range map[string]*aligner.Engine{"builtin": Method().Builtin, "native": Method().Native} {
		b.Run(name, func(b *testing.B) {
			job := testkit.Shared(b, 1, "yeast-lc", "yeast0", "yeast5").Job(b, Method(), aligner.TopologySequence)
			if engine.Program != nil {
				job.Program = testkit.Program(b, Method())
			}
			for b.Loop() {
				testkit.Run(b, engine, job)
			}
		})
	}
}
