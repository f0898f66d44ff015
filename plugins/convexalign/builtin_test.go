package convexalign

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestRecordedRunIsReproduced(t *testing.T) {
	job := recorded(t, "B", "C", "A").Job(t, Method(), aligner.TopologySequence)
	want, err := pretend(t, job, contents(t, "testdata/A-B-C.align"))
	must(t, err)
	if diff := cmp.Diff(testkit.AsSets(want), testkit.AsSets(testkit.Run(t, Method().Builtin, job))); diff != "" {
		t.Error(diff)
	}
}

// tangled returns matchings of k networks of n nodes. Each is the identity
// but for a share of its nodes, which are shuffled.
func tangled(k, n int, share float64) [][]int32 {
	random := rand.New(rand.NewPCG(uint64(k), 6))
	partners := make([][]int32, k*n)
	for b := range k {
		for a := range b {
			order, wrong := random.Perm(n), int(share*float64(n))
			for at, i := range order {
				j := i
				if at < wrong {
					j = order[(at+1)%wrong]
				}
				partners[a*n+i], partners[b*n+j] = append(partners[a*n+i], int32(b*n+j)), append(partners[b*n+j], int32(a*n+i))
			}
		}
	}
	return partners
}

func TestFilterApproximatesTheDecomposition(t *testing.T) {
	// Only for an even number of networks can an eigenvalue equal the cutoff,
	// where the polynomial halves it.
	for k, tolerance := range map[int]float64{3: 0.005, 5: 0.05, 6: 0.1} {
		for _, share := range []float64{0.2, 1} {
			c := slices.MaxFunc(components(tangled(k, 300/k, share)), func(a, b *component) int { return len(a.nodes) - len(b.nodes) })
			exact, worst := make([][]float32, len(c.nodes)), 0.0
			must(t, c.decompose(float64(k)/2, func(i int, row []float32) { exact[i] = slices.Clone(row) }))
			must(t, c.filter(t.Context(), float64(k)/2, 1, func(i int, row []float32) {
				for j, z := range row {
					worst = max(worst, math.Abs(float64(z-exact[i][j])))
				}
			}))
			if !(worst < tolerance) {
				t.Errorf("%d networks, %v shuffled, %d nodes: off by up to %.4f", k, share, len(c.nodes), worst)
			}
		}
	}
}

func TestAnEigenvalueAtTheCutoffIsKept(t *testing.T) {
	// A lone matched pair has the eigenvalue 2, half of four networks.
	for networks, want := range map[int]int{4: 1, 5: 0} {
		z, err := newAgreement(t.Context(), [][]int32{{1}, {0}}, networks, 1)
		must(t, err)
		if clusters, err := z.extract(t.Context(), func(u int32) int { return int(u) }, 0.5); err != nil || len(clusters) != want {
			t.Errorf("%d networks: %v, %v", networks, clusters, err)
		}
	}
}

func TestAgreementRewardsTheMatchThatOthersImply(t *testing.T) {
	const k = 6
	s := &search{job: testkit.Case{}.Job(t, Method(), aligner.Topology), graphs: make([]*hubGraph, k), offsets: []int32{0}}
	for b := range k {
		s.offsets = append(s.offsets, int32(2*b+2))
		for a := range b {
			s.pairs = append(s.pairs, &pair{a: a, b: b, matching: []int32{0, 1}})
		}
	}
	odd := s.pairs[0]
	odd.matching = []int32{1, 0}
	changed, err := s.reward(t.Context())
	must(t, err)
	if len(changed) != len(s.pairs) || len(odd.bonus) != 2 {
		t.Fatalf("%d pairs changed; the odd one has the bonus %v", len(changed), odd.bonus)
	}
	for _, bonus := range odd.bonus {
		if bonus.U != bonus.V || bonus.Value <= 0.25 || bonus.Value > 0.5 {
			t.Errorf("the bonus is %v", bonus)
		}
	}
	if again, err := s.reward(t.Context()); len(again) > 0 || err != nil {
		t.Errorf("the same matchings have %d pairs solved again: %v", len(again), err)
	}
}

