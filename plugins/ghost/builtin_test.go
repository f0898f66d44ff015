package ghost

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestDistancesAreThoseOfTheProgram(t *testing.T) {
	c := recordedCase(t)
	a, b := c.Networks[0], c.Networks[1]
	distances, err := spectralDistances(t.Context(), c.Job(t, Method(), aligner.Topology), a, b)
	recorded := testkit.Rows(t, "testdata/T/A_vs_B.sdf")
	if err != nil || len(distances) != len(recorded) {
		t.Fatalf("%d distances for %d recorded; error %v", len(distances), len(recorded), err)
	}
	for _, row := range recorded {
		got := distances[slices.Index(a.Names, row[0])*b.NodeCount()+slices.Index(b.Names, row[1])]
		if !(math.Abs(float64(got)-testkit.Number(t, row[2])) < 3e-4) {
			t.Errorf("%v: got %v", row, got)
		}
	}
}

func TestBuiltinFindsAPlantedMapping(t *testing.T) {
	for _, row := range []struct {
		mode  aligner.Mode
		sizes []int
		least float64
	}{
		{aligner.Topology, []int{150, 150}, 0.9}, // twins are told apart by chance
		{aligner.TopologySequence, []int{150, 120}, 1},
		{aligner.TopologySequence, []int{120, 150}, 1},
	} {
		c := testkit.Planted(1, row.sizes...)
		if _, recall := c.Correctness(testkit.Run(t, Method().Builtin, c.Job(t, Method(), row.mode))); recall < row.least {
			t.Errorf("%+v: node correctness %.3f", row, recall)
		}
	}
}

func TestBuiltinDependsOnNeitherSeedNorCores(t *testing.T) {
	c := testkit.Planted(2, 70, 140)
	for _, mode := range Method().Modes {
		job := c.Job(t, Method(), mode)
		first := testkit.Run(t, Method().Builtin, job)
		job.Cores, job.Seed = 5, 2
		if !cmp.Equal(first, testkit.Run(t, Method().Builtin, job)) {
			t.Errorf("%s: 5 cores and another seed gave another alignment", mode)
		}
	}
}

func TestBuiltinIgnoresSequencesAtAlphaOne(t *testing.T) {
	c := testkit.Planted(3, 40, 70)
	without := testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.Topology))
	with := testkit.Run(t, Method().Builtin, c.Job(t, Method(), aligner.TopologySequence, aligner.Number("alpha", 1)))
	if !cmp.Equal(without, with) {
		t.Error("sequences changed the alignment")
	}
}

// endingContext ends once it has been asked a number of times.
type endingContext struct {
	context.Context
	asksLeft atomic.Int64
}

func (c *endingContext) Err() error {
	if c.asksLeft.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestBuiltinStopsInEveryPhase(t *testing.T) {
	steps, err := Method().Builtin.Prepare(t.Context(), testkit.Planted(4, 10, 12).Job(t, Method(), aligner.TopologySequence))
	if err != nil {
		t.Fatal(err)
	}
	ctx := &endingContext{Context: t.Context()}
	ctx.asksLeft.Store(math.MaxInt64)
	if err := steps.Align(ctx); err != nil {
		t.Fatal(err)
	}
	asks := math.MaxInt64 - ctx.asksLeft.Load()
	if asks < 50 {
		t.Fatalf("a whole run looked at its context %d times", asks)
	}
	for n := range asks {
		ctx.asksLeft.Store(n)
		if err := steps.Align(ctx); !errors.Is(err, context.Canceled) || ctx.asksLeft.Load() < -2 {
			t.Fatalf("cancelled at look %d: error %v after %d more", n, err, -ctx.asksLeft.Load())
		}
	}
}

func BenchmarkEngines(b *testing.B) {
	c := testkit.Planted(1, 300, 300)
	run := func(b *testing.B, engine *aligner.Engine, program aligner.Installation) {
		for b.Loop() {
			job := c.Job(b, Method(), aligner.TopologySequence)
			job.Program = program
			testkit.Run(b, engine, job)
		}
	}
	b.Run("builtin", func(b *testing.B) { run(b, Method().Builtin, aligner.Installation{}) })
	b.Run("native", func(b *testing.B) { run(b, Method().Native, testkit.Program(b, Method())) })
}
