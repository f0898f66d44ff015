package ghost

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

// recordedCase is the input of the program's runs in testdata.
func recordedCase(t *testing.T) testkit.Case {
	var c testkit.Case
	for position, file := range []string{"A.net", "B.net"} {
		rows := testkit.Rows(t, filepath.Join("testdata", "TS", file))
		nodes := int(testkit.Number(t, rows[0][0]))
		c.Networks = append(c.Networks, testkit.Named(position, slices.Concat(rows[1:1+nodes]...), rows[1+nodes:]))
		c.Labels = append(c.Labels, slices.Clone(c.Networks[position].Names))
	}
	index := func(position int, name string) int32 { return int32(slices.Index(c.Networks[position].Names, name)) }
	hits := network.Hits{HasEValue: true}
	for _, row := range testkit.Rows(t, "testdata/TS/AB.evalues") {
		hits.Rows = append(hits.Rows, network.Hit{Query: index(0, row[0]), Subject: index(1, row[1]), EValue: testkit.Number(t, row[2])})
	}
	c.Sequences = []aligner.Sequence{{Query: 0, Subject: 1, Hits: hits}}
	for _, row := range testkit.Rows(t, "testdata/truth.tsv") {
		c.Labels[1][index(1, row[1])] = row[0]
	}
	return c
}

func fileText(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func prepared(t *testing.T, job *aligner.Job) aligner.Steps {
	t.Helper()
	steps, err := Method().Native.Prepare(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return steps
}

func TestNativeRepeatsRecordedRuns(t *testing.T) {
	const head = "[main]\nnetwork1: A.net\nnetwork2: B.net\nbeta: 1e+10\n"
	for _, run := range []struct {
		mode        aligner.Mode
		dir, config string
		inputs      []string
	}{
		{aligner.Topology, "testdata/T", head + "alpha: 1\nhops: 3\nsearchiter: 10\n", []string{"A.net", "B.net"}},
		{aligner.TopologySequence, "testdata/TS", head + "alpha: 0.5\nhops: 3\nsearchiter: 10\nsequencescores: AB.evalues\n", []string{"A.net", "B.net", "AB.evalues"}},
	} {
		c := recordedCase(t)
		job := c.Job(t, Method(), run.mode)
		job.Program = testkit.Script(t, `echo GHOST "$@" > cmd.txt; cp answer A_vs_B.af`)
		if err := os.WriteFile(filepath.Join(job.Dir, "answer"), []byte(fileText(t, run.dir, "A_vs_B.af")), 0o644); err != nil {
			t.Fatal(err)
		}
		var pairs [][]string
		for _, g := range testkit.Run(t, Method().Native, job) {
			pairs = append(pairs, []string{c.Networks[g[0].Network].Names[g[0].Index], c.Networks[g[1].Network].Names[g[1].Index]})
		}
		if diff := cmp.Diff(testkit.Rows(t, run.dir+"/A_vs_B.af"), pairs); diff != "" {
			t.Errorf("%s alignment: %s", run.mode, diff)
		}
		for _, name := range append(run.inputs, "cmd.txt") {
			if diff := cmp.Diff(fileText(t, run.dir, name), fileText(t, job.Dir, name)); diff != "" {
				t.Errorf("%s %s: %s", run.mode, name, diff)
			}
		}
		if diff := cmp.Diff(run.config, fileText(t, job.Dir, "run.cfg")); diff != "" {
			t.Errorf("%s config: %s", run.mode, diff)
		}
	}
}

func TestNativeGetsNoSequencesAtAlphaOne(t *testing.T) {
	job := recordedCase(t).Job(t, Method(), aligner.TopologySequence, aligner.Number("alpha", 1))
	prepared(t, job)
	if config := fileText(t, job.Dir, "run.cfg"); strings.Contains(config, "sequencescores") {
		t.Errorf("the config names a sequence file:\n%s", config)
	}
}

func TestNativeGetsOnlyEValuesThatItCanRead(t *testing.T) {
	c := recordedCase(t)
	c.Sequences[0].Hits.Rows = []network.Hit{{Query: 0, Subject: 1, EValue: 0}, {Query: 1, Subject: 2, EValue: math.Inf(1)}}
	job := c.Job(t, Method(), aligner.TopologySequence)
	prepared(t, job)
	if got, want := fileText(t, job.Dir, "AB.evalues"), "a01\tb02\t1e-180\na02\tb03\t1e+300\n"; got != want {
		t.Errorf("wrote %q, want %q", got, want)
	}
}

func TestNativeHitsFollowTheOrderOfTheNetworks(t *testing.T) {
	c := testkit.Planted(1, 12, 8)
	job := c.Job(t, Method(), aligner.TopologySequence)
	prepared(t, job)
	first := testkit.Rows(t, filepath.Join(job.Dir, "A.net"))
	hits := testkit.Rows(t, filepath.Join(job.Dir, "AB.evalues"))
	if first[0][0] != "8" || len(hits) != 8 {
		t.Fatalf("A.net has %s nodes and there are %d hits, want 8 of each", first[0][0], len(hits))
	}
	for _, hit := range hits {
		if !slices.Contains(c.Networks[1].Names, hit[0]) {
			t.Errorf("hit %v does not start in A.net", hit)
		}
	}
}

func TestNativeDistrustsExitStatusZero(t *testing.T) {
	for _, bad := range []struct {
		script, message string
		invalid         bool
	}{
		{"true", "without writing A_vs_B.af", false},
		{"echo a01 b03 > A_vs_B.af", "a whole run gives 16", true},
		{"echo a01 a01 > A_vs_B.af", "unknown node", true},
	} {
		job := recordedCase(t).Job(t, Method(), aligner.Topology)
		job.Program = testkit.Script(t, bad.script)
		_, err := testkit.Try(t, Method().Native, job)
		if err == nil || !strings.Contains(err.Error(), bad.message) || errors.Is(err, aligner.ErrInvalid) != bad.invalid {
			t.Errorf("after %q: error %v, want %q", bad.script, err, bad.message)
		}
	}
}

func TestRealProgram(t *testing.T) {
	program := testkit.Program(t, Method())
	c := testkit.Planted(1, 90, 80)
	for _, mode := range Method().Modes {
		var first []network.Group
		for _, cores := range []int{1, 1, 4} {
			job := c.Job(t, Method(), mode)
			job.Program, job.Cores = program, cores
			groups := testkit.Run(t, Method().Native, job)
			if precision, _ := c.Correctness(groups); mode == aligner.TopologySequence && precision < 0.95 {
				t.Errorf("%d cores: node correctness %.2f", cores, precision)
			}
			slices.SortFunc(groups, func(x, y network.Group) int { return int(x[0].Index - y[0].Index) })
			if first == nil {
				first = groups
			}
			if !cmp.Equal(first, groups) {
				t.Errorf("%s: %d cores gave another alignment", mode, cores)
			}
		}
	}
}
