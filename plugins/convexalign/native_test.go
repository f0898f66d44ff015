package convexalign

import (
	"errors"
	"fmt"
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

// awkwardFolder would break any code that it was spliced into.
const awkwardFolder = "it's a:folder"

// pretend runs the wrapper with a stand-in for Octave that writes this output.
func pretend(t *testing.T, job *aligner.Job, output string) ([]network.Group, error) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(job.Dir, "answer"), []byte(output), 0o644))
	script := testkit.Script(t, `printf '%s\n' "$@" > argv; cp answer job/N0-N1.align; cp answer job/N0-N1-N2.align`).Path
	job.Program = aligner.Installation{Path: filepath.Join(filepath.Dir(script), octave), Contents: []string{"/" + awkwardFolder}}
	must(t, os.Rename(script, job.Program.Path))
	return testkit.Try(t, Method().Native, job)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(text)
}

func TestThetaIsFixed(t *testing.T) {
	const paper = "[{lambda_edge 3} {numOuterIterations 4} {flag_fast 1} {mu 150} {min_val 0.5} {lambda_mul 0.5} {sequence_scale bitscore}]"
	for _, c := range []struct {
		mode        aligner.Mode
		asked, want float64
	}{{aligner.Topology, 0.2, 1}, {aligner.TopologySequence, 0.5, 0.343}, {aligner.TopologySequence, 0.343, 0.343}} {
		for _, preset := range []aligner.Preset{aligner.Paper, aligner.Quick} {
			theta, params, err := Method().Resolve(aligner.Choice{Mode: c.mode, Theta: c.asked, Preset: preset})
			if err != nil || theta != c.want || fmt.Sprint(params) != paper {
				t.Errorf("%v, %s: got %v, %v, %v", c, preset, theta, params, err)
			}
		}
	}
	for _, theta := range []float64{0, 0.7, 1} {
		if _, _, err := Method().Resolve(aligner.Choice{Mode: aligner.TopologySequence, Theta: theta}); err == nil || !strings.Contains(err.Error(), "no parameter for θ") {
			t.Errorf("θ = %v: %v", theta, err)
		}
	}
	if _, _, err := Method().Resolve(aligner.Choice{Mode: aligner.Topology, Overrides: []aligner.Value{{Key: "flag_fast", Text: "0"}}}); err == nil {
		t.Error("flag_fast=0, which has no effect, is accepted")
	}
}

func TestLargestFirstGivesTheRecordedInputs(t *testing.T) {
	relabel := strings.NewReplacer("A", "N0", "B", "N1", "C", "N2")
	for _, mode := range Method().Modes {
		job := recorded(t, "C", "B", "A").Job(t, Method(), mode, aligner.Value{Key: "mu", Text: "75.5"})
		groups, err := pretend(t, job, contents(t, "testdata/A-B-C.align"))
		if want := (network.Group{{Network: 2, Index: 8}, {Network: 1, Index: 14}, {Network: 0, Index: 5}}); err != nil || len(groups) != 18 || !slices.Equal(groups[0], want) {
			t.Errorf("%s: read %v, %v", mode, groups, err)
		}
		for _, name := range []string{"A.net", "B.net", "C.net"} {
			if diff := cmp.Diff(contents(t, "testdata", name), contents(t, job.Dir, "job/Net", relabel.Replace(name))); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
		}
		for _, name := range []string{"A-B.sim", "A-C.sim", "B-C.sim"} {
			want := ""
			if mode == aligner.TopologySequence {
				want = strings.ReplaceAll(contents(t, "testdata", name), ".0\n", "\n")
			}
			if diff := cmp.Diff(want, contents(t, job.Dir, "job/Sim", relabel.Replace(name))); diff != "" {
				t.Errorf("%s, %s: %s", mode, name, diff)
			}
		}
		const argv = "--norc\n--no-history\n--quiet\n--eval\naddpath('Code'); load('Code/parameters.mat'); " +
			"Para.lambda_edge = 3; Para.numOuterIterations = 4; Para.flag_fast = 1; Para.mu = 75.5; Para.min_val = 0.5; Para.lambda_mul = 0.5; " +
			"D = load_dataset_interface('job', {'N0','N1','N2'}); joint_interface('job', D, Para);\n"
		if diff := cmp.Diff(argv, contents(t, job.Dir, "argv")); diff != "" {
			t.Error(diff)
		}
		if target, err := os.Readlink(filepath.Join(job.Dir, "Code")); target != "/"+awkwardFolder {
			t.Errorf("Code links to %q: %v", target, err)
		}
	}
}

