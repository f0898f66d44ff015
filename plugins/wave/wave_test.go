package wave

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// recorded returns the problem in testdata and the real program's answer.
func recorded(t *testing.T) (problem, []network.Group) {
	read := func(position int, path string) aligner.Network {
		rows := testkit.Rows(t, path)
		names := make([]string, int(testkit.Number(t, rows[0][0])))
		for i := range names {
			names[i] = strconv.Itoa(i)
		}
		return aligner.NewNetwork(position, testkit.Named(position, names, rows[1:]).Graph)
	}
	node := func(field string) int32 { return int32(testkit.Number(t, field)) }
	p := problem{small: read(1, "testdata/a.lst"), large: read(0, "testdata/b.lst")}
	var answer []network.Group
	for _, row := range testkit.Rows(t, "testdata/out.txt") {
		answer = append(answer, network.Group{p.small.Node(node(row[0])), p.large.Node(node(row[1]))})
	}
	matrix := make([]float32, p.small.NodeCount()*p.large.NodeCount())
	for _, row := range testkit.Rows(t, "testdata/sim.txt") {
		matrix[int(node(row[0]))*p.large.NodeCount()+int(node(row[1]))] = float32(testkit.Number(t, row[2]))
	}
	p.similarities = func(u int32, row []float32) { copy(row, matrix[int(u)*len(row):]) }
	return p, answer
}

func graph(nodes int32, joined func(u, v int32) bool) *network.Graph {
	var edges []network.Edge
	for u := range nodes {
		for v := range u {
			if joined(u, v) {
				edges = append(edges, network.Edge{U: v, V: u})
			}
		}
	}
	return network.NewGraph(int(nodes), edges)
}

func pair(a, b *network.Graph) testkit.Case {
	return testkit.Case{Networks: []aligner.Network{aligner.NewNetwork(0, a), aligner.NewNetwork(1, b)}}
}

// awkwardPairs has every two of some degenerate networks, in both orders.
func awkwardPairs() map[string]testkit.Case {
	always, never := func(_, _ int32) bool { return true }, func(_, _ int32) bool { return false }
	graphs := map[string]*network.Graph{
		"empty":        graph(0, never),
		"one node":     graph(1, never),
		"two nodes":    graph(2, always),
		"no edges":     graph(7, never),
		"complete":     graph(12, always),
		"disconnected": graph(20, func(u, v int32) bool { return u < 17 && u/4 == v/4 }),
		"large star":   graph(150, func(_, v int32) bool { return v == 0 }),
	}
	pairs := map[string]testkit.Case{}
	for first, a := range graphs {
		for second, b := range graphs {
			pairs[first+" with "+second] = pair(a, b)
		}
	}
	return pairs
}

func TestAlphaIsTheta(t *testing.T) {
	for _, c := range []struct {
		mode  aligner.Mode
		theta float64
		want  string
	}{
		{aligner.Topology, 0.5, "1"},
		{aligner.TopologySequence, 0.5, "0.5"},
		{aligner.TopologySequence, 0.3, "0.3"},
		{aligner.TopologySequence, 0, "0"},
	} {
		_, params, err := Method().Resolve(aligner.Choice{Mode: c.mode, Theta: c.theta, Preset: aligner.Paper})
		if diff := cmp.Diff(aligner.Params{{Key: "alpha", Text: c.want}, {Key: "sequence_scale", Text: "similarity"}}, params); err != nil || diff != "" {
			t.Errorf("%s at %g: error %v\n%s", c.mode, c.theta, err, diff)
		}
	}
	for _, alpha := range []float64{-0.1, 1.1} {
		if _, _, err := Method().Resolve(aligner.Choice{Mode: aligner.Topology, Overrides: []aligner.Value{aligner.Number("alpha", alpha)}}); err == nil {
			t.Errorf("alpha = %g was accepted", alpha)
		}
	}
}

func TestNoSimilarityAtAllIsRefused(t *testing.T) {
	for _, engine := range []*aligner.Engine{Method().Native, Method().Builtin} {
		job := testkit.Planted(1, 20, 20).Job(t, Method(), aligner.Topology, aligner.Number("alpha", 0))
		if _, err := engine.Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), "every pair would tie") {
			t.Errorf("got error %v", err)
		}
	}
}

func TestProgramReadsTheBuiltinEnginesNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	similarities := []float32{0, 1, 0.5, 1e-9, 1e-12, 1.0 / 64, math.Nextafter32(1.0/64, 0)}
	for range 5000 {
		similarities = append(similarities, random.Float32(), random.Float32()/50)
	}
	a, b := aligner.NewNetwork(0, network.NewGraph(1, nil)), aligner.NewNetwork(1, network.NewGraph(len(similarities), nil))
	job := &aligner.Job{Dir: t.TempDir()}
	content := everyPair(t.Context(), a, b, func(_ int32, row []float32) { copy(row, similarities) })
	if err := native.WriteFiles(job, native.File{Name: similarityFile, Content: content}); err != nil {
		t.Fatal(err)
	}
	rows := testkit.Rows(t, filepath.Join(job.Dir, similarityFile))
	for v, similarity := range similarities {
		held := toBillionths(similarity).value()
		if testkit.Number(t, rows[v][2]) != held || math.Abs(held-float64(similarity)) > 0.51e-9 {
			t.Fatalf("%g is held as %g and written as %s", similarity, held, rows[v][2])
		}
	}
}

func TestPreparationCanBeCancelled(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, engine := range []*aligner.Engine{Method().Native, Method().Builtin} {
		// At alpha 0 no orbits are counted, so the engine itself must notice.
		for _, alpha := range []float64{0, 1} {
			job := testkit.Planted(1, 20, 20).Job(t, Method(), aligner.TopologySequence, aligner.Number("alpha", alpha))
			if _, err := engine.Prepare(ended, job); !errors.Is(err, context.Canceled) {
				t.Errorf("alpha %g: got error %v", alpha, err)
			}
		}
	}
}

func TestEstimatesCoverTheMatricesInEitherOrder(t *testing.T) {
	small, large := aligner.Size{Nodes: 60000, Edges: 1e5}, aligner.Size{Nodes: 160000, Edges: 1e6}
	for _, engine := range []*aligner.Engine{Method().Native, Method().Builtin} {
		cost := engine.Estimate([]aligner.Size{small, large}, aligner.Topology, nil)
		swapped := engine.Estimate([]aligner.Size{large, small}, aligner.Topology, nil)
		if cost.MemoryBytes < 12*60000*160000 || cost.CPUSeconds <= 0 ||
			cost.MemoryBytes != swapped.MemoryBytes || math.Abs(cost.CPUSeconds-swapped.CPUSeconds) > 1e-3 {
			t.Errorf("got %+v, and swapped %+v", cost, swapped)
		}
	}
}
