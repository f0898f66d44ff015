package beams

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestBuiltinFindsPlantedClusters(t *testing.T) {
	c := testkit.Planted(1, 60, 40, 50)
	groups := testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.TopologySequence))
	if precision, recall := c.Correctness(groups); precision != 1 || recall != 1 {
		t.Errorf("precision %g and recall %g, want 1 and 1", precision, recall)
	}
}

func TestBuiltinOnYeast(t *testing.T) {
	c := testkit.Shared(t, 1, "yeast-lc", "yeast0", "yeast5", "yeast10")
	groups := testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.TopologySequence))
	if precision, recall := c.Correctness(groups); precision < 0.85 || recall < 0.98 {
		t.Errorf("precision %.3f and recall %.3f, want at least 0.85 and 0.98", precision, recall)
	}
}

// The hits alone would pair 2 with 3 and 3 with 2, but only the lighter pair of
// 2 with 2 conserves the edge to the first backbone.
func TestBackbonesGrowAlongInteractions(t *testing.T) {
	g := network.NewGraph(4, []network.Edge{{U: 0, V: 2}})
	c := testkit.Case{
		Networks: []aligner.Network{aligner.NewNetwork(0, g), aligner.NewNetwork(1, g)},
		Sequences: []aligner.Sequence{{Subject: 1, Hits: network.Hits{HasBitScore: true, Rows: []network.Hit{
			{BitScore: 500}, {Query: 2, Subject: 2, BitScore: 80}, {Query: 2, Subject: 3, BitScore: 100}, {Query: 3, Subject: 2, BitScore: 100},
		}}}},
	}
	for alpha, partner := range map[float64]int32{0: 3, 0.5: 2} {
		found := newClustering(universeOf(t, c, 0.4), alpha)
		if err := extractBackbones(t.Context(), found, &effort{limit: stepLimit}, 1, func(int) {}); err != nil {
			t.Fatal(err)
		}
		if got, want := found.groups[found.groupOf[2]].members, []int32{2, 4 + partner}; !slices.Equal(got, want) {
			t.Errorf("alpha %g: backbone %v, want %v", alpha, got, want)
		}
	}
}

func TestBuiltinIgnoresCoreCount(t *testing.T) {
	job := randomCase(rand.New(rand.NewPCG(3, 1)), 0.05, 0.04, 3, 150, 120, 140, 90).Job(t, Method(), aligner.TopologySequence)
	want := testkit.Run(t, Method().Builtin, job)
	job.Cores = 5
	if diff := cmp.Diff(want, testkit.Run(t, Method().Builtin, job)); diff != "" {
		t.Error(diff)
	}
}

func TestBuiltinOnOddInput(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for name, c := range map[string]struct {
		testkit.Case
		refusal string
	}{
		"no edges":      {randomCase(random, 0, 0.2, 100, 10, 12), ""},
		"complete":      {randomCase(random, 1, 0.2, 100, 20, 20, 20), ""},
		"two nodes":     {randomCase(random, 1, 1, 100, 2, 2), ""},
		"disconnected":  {randomCase(random, 0.02, 0.1, 100, 50, 50), ""},
		"small first":   {randomCase(random, 0.05, 0.1, 100, 2, 400), ""},
		"large first":   {randomCase(random, 0.05, 0.1, 100, 400, 2), ""},
		"dense hits":    {randomCase(random, 0.1, 1, 100, 30, 30, 30), ""},
		"all hits tied": {randomCase(random, 0.1, 1, 1, 15, 15, 15, 15, 15, 15), ""},
		"64 networks":   {randomCase(random, 1, 1, 1, slices.Repeat([]int{2}, 64)...), ""},
		"65 networks":   {randomCase(random, 1, 1, 1, slices.Repeat([]int{2}, 65)...), "at most 64 networks"},
		"no hits":       {randomCase(random, 0.3, 0, 1, 10, 10), "supply sequence data"},
	} {
		groups, err := testkit.Try(t, Method().Builtin, c.Job(t, Method(), aligner.TopologySequence))
		if c.refusal != "" {
			if err == nil || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%s: got %v, want an error with %q", name, err, c.refusal)
			}
			continue
		}
		if err != nil || len(groups) == 0 {
			t.Errorf("%s: %d groups, error %v", name, len(groups), err)
		}
		u, seen := universeOf(t, c.Case, 0.4), map[network.Node]bool{}
		for _, g := range groups {
			var members []int32
			for _, node := range g {
				if seen[node] {
					t.Errorf("%s: %v is in two groups", name, node)
				}
				seen[node], members = true, append(members, u.first[node.Network]+node.Index)
			}
			if !u.isValid(members) {
				t.Errorf("%s: %v is no valid cluster", name, g)
			}
		}
	}
}

// hopeless has far too many cliques to search.
func hopeless() testkit.Case {
	return randomCase(rand.New(rand.NewPCG(5, 1)), 0.1, 1, 1000, slices.Repeat([]int{40}, 12)...)
}

func TestBuiltinGivesUpOnDenseHits(t *testing.T) {
	c := newClustering(universeOf(t, hopeless(), 0), 0.5)
	if err := cluster(t.Context(), &aligner.Job{Cores: 2}, c, &effort{limit: 1e6}); !errors.Is(err, errTooDense) {
		t.Errorf("got %v, want %v", err, errTooDense)
	}
}

func TestBuiltinStopsWhenCancelled(t *testing.T) {
	steps, err := prepareBuiltin(t.Context(), hopeless().Job(t, Method(), aligner.TopologySequence))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := steps.Align(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func BenchmarkBuiltin(b *testing.B) {
	for set, names := range map[string][]string{
		"yeast-lc": {"yeast0", "yeast5", "yeast10", "yeast15", "yeast20", "yeast25"},
		"y2h1":     {"fly", "human", "worm", "yeast"},
		"phy1":     {"yeast", "human"},
	} {
		b.Run(set, func(b *testing.B) {
			job := testkit.Shared(b, 1, set, names...).Job(b, Method(), aligner.TopologySequence)
			for b.Loop() {
				testkit.Run(b, Method().Builtin, job)
			}
		})
	}
}
