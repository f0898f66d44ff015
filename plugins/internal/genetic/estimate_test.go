package genetic

import (
	"runtime"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
)

func TestBuiltinEstimateCoversTheSearchsMemory(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap()
	s, job := randomSearch(t, "CIQ", 8000, 1, 1500, 20, 200)
	mustRun(t, s, 1)
	used := heap() - before
	runtime.KeepAlive(s)

	var sizes []aligner.Size
	for _, n := range job.Networks {
		sizes = append(sizes, aligner.Size{Nodes: n.NodeCount(), Edges: n.EdgeCount()})
	}
	params := aligner.Params{{Key: "m", Text: "CIQ"}, {Key: "p", Text: "8000"}, {Key: "n", Text: "1"}, {Key: "e", Text: "0.5"}}
	if estimate := estimateBuiltin(sizes, aligner.Topology, params).MemoryBytes; estimate < used || estimate > 2*used {
		t.Errorf("estimated %d bytes, and used %d", estimate, used)
	}
}

func paperBudget(measure, population string) aligner.Params {
	return aligner.Params{{Key: "m", Text: measure}, {Key: "p", Text: population}, {Key: "n", Text: "10000"}, {Key: "e", Text: "0.5"}}
}

func TestWholeBudgetBoundsTheEstimate(t *testing.T) {
	small, large := []aligner.Size{{Nodes: 700, Edges: 1000}, {Nodes: 1200, Edges: 1500}}, []aligner.Size{{Nodes: 7000, Edges: 20000}, {Nodes: 10000, Edges: 40000}}
	ratio := func(sizes []aligner.Size, measure string) float64 {
		params := paperBudget(measure, "15000")
		return estimateWholeBudget(sizes, aligner.Topology, params) / estimateBuiltin(sizes, aligner.Topology, params).CPUSeconds
	}
	// The large pair is not expected to settle, and mutants cost little.
	if settling, mutating, unsettled := ratio(small, "S3"), ratio(small, "CIQ"), ratio(large, "S3"); mutating < 2 || settling <= mutating || unsettled != 1 {
		t.Errorf("every generation costs %v, %v and %v times the estimate", settling, mutating, unsettled)
	}
}

func TestGenerationsToSettleFollowRealRuns(t *testing.T) {
	const yeast = 1004
	for _, run := range []struct {
		name        string
		nodes       []int
		generations float64
	}{
		{"yeast0 and yeast5 in T+S", []int{yeast, yeast}, 535},
		{"yeast0 and yeast20 in T", []int{yeast, yeast}, 4539},
		{"six yeast networks in T+S", []int{yeast, yeast, yeast, yeast, yeast, yeast}, 4411},
		{"Y2H2 in T+S", []int{744, 1191}, 2042},
		{"Y2H1 worm and yeast in T+S, still unsettled", []int{2871, 3427}, 28000},
	} {
		var sizes []aligner.Size
		for _, nodes := range run.nodes {
			sizes = append(sizes, aligner.Size{Nodes: nodes})
		}
		expected := newWorkload(sizes, paperBudget("CIQ", "15000")).generationsToSettle()
		if ratio := run.generations / expected; ratio < 0.25 || ratio > 4 {
			t.Errorf("%s: expected %.0f generations, and it took %.0f", run.name, expected, run.generations)
		}
	}
}

func TestNativeEstimateIsQuadraticInThePopulation(t *testing.T) {
	tiny := []aligner.Size{{Nodes: 20, Edges: 30}, {Nodes: 20, Edges: 30}}
	seconds := func(population string) float64 {
		return EstimateNative(tiny, aligner.Topology, paperBudget("S3", population)).CPUSeconds
	}
	if growth := seconds("30000") / seconds("15000"); growth < 3.5 {
		t.Errorf("twice the population costs %v times as much", growth)
	}
}
