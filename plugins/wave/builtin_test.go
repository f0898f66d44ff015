package wave

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func rowsOf(t *testing.T, p problem) []row {
	rows, err := p.newRows(t.Context(), 2)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func requireElected(t *testing.T, name string, p problem, rows []row, want []network.Group) {
	t.Helper()
	got, err := p.elect(t.Context(), rows, func(_, _ int) {})
	if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Fatalf("%s: error %v\n%s", name, err, cmp.Diff(want, got))
	}
}

// byFullScan is the algorithm as plainly as it can be written.
func byFullScan(p problem, rows []row) (groups []network.Group) {
	votes := make([][]float64, len(rows))
	for u, r := range rows {
		for _, s := range r.similarity {
			votes[u] = append(votes[u], s.value())
		}
	}
	aligned, taken := make([]bool, len(rows)), make([]bool, p.large.NodeCount())
	for range rows {
		var u, v int32
		most := -1.0
		for x := range votes {
			for y, n := range votes[x] {
				if n > most && !aligned[x] && !taken[y] {
					u, v, most = int32(x), int32(y), n
				}
			}
		}
		aligned[u], taken[v] = true, true
		groups = append(groups, network.Group{p.small.Node(u), p.large.Node(v)})
		for _, x := range p.small.Neighbors(u) {
			for _, y := range p.large.Neighbors(v) {
				votes[x][y] += rows[u].similarity[v].value() + rows[x].similarity[y].value()
			}
		}
	}
	return groups
}

func TestBuiltinReproducesTheRecordedRun(t *testing.T) {
	p, want := recorded(t)
	rows := rowsOf(t, p)
	requireElected(t, "in single precision", p, rows, want)

	rows = rowsOf(t, p)
	for u := range rows {
		for v, s := range rows[u].similarity {
			rows[u].similarity[v] = (s + 500) / 1000 * 1000
		}
		rows[u].bound = slices.Max(rows[u].similarity).value()
	}
	requireElected(t, "with the file's six decimals", p, rows, want)
}

func TestBuiltinMatchesFullScan(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for trial := range 200 {
		small := 1 + random.Int32N(70)
		large := small + random.Int32N(2)*random.Int32N(3*spanWidth)
		density := random.Float64() * random.Float64() * random.Float64()
		joined := func(_, _ int32) bool { return random.Float64() < density }
		// Few levels make ties, and tenths make sums that tie but for rounding.
		levels := []int{1, 2, 11, 1e6}[trial%4]
		networks := pair(graph(small, joined), graph(large, joined)).Networks
		p := problem{networks[0], networks[1], func(u int32, row []float32) {
			values := rand.New(rand.NewPCG(uint64(trial), uint64(u)))
			for v := range row {
				row[v] = float32(values.IntN(levels)) / float32(max(levels-1, 1))
			}
		}}
		rows := rowsOf(t, p)
		requireElected(t, fmt.Sprint("trial ", trial), p, rows, byFullScan(p, rows))
	}
}

func TestBuiltinAlignsAwkwardNetworks(t *testing.T) {
	for name, c := range awkwardPairs() {
		job := c.Job(t, Method(), aligner.Topology)
		p, err := newProblem(t.Context(), job)
		if err != nil {
			t.Fatal(name, err)
		}
		got := testkit.Run(t, Method().Builtin, job)
		if want := byFullScan(p, rowsOf(t, p)); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestBuiltinFindsThePlantedMappingOnAnyCores(t *testing.T) {
	c := testkit.Planted(3, 210, 200)
	for _, mode := range Method().Modes {
		job := c.Job(t, Method(), mode)
		want := testkit.Run(t, Method().Builtin, job)
		if _, recall := c.Correctness(want); mode == aligner.TopologySequence && recall < 0.95 {
			t.Errorf("recall is %.3f", recall)
		}
		job.Cores = 5
		if diff := cmp.Diff(want, testkit.Run(t, Method().Builtin, job)); diff != "" {
			t.Errorf("%s differs on five cores:\n%s", mode, diff)
		}
	}
}

func TestBuiltinReportsProgressAndStopsWhenCancelled(t *testing.T) {
	p, _ := recorded(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports [][2]int
	_, err := p.elect(ctx, rowsOf(t, p), func(done, total int) {
		if reports = append(reports, [2]int{done, total}); done == 2 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || !slices.Equal(reports, [][2]int{{1, 14}, {2, 14}}) {
		t.Errorf("got reports %v and error %v", reports, err)
	}
}