func TestConsistencyRoundsActThroughTheBonus(t *testing.T) {
	c := testkit.Planted(2, 60, 55, 50, 45)
	with := func(key, value string) []network.Group {
		return testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.Topology, aligner.Value{Key: key, Text: value}))
	}
	once := with("numOuterIterations", "1")
	if !cmp.Equal(once, with("lambda_mul", "0")) {
		t.Error("rounds without a bonus change the alignment")
	}
	if cmp.Equal(once, with("numOuterIterations", "4")) {
		t.Error("further rounds change nothing")
	}
}

func TestCoresDoNotChangeTheAlignment(t *testing.T) {
	for _, mode := range Method().Modes {
		job := testkit.OfGraphs(hubby(1, 150).Graph, hubby(2, 100).Graph, hubby(3, 100).Graph, hubby(4, 120).Graph).Job(t, Method(), mode)
		want := testkit.Run(t, Method().Builtin, job)
		checkOneToOne(t, want)
		for _, job.Cores = range []int{2, 64} {
			if !cmp.Equal(testkit.Run(t, Method().Builtin, job), want) {
				t.Errorf("%s: %d cores give another alignment", mode, job.Cores)
			}
		}
	}
}

func checkOneToOne(t *testing.T, groups []network.Group) {
	t.Helper()
	seen := map[network.Node]bool{}
	for _, group := range groups {
		networks := map[int32]bool{}
		for _, x := range group {
			if seen[x] || networks[x.Network] || len(group) < 2 {
				t.Errorf("group %v is not one-to-one", group)
			}
			seen[x], networks[x.Network] = true, true
		}
	}
	if len(groups) == 0 {
		t.Error("nothing is aligned")
	}
}

func TestOddNetworksGetAResultOrAReason(t *testing.T) {
	large := hubby(1, 60).Graph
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
				for _, c := range []testkit.Case{
					testkit.OfGraphs(testkit.Cliques(2), testkit.Cliques(2)),
					testkit.OfGraphs(testkit.Cliques(12), testkit.Cliques(12)),
					testkit.OfGraphs(testkit.Cliques(4, 1, 3, 2), testkit.Cliques(1, 1, 1, 4, 4)),
					testkit.OfGraphs(testkit.Cliques(3), large, testkit.Cliques(2)),
					{Networks: testkit.OfGraphs(large, testkit.Cliques(2)).Networks}, // no hits
				} {
					groups, err := try(c, mode)
					must(t, err)
					checkOneToOne(t, groups)
				}
				if _, err := try(testkit.OfGraphs(large, testkit.Cliques(1, 1)), mode); err == nil || !strings.Contains(err.Error(), "network 2 has no edges") {
					t.Errorf("no edges, %s: %v", mode, err)
				}
			}
		})
	}
}

func TestEstimatesCoverTheMatrices(t *testing.T) {
	params := testkit.Case{}.Job(t, Method(), aligner.Topology).Params
	for networks, least := range map[int]int64{2: 12 * 1e10, 6: 4 * 36e10} {
		sizes := slices.Repeat([]aligner.Size{{Nodes: 1e5, Edges: 1e6}}, networks)
		for _, engine := range []*aligner.Engine{Method().Builtin, Method().Native} {
			if cost := engine.Estimate(sizes, aligner.Topology, params); cost.MemoryBytes < least || cost.CPUSeconds <= 0 {
				t.Errorf("%d networks: %+v", networks, cost)
			}
		}
	}
}

func BenchmarkEngines(b *testing.B) {
	for name, engine := range map[string]*aligner.Engine{"builtin": Method().Builtin, "native": Method().Native} {
		b.Run(name, func(b *testing.B) {
			c := testkit.Shared(b, 1, "yeast-lc", "yeast0", "yeast5")
			for b.Loop() {
				job := c.Job(b, Method(), aligner.TopologySequence)
				if engine.Program != nil {
					job.Program = testkit.Program(b, Method())
				}
				testkit.Run(b, engine, job)
			}
		})
	}
}
