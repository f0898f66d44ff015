package lgraal

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// replaying is a program that records its arguments and gives this output.
func replaying(t *testing.T, output string) aligner.Installation {
	return testkit.Script(t, fmt.Sprintf("echo \"$@\" > argv\nprintf %%s '%s' > out.aln", output))
}

func TestNativeMatchesRecordedRun(t *testing.T) {
	modes := []struct {
		mode              aligner.Mode
		a, scores, output string
	}{
		{aligner.Topology, "0", "", read(t, "testdata/T.aln")},
		{aligner.TopologySequence, "0.5", read(t, "testdata/AB.bitscores"), read(t, "testdata/TS.aln")},
	}
	for _, m := range modes {
		for _, largerFirst := range []bool{false, true} {
			t.Run(fmt.Sprint(m.mode, " larger first ", largerFirst), func(t *testing.T) {
				job := recorded(t, largerFirst).Job(t, Method(), m.mode, aligner.Value{Key: "sequence_scale", Text: "bitscore"})
				job.Program = replaying(t, m.output)
				groups := testkit.Run(t, Method().Native, job)
				for name, want := range map[string]string{
					"query.gw":      read(t, "testdata/A.gw"),
					"target.gw":     read(t, "testdata/B.gw"),
					"query.ndump2":  strings.TrimSuffix(read(t, "testdata/A.ndump2"), "\n"),
					"target.ndump2": strings.TrimSuffix(read(t, "testdata/B.ndump2"), "\n"),
					"scores.txt":    m.scores,
					"argv": "-Q query.gw -T target.gw -q query.ndump2 -t target.ndump2 -B scores.txt -o out.aln" +
						" -a " + m.a + " -N 0.5 -I 25 -L 3600\n",
				} {
					if diff := cmp.Diff(want, read(t, job.Dir, name)); diff != "" {
						t.Errorf("%s (-want +got):\n%s", name, diff)
					}
				}
				got := "\t\n"
				for _, pair := range groups {
					name := func(i int) string { return job.Networks[pair[i].Network].Names[pair[i].Index] }
					got += name(0) + "\t" + name(1) + "\n"
				}
				if diff := cmp.Diff(m.output, got); diff != "" {
					t.Errorf("pairs (-want +got):\n%s", diff)
				}
			})
		}
	}
}

func TestNativeOrdersByEdgesNotNodes(t *testing.T) {
	job := pair(clique(5), star(8)).Job(t, Method(), aligner.Topology)
	job.Program = replaying(t, "\t\nab0\taa1\n")
	want := []network.Group{{{Network: 1, Index: 0}, {Network: 0, Index: 1}}}
	if diff := cmp.Diff(want, testkit.Run(t, Method().Native, job)); diff != "" {
		t.Error(diff)
	}
}

// Bit scores, divided by the largest, would leave the second hit below N.
func TestBitScoresDoNotDisplaceEValues(t *testing.T) {
	for _, hasBitScore := range []bool{false, true} {
		c := pair(star(3), star(3))
		c.Sequences = []aligner.Sequence{{Query: 0, Subject: 1, Hits: network.Hits{HasEValue: true, HasBitScore: hasBitScore, Rows: []network.Hit{
			{Query: 0, Subject: 0, EValue: 0, BitScore: 9000}, {Query: 1, Subject: 1, EValue: 1e-120, BitScore: 430},
		}}}}
		job := c.Job(t, Method(), aligner.TopologySequence)
		if _, err := prepareNative(t.Context(), job); err != nil {
			t.Fatal(err)
		}
		if got, want := read(t, job.Dir, "scores.txt"), "aa0\tab0\t1\naa1\tab1\t1\n"; got != want {
			t.Errorf("bit scores %t: wrote %q, want %q", hasBitScore, got, want)
		}
		if got := problemOf(t, job).reward(1, 1); got != unit {
			t.Errorf("bit scores %t: the built-in engine rewards the second hit with %d, want %d", hasBitScore, got, unit)
		}
	}
}

func TestNativeCapsCounts(t *testing.T) {
	// The hub centres C(2400, 3) = 2,301,120,800 claws.
	job := pair(star(4), star(2401)).Job(t, Method(), aligner.Topology)
	if _, err := prepareNative(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	got := testkit.Rows(t, filepath.Join(job.Dir, "target.ndump2"))[0][:10]
	if want := strings.Fields("ab0000 2400 0 2878800 0 0 0 0 2147483647 0"); !cmp.Equal(want, got) {
		t.Errorf("the hub's row starts %v, want %v", got, want)
	}
}

func TestNativeRefusesBadOutput(t *testing.T) {
	for name, c := range map[string]struct {
		program aligner.Installation
		want    string
		invalid bool
	}{
		"no pairs":        {replaying(t, "\t\n"), "aligned no pair", false},
		"no file":         {testkit.Script(t, "exit 0"), "without writing out.aln", false},
		"silent failure":  {testkit.Script(t, "printf '\\t\\na01\\tb03\\n' > out.aln; exit 1"), "exit status 1", false},
		"swapped columns": {replaying(t, "\t\nb03\ta01\n"), "out.aln:2", true},
		"cut short":       {replaying(t, "\t\na01\tb03\na02"), "out.aln:3", true},
	} {
		job := recorded(t, false).Job(t, Method(), aligner.Topology)
		job.Program = c.program
		_, err := testkit.Try(t, Method().Native, job)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, aligner.ErrInvalid) != c.invalid {
			t.Errorf("%s: got %v, want an error with %q, invalid %t", name, err, c.want, c.invalid)
		}
	}
}

func TestRealProgram(t *testing.T) {
	program := testkit.Program(t, Method())
	for mode, want := range recordedWeights {
		job := recorded(t, true).Job(t, Method(), mode, aligner.Number("I", 1000))
		job.Program = program
		if got := weightOf(t, job, testkit.Run(t, Method().Native, job)); got != want {
			t.Errorf("%s: W = %d, want %d", mode, got, want)
		}
	}
}