func TestTwoNetworksAreOrderedByTheirLinkedNodes(t *testing.T) {
	c := testkit.OfGraphs(testkit.Cliques(3), testkit.Cliques(1, 1, 2))
	job := c.Job(t, Method(), aligner.Topology)
	groups, err := pretend(t, job, "ab2\taa0\t\nab3\taa2\t\n")
	if fmt.Sprint(groups) != "[[{1 2} {0 0}] [{1 3} {0 2}]]" || err != nil {
		t.Errorf("read %v, %v", groups, err)
	}
	if argv := contents(t, job.Dir, "argv"); !strings.Contains(argv, "pairwise_interface('job', D, Para)") {
		t.Errorf("ran %s", argv)
	}
	if _, err := pretend(t, c.Job(t, Method(), aligner.Topology), "ab2\taa0\t\n"); !errors.Is(err, aligner.ErrInvalid) {
		t.Errorf("half an output: %v", err)
	}
}

func TestLocateSaysWhatIsMissing(t *testing.T) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	matlab := testkit.Script(t, "").Path
	t.Setenv("PATH", "")
	t.Setenv("NABENCH_MATLAB", "")
	refused := func(dir, want string) {
		t.Helper()
		if _, err := Method().Locate(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a word on %s", err, want)
		}
	}
	refused("", "--native-dir")
	refused(dir, "parameters.mat")
	code := filepath.Join(dir, "convexalign")
	must(t, os.Mkdir(code, 0o755))
	for _, name := range []string{"parameters.mat", "load_dataset_interface.m", "pairwise_interface.m", "joint_interface.m"} {
		must(t, os.WriteFile(filepath.Join(code, name), nil, 0o644))
	}
	refused(dir, "GNU Octave")
	t.Setenv("NABENCH_MATLAB", "absent")
	refused(dir, "NABENCH_MATLAB cannot be run")
	t.Setenv("NABENCH_MATLAB", matlab)
	found, err := Method().Locate(dir)
	if err != nil || !slices.Equal(found.Contents, []string{code, matlab}) || !slices.Equal(interpret(found.Path, "x"), []string{matlab, "-batch", "x"}) {
		t.Errorf("found %v, %v", found, err)
	}
}

// shared returns the share of a's groups that b has too. Ties keep it below 1.
func shared(a, b []network.Group) float64 {
	count := 0
	for _, group := range a {
		if slices.ContainsFunc(b, func(other network.Group) bool { return slices.Equal(group, other) }) {
			count++
		}
	}
	return float64(count) / float64(max(len(a), 1))
}

func TestRealProgramAgreesWithTheBuiltinEngine(t *testing.T) {
	program := testkit.Program(t, Method())
	link := filepath.Join(t.TempDir(), awkwardFolder)
	must(t, os.Symlink(program.Contents[0], link))
	program.Contents[0] = link
	both := func(c testkit.Case, mode aligner.Mode, overrides ...aligner.Value) (builtin, native []network.Group) {
		job := c.Job(t, Method(), mode, overrides...)
		job.Program = program
		return testkit.AsSets(testkit.Run(t, Method().Builtin, job)), testkit.AsSets(testkit.Run(t, Method().Native, job))
	}
	for _, sizes := range [][]int{{40, 30, 20}, {30, 30, 30}} {
		for _, mode := range Method().Modes {
			c := testkit.Planted(1, sizes...)
			builtin, native := both(c, mode)
			got, _ := c.Correctness(builtin)
			want, _ := c.Correctness(native)
			if len(native) < 20 || got < want-0.1 || mode == aligner.TopologySequence && (want < 0.9 || shared(builtin, native) < 0.9) {
				t.Errorf("%v, %s:\nbuilt-in %v\nnative   %v", sizes, mode, builtin, native)
			}
		}
	}
	c := testkit.Noisy(1, 50, 40)
	_, usual := both(c, aligner.TopologySequence)
	builtin, native := both(c, aligner.TopologySequence, aligner.Value{Key: "lambda_edge", Text: "40"}, aligner.Value{Key: "mu", Text: "20"})
	if shared(native, usual) > 0.5 || shared(builtin, native) < 0.9 {
		t.Errorf("with overrides:\nbuilt-in %v\nnative   %v\nwithout  %v", builtin, native, usual)
	}
}
