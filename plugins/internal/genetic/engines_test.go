package genetic_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/genetic"
	"github.com/nabench/nabench/plugins/internal/testkit"
	"github.com/nabench/nabench/plugins/magna"
	"github.com/nabench/nabench/plugins/multimagna"
)

var methods = []*aligner.Method{magna.Method(), multimagna.Method()}

// values reads "key=text key=text".
func values(text string) (list []aligner.Value) {
	for _, field := range strings.Fields(text) {
		key, text, _ := strings.Cut(field, "=")
		list = append(list, aligner.Value{Key: key, Text: text})
	}
	return list
}

func TestPaperPresetIsThePapersTable(t *testing.T) {
	for _, c := range []struct {
		method *aligner.Method
		theta  float64
		want   string
	}{
		{methods[0], 1, "a=0.5 beta=1 m=S3 p=15000 n=10000 e=0.5"},
		{methods[0], 0.5, "a=0.25 beta=0.33 m=S3 p=15000 n=10000 e=0.5"},
		{methods[0], 0, "a=0 beta=0 m=S3 p=15000 n=10000 e=0.5"},
		{methods[1], 1, "a=0.5 beta=1 m=CIQ p=15000 n=100000 e=0.5"},
		{methods[1], 0.5, "a=0.25 beta=0.33 m=CIQ p=15000 n=100000 e=0.5"},
		{methods[1], 0.8, "a=0.4 beta=0.67 m=CIQ p=15000 n=100000 e=0.5"},
	} {
		_, got, err := c.method.Resolve(aligner.Choice{Mode: aligner.TopologySequence, Theta: c.theta, Preset: aligner.Paper})
		if err != nil || !slices.Equal(got, values(c.want+" sequence_scale=similarity")) {
			t.Errorf("%s at θ = %g: got %v, %v; want %s", c.method.Name, c.theta, got, err, c.want)
		}
	}
}

func TestValuesThatDerailTheProgramsAreRefused(t *testing.T) {
	for _, v := range values("p=1 n=0 n=3000000000 e=1.5 a=2 m=S3 m=EC") {
		if _, _, err := methods[1].Resolve(aligner.Choice{Mode: aligner.Topology, Overrides: []aligner.Value{v}}); err == nil {
			t.Errorf("%v was accepted", v)
		}
	}
}

func TestBuiltinRecoversAPlantedAlignment(t *testing.T) {
	for i, sizes := range [][]int{{60, 45}, {40, 25, 30}} {
		c := testkit.Planted(1, sizes...)
		groups := testkit.Run(t, methods[i].Builtin, c.Job(t, methods[i], aligner.TopologySequence))
		if precision, recall := c.Correctness(groups); min(precision, recall) < 0.95 {
			t.Errorf("%s: precision %.2f, recall %.2f", methods[i].Name, precision, recall)
		}
	}
}

func TestBuiltinDependsOnTheSeed(t *testing.T) {
	run := func(seed uint64) []network.Group {
		job := testkit.Planted(1, 30, 40).Job(t, methods[0], aligner.Topology, values("p=20")...)
		job.Seed = seed
		return testkit.Run(t, methods[0].Builtin, job)
	}
	if !cmp.Equal(run(1), run(1)) || cmp.Equal(run(1), run(2)) {
		t.Error("want equal alignments from equal seeds only")
	}
}

// graph joins those of its nodes that joined accepts.
func graph(nodes int32, joined func(u, v int32) bool) *network.Graph {
	var edges []network.Edge
	for v := range nodes {
		for u := range v {
			if joined(u, v) {
				edges = append(edges, network.Edge{U: u, V: v})
			}
		}
	}
	return network.NewGraph(int(nodes), edges)
}

func caseOf(graphs ...*network.Graph) (c testkit.Case) {
	for i, g := range graphs {
		c.Networks = append(c.Networks, aligner.NewNetwork(i, g))
	}
	return c
}

