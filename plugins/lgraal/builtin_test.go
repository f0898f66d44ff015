package lgraal

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestBuiltinReachesTheRecordedWeights(t *testing.T) {
	for mode, want := range recordedWeights {
		job := recorded(t, true).Job(t, Method(), mode, aligner.Number("I", 200))
		if got := weightOf(t, job, testkit.Run(t, Method().Builtin, job)); got != want {
			t.Errorf("%s: W = %d, want %d", mode, got, want)
		}
	}
}

func TestBuiltinFindsPlantedPairs(t *testing.T) {
	c := testkit.Planted(1, 80, 60)
	for _, a := range []float64{0.5, 1} {
		groups := testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.TopologySequence, aligner.Number("a", a)))
		if precision, recall := c.Correctness(groups); precision != 1 || recall != 1 {
			t.Errorf("a = %g: precision %g and recall %g, want 1 and 1", a, precision, recall)
		}
	}
}

func TestBuiltinIgnoresCoreCount(t *testing.T) {
	job := testkit.Planted(2, 120, 100).Job(t, Method(), aligner.Topology, aligner.Number("I", 10))
	want := testkit.Run(t, Method().Builtin, job)
	job.Cores = 4
	if diff := cmp.Diff(want, testkit.Run(t, Method().Builtin, job)); diff != "" {
		t.Error(diff)
	}
}

func TestTimeLimitStopsBetweenIterations(t *testing.T) {
	p := problemOf(t, recorded(t, false).Job(t, Method(), aligner.Topology))
	run := func(iterations int) result {
		found, err := search(t.Context(), p, budget{iterations, time.Time{}}, 2, func(int, int) {})
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
	stopped, whole := run(50), run(1)
	if !stopped.timedOut || whole.timedOut || stopped.iterations != 1 || stopped.weight == 0 || !cmp.Equal(stopped.image, whole.image) {
		t.Errorf("stopped by L: %+v; by I = 1: %+v", stopped, whole)
	}
}

func TestBuiltinStopsWhenCancelled(t *testing.T) {
	p := problemOf(t, testkit.Planted(2, 120, 100).Job(t, Method(), aligner.Topology))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	_, err := search(ctx, p, budget{100, time.Now().Add(time.Hour)}, 1, func(int, int) { reports++; cancel() })
	if !errors.Is(err, context.Canceled) || reports != 1 {
		t.Errorf("got %v after %d iterations, want the context's error after 1", err, reports)
	}
}

func TestOddInput(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	empty := network.NewGraph(5, nil)
	cases := map[string]struct {
		testkit.Case
		// These say whether there is anything to align.
		inT, inTS bool
	}{
		"no edges":           {pair(empty, empty), false, false},
		"one without edges":  {pair(star(4), empty), false, false},
		"hits without edges": {randomPair(random, 5, 6, 0, 0.5), false, true},
		"complete":           {pair(clique(12), clique(10)), true, true},
		"two nodes":          {randomPair(random, 2, 2, 1, 1), true, true},
		"disconnected":       {randomPair(random, 40, 40, 0.03, 0.02), true, true},
		"small first":        {pair(clique(3), star(300)), true, true},
		"large first":        {pair(star(300), clique(3)), true, true},
		"no hits":            {randomPair(random, 20, 25, 0.2, 0), true, true},
		"dense hits":         {randomPair(random, 20, 25, 0.2, 1), true, true},
	}
	for name, engine := range map[string]*aligner.Engine{"builtin": Method().Builtin, "native": Method().Native} {
		t.Run(name, func(t *testing.T) {
			var program aligner.Installation
			if engine.Program != nil {
				program = testkit.Program(t, Method())
			}
			for name, c := range cases {
				for mode, aligns := range map[aligner.Mode]bool{aligner.Topology: c.inT, aligner.TopologySequence: c.inTS} {
					job := c.Job(t, Method(), mode)
					job.Program = program
					groups, err := testkit.Try(t, engine, job)
					if aligns && (err != nil || weightOf(t, job, groups) == 0) || !aligns && !errors.Is(err, errNoPairs) {
						t.Errorf("%s, %s: %d pairs, error %v", name, mode, len(groups), err)
					}
				}
			}
		})
	}
}

func TestEstimateTellsTheModesApart(t *testing.T) {
	cost := func(engine *aligner.Engine, mode aligner.Mode) aligner.Cost {
		params := recorded(t, false).Job(t, Method(), mode, aligner.Number("I", 1000)).Params
		return engine.Estimate([]aligner.Size{{Nodes: 7000, Edges: 23000}, {Nodes: 10000, Edges: 40000}}, mode, params)
	}
	for _, engine := range []*aligner.Engine{Method().Builtin, Method().Native} {
		many, few := cost(engine, aligner.Topology), cost(engine, aligner.TopologySequence)
		if few.MemoryBytes < 2*7000*10000 || many.MemoryBytes <= few.MemoryBytes || few.CPUSeconds > 1000 || many.CPUSeconds < 3600 || many.CPUSeconds > 4000 {
			t.Errorf("T costs %+v and T+S %+v; want T larger, and ended by L", many, few)
		}
	}
}

func BenchmarkYeast(b *testing.B) {
	c := testkit.Shared(b, 1, "yeast-lc", "yeast0", "yeast5")
	for name, engine := range map[string]*aligner.Engine{"builtin": Method().Builtin, "native": Method().Native} {
		for _, mode := range Method().Modes {
			b.Run(fmt.Sprint(mode, "/", name), func(b *testing.B) {
				job := c.Job(b, Method(), mode)
				if engine.Program != nil {
					job.Program = testkit.Program(b, Method())
				}
				for b.Loop() {
					testkit.Run(b, engine, job)
				}
			})
		}
	}
}
