package ghost

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestThetaMapping(t *testing.T) {
	for _, row := range []struct {
		mode  aligner.Mode
		theta float64
		alpha string
	}{{aligner.Topology, 0.5, "1"}, {aligner.TopologySequence, 0.5, "0.5"}, {aligner.TopologySequence, 0, "0"}} {
		for _, preset := range []aligner.Preset{aligner.Paper, aligner.Quick} {
			_, got, err := Method().Resolve(aligner.Choice{Mode: row.mode, Theta: row.theta, Preset: preset})
			want := aligner.Params{
				{Key: "alpha", Text: row.alpha}, {Key: "beta", Text: "1e+10"}, {Key: "hops", Text: "3"}, {Key: "searchiter", Text: "10"},
				{Key: "order", Text: "farthest"}, {Key: "sequence_scale", Text: "evalue"},
			}
			if err != nil || !cmp.Equal(got, want) {
				t.Errorf("%+v, %s: %v, %v", row, preset, got, err)
			}
		}
	}
}

func TestBothEnginesRefuseSettingsThatWouldMislead(t *testing.T) {
	withHits, withoutHits := testkit.Planted(1, 8, 9), testkit.Planted(1, 8, 9)
	withoutHits.Sequences = nil
	for _, engine := range []*aligner.Engine{Method().Native, Method().Builtin} {
		for message, job := range map[string]*aligner.Job{
			"ignores it without sequences": withHits.Job(t, Method(), aligner.Topology, aligner.Number("alpha", 0.5)),
			"below beta = 1e-200":          withHits.Job(t, Method(), aligner.TopologySequence, aligner.Number("beta", 1e-200)),
			"no sequence hit":              withoutHits.Job(t, Method(), aligner.TopologySequence),
		} {
			if _, err := engine.Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), message) {
				t.Errorf("error %v, want %q", err, message)
			}
		}
	}
}

func TestNativeRefusesAnOrderThatTheProgramLacks(t *testing.T) {
	job := testkit.Planted(1, 8, 9).Job(t, Method(), aligner.Topology, aligner.Value{Key: "order", Text: nearestFirst})
	if _, err := Method().Native.Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), "use the built-in engine") {
		t.Errorf("got error %v", err)
	}
}

func graphWhere(nodes int32, joined func(u, v int32) bool) *network.Graph {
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

func TestAwkwardNetworks(t *testing.T) {
	graphs := map[string]*network.Graph{
		"no edges":     graphWhere(4, func(_, _ int32) bool { return false }),
		"two nodes":    graphWhere(2, func(_, _ int32) bool { return true }),
		"complete":     graphWhere(9, func(_, _ int32) bool { return true }),
		"disconnected": graphWhere(11, func(u, v int32) bool { return u%3 == v%3 && v < 10 }),
		"large star":   graphWhere(40, func(u, _ int32) bool { return u == 0 }),
	}
	check := func(t *testing.T, engine *aligner.Engine, program aligner.Installation) {
		for first, a := range graphs {
			for second, b := range graphs {
				c := testkit.Case{
					Networks:  []aligner.Network{aligner.NewNetwork(0, a), aligner.NewNetwork(1, b)},
					Sequences: []aligner.Sequence{{Query: 0, Subject: 1, Hits: network.Hits{Rows: []network.Hit{{Query: 1, Subject: 0}}, HasEValue: true}}},
				}
				for _, mode := range Method().Modes {
					job := c.Job(t, Method(), mode)
					job.Program = program
					if got, want := alignedNodes(t, engine, job), min(a.NodeCount(), b.NodeCount()); got != [2]int{want, want} {
						t.Errorf("%s with %s, %s: %v distinct nodes aligned, want %d of each", first, second, mode, got, want)
					}
				}
			}
		}
	}
	t.Run("builtin", func(t *testing.T) { check(t, Method().Builtin, aligner.Installation{}) })
	t.Run("native", func(t *testing.T) { check(t, Method().Native, testkit.Program(t, Method())) })
}

// alignedNodes runs an engine, and counts each network's nodes in the result.
func alignedNodes(t *testing.T, engine *aligner.Engine, job *aligner.Job) (counts [2]int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	steps, err := engine.Prepare(ctx, job)
	if err != nil {
		t.Fatal(err)
	}
	if err := steps.Align(ctx); err != nil {
		t.Fatal(err)
	}
	groups, err := steps.Collect()
	if err != nil {
		t.Fatal(err)
	}
	seen := map[network.Node]bool{}
	for _, group := range groups {
		for _, node := range group {
			if !seen[node] && node.Index >= 0 && int(node.Index) < job.Networks[node.Network].NodeCount() {
				seen[node] = true
				counts[node.Network]++
			}
		}
	}
	return counts
}

func TestEstimatesTellWhichEngineFits(t *testing.T) {
	params := testkit.Planted(1, 4, 4).Job(t, Method(), aligner.Topology).Params
	sizes := []aligner.Size{{Nodes: 6000, Edges: 80_000}, {Nodes: 16_000, Edges: 160_000}}
	native := Method().Native.Estimate(sizes, aligner.Topology, params)
	builtin := Method().Builtin.Estimate(sizes, aligner.Topology, params)
	const distanceBytes = 4 * 6000 * 16_000
	if builtin.MemoryBytes < distanceBytes || builtin.MemoryBytes > 1<<30 || native.MemoryBytes < 32<<30 {
		t.Errorf("memory: built-in %d, native %d", builtin.MemoryBytes, native.MemoryBytes)
	}
	if !(0 < builtin.CPUSeconds && builtin.CPUSeconds < native.CPUSeconds) {
		t.Errorf("seconds: built-in %g, native %g", builtin.CPUSeconds, native.CPUSeconds)
	}
}
