package wave

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func text(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestWrapperRepeatsTheRecordedRun(t *testing.T) {
	p, want := recorded(t)
	job := pair(p.large.Graph, p.small.Graph).Job(t, Method(), aligner.Topology)
	job.Program = testkit.Script(t, `echo wave "$@" > cmd.txt; cp recorded.txt "$4"`)
	if err := os.WriteFile(filepath.Join(job.Dir, "recorded.txt"), []byte(text(t, "testdata", "out.txt")), 0o644); err != nil {
		t.Fatal(err)
	}
	got := testkit.Run(t, &aligner.Engine{Prepare: p.prepareProgram}, job)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for _, name := range []string{"cmd.txt", "a.lst", "b.lst"} {
		if diff := cmp.Diff(text(t, "testdata", name), text(t, job.Dir, name)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
	sameScore := func(a, b []string) bool {
		return len(a) == 3 && slices.Equal(a[:2], b[:2]) && math.Abs(testkit.Number(t, a[2])-testkit.Number(t, b[2])) < 1e-7
	}
	if !slices.EqualFunc(testkit.Rows(t, filepath.Join(job.Dir, "sim.txt")), testkit.Rows(t, "testdata/sim.txt"), sameScore) {
		t.Errorf("sim.txt differs from the recorded file:\n%s", text(t, job.Dir, "sim.txt"))
	}
}

// largerFirst is a path of two edges beside an isolated node, then one edge.
func largerFirst() testkit.Case {
	c := pair(
		network.NewGraph(4, []network.Edge{{U: 0, V: 1}, {U: 2, V: 1}, {U: 1, V: 0}, {U: 2, V: 2}}),
		network.NewGraph(2, []network.Edge{{U: 0, V: 1}}))
	c.Sequences = []aligner.Sequence{{Query: 0, Subject: 1, Hits: network.Hits{HasEValue: true, Rows: []network.Hit{
		{Query: 2, Subject: 0, EValue: 1e-10}, {Query: 3, Subject: 1, EValue: 1e-40},
	}}}}
	return c
}

// The program gives a wrong answer with status 0 for the larger network first,
// names, repeated edges or a sparse matrix, and crashes on numbers from 1.
func TestInputsAvoidTheProgramsTraps(t *testing.T) {
	job := largerFirst().Job(t, Method(), aligner.TopologySequence, aligner.Number("alpha", 0))
	job.Program = testkit.Script(t, `printf '1 3\n0 2\n' > "$4"`)
	got := testkit.Run(t, Method().Native, job)
	for name, want := range map[string]string{
		"a.lst":   "2 1\n0 1\n",
		"b.lst":   "4 2\n0 1\n2 1\n",
		"sim.txt": "0 0 0\n0 1 0\n0 2 0.25\n0 3 0\n1 0 0\n1 1 0\n1 2 0\n1 3 1\n",
	} {
		if diff := cmp.Diff(want, text(t, job.Dir, name)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
	large, small := job.Networks[0], job.Networks[1]
	if diff := cmp.Diff([]network.Group{{small.Node(1), large.Node(3)}, {small.Node(0), large.Node(2)}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestBadOutputIsRefused(t *testing.T) {
	for _, c := range []struct {
		script, want string
		invalid      bool
	}{
		{`true`, "without writing out.txt", false},
		{`printf '0 0\n1 1\n' > "$4"; exit 134`, "134", false},
		{`: > "$4"`, "wrote 0 groups", true},
		{`printf '0 0\n' > "$4"`, "wrote 1 groups", true},
		{`printf '0 0\n0 0\n' > "$4"`, "out.txt:2: repeats", true},
		{`printf '0 0\n1 0\n' > "$4"`, "out.txt:2: repeats", true},
		{`printf '0 0\n2 1\n' > "$4"`, "out.txt:2: unknown node", true},
		{`printf '0 0\n1 4\n' > "$4"`, "out.txt:2: unknown node", true},
		{`printf '0 0\n1\n' > "$4"`, "out.txt:2: 1 columns", true},
	} {
		job := largerFirst().Job(t, Method(), aligner.Topology)
		job.Program = testkit.Script(t, c.script)
		_, err := testkit.Try(t, Method().Native, job)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, aligner.ErrInvalid) != c.invalid {
			t.Errorf("%s: got error %v, want %q", c.script, err, c.want)
		}
	}
}

// The program would align without a matrix and say nothing.
func TestUnwritableMatrixStopsTheRun(t *testing.T) {
	job := largerFirst().Job(t, Method(), aligner.Topology)
	if err := os.Mkdir(filepath.Join(job.Dir, "sim.txt"), 0o755); err != nil {
		t.Fatal(err)
	}
	if _, err := Method().Native.Prepare(t.Context(), job); err == nil || !strings.Contains(err.Error(), "sim.txt") {
		t.Errorf("got error %v", err)
	}
}

func requireEnginesAgree(t *testing.T, name string, c testkit.Case, mode aligner.Mode) {
	job := c.Job(t, Method(), mode)
	job.Program = testkit.Program(t, Method())
	want, got := testkit.Run(t, Method().Native, job), testkit.Run(t, Method().Builtin, job)
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("%s, %s:\n%s", name, mode, cmp.Diff(want, got))
	}
}

func TestRealProgramChoosesTheSamePairsInTheSameOrder(t *testing.T) {
	cases := awkwardPairs()
	cases["larger first"], cases["equal sizes"] = testkit.Planted(4, 260, 200), testkit.Planted(5, 150, 150)
	for name, c := range cases {
		requireEnginesAgree(t, name, c, aligner.Topology)
		if c.Sequences != nil {
			requireEnginesAgree(t, name, c, aligner.TopologySequence)
		}
	}
}

func TestRealProgramAgreesOnYeast(t *testing.T) {
	c := testkit.Shared(t, 1, "yeast-lc", "yeast0", "yeast25")
	for _, mode := range Method().Modes {
		requireEnginesAgree(t, "yeast", c, mode)
	}
}