var (
	twoNodes  = graph(2, func(_, _ int32) bool { return true })
	complete  = graph(9, func(_, _ int32) bool { return true })
	longPath  = graph(120, func(u, v int32) bool { return v == u+1 })
	scattered = graph(14, func(u, v int32) bool { return u/3 == v/3 && v < 9 })
	edgeless  = network.NewGraph(5, nil)
)

func TestNetworkWithoutEdgesIsRefused(t *testing.T) {
	for _, m := range methods {
		for _, engine := range []*aligner.Engine{m.Native, m.Builtin} {
			_, err := testkit.Try(t, engine, caseOf(complete, edgeless).Job(t, m, aligner.Topology))
			if err == nil || !strings.Contains(err.Error(), "network 2 of 2 has no edges") {
				t.Errorf("%s: got %v", m.Name, err)
			}
		}
	}
}

func TestBuiltinRefusesNodesBeyondSixteenBits(t *testing.T) {
	huge := network.NewGraph(1<<16, []network.Edge{{U: 0, V: 1}})
	_, err := testkit.Try(t, methods[0].Builtin, caseOf(huge, twoNodes).Job(t, methods[0], aligner.Topology))
	if err == nil || !strings.Contains(err.Error(), "network 1 has 65536 nodes") {
		t.Errorf("got %v", err)
	}
}

// awkwardJobs calls run with odd networks and extreme parameters, in T+S with
// no hits.
func awkwardJobs(t *testing.T, m *aligner.Method, run func(*aligner.Job)) {
	for _, c := range []testkit.Case{
		caseOf(twoNodes, twoNodes), caseOf(complete, complete), caseOf(longPath, twoNodes), caseOf(twoNodes, longPath),
		caseOf(scattered, complete), caseOf(scattered, longPath), caseOf(longPath, twoNodes, scattered, complete),
	} {
		if len(c.Networks) == 2 || m.Kind == aligner.Multiple {
			for _, params := range []string{"p=12", "p=2 e=0", "p=3 e=1 a=1", "p=12 a=0 beta=0"} {
				run(c.Job(t, m, aligner.TopologySequence, values("n=20 "+params)...))
			}
		}
	}
}

func TestBuiltinAlignsAwkwardNetworks(t *testing.T) {
	for _, m := range methods {
		awkwardJobs(t, m, func(job *aligner.Job) {
			nodes := slices.Concat(testkit.Run(t, m.Builtin, job)...)
			distinct := map[network.Node]bool{}
			for _, node := range nodes {
				distinct[node] = true
			}
			ordered, want := native.FewestNodesFirst(job.Networks), 0
			for _, n := range ordered {
				want += min(n.NodeCount(), ordered[len(ordered)-2].NodeCount())
			}
			if len(nodes) != want || len(distinct) != want {
				t.Errorf("%s aligned %d nodes, %d distinct; want %d", m.Name, len(nodes), len(distinct), want)
			}
		})
	}
}

func TestParseScoresRefusesBrokenOutput(t *testing.T) {
	for _, text := range []string{"", "score 1 edge_score 1 node_score", "score -nan edge_score 1 node_score 1", "score 1 edge_score inf node_score 1"} {
		if scores, err := genetic.ParseScores(text, "edge_score"); err == nil {
			t.Errorf("%q gave %v", text, scores)
		}
	}
}

func TestNoTwoRunsSeeTheSameSecond(t *testing.T) {
	t.Parallel()
	job := caseOf().Job(t, methods[0], aligner.Topology)
	command := aligner.Command{Argv: []string{testkit.Script(t, "date +%s >> seconds").Path}}
	steps := genetic.ClockSeededSteps(job, command, func() ([]network.Group, error) { return nil, nil })
	for range 2 {
		if err := steps.Align(t.Context()); err != nil {
			t.Fatal(err)
		}
		if _, err := steps.Collect(); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(filepath.Join(job.Dir, "seconds"))
	if seconds := strings.Fields(string(text)); err != nil || seconds[0] == seconds[1] {
		t.Errorf("the runs saw %v, %v", seconds, err)
	}
}
