package multimagna

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/genetic"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

const (
	finalFile = "out_CIQ_200_200_200.txt"
	statsFile = "out_CIQ_200_200_stats.txt"
	// sortColumns turns the recorded columns b, c, a into the wrapper's order.
	sortColumns = `awk '{print $3, $1, $2}' ` + finalFile + ` > sorted; mv sorted ` + finalFile
)

func oneHit(query, subject int32) network.Hits {
	return network.Hits{Rows: []network.Hit{{Query: query, Subject: subject, BitScore: 50}}, HasBitScore: true}
}

// recordedJob holds a real run's networks, of 17, 20 and 14 nodes, and its
// output. The program is a script.
func recordedJob(t *testing.T, script string) *aligner.Job {
	c := testkit.Case{Sequences: []aligner.Sequence{
		{Query: 0, Subject: 1, Hits: oneHit(1, 2)}, {Query: 0, Subject: 2, Hits: oneHit(3, 4)}, {Query: 1, Subject: 2, Hits: oneHit(5, 6)},
	}}
	for i, name := range []string{"b", "c", "a"} {
		c.Networks = append(c.Networks, testkit.NamedLEDA(t, i, "testdata/"+name+".gw"))
	}
	job := c.Job(t, Method(), aligner.TopologySequence, aligner.Number("beta", 0), aligner.Number("p", 200), aligner.Number("n", 200))
	job.Program = testkit.Script(t, script)
	if err := os.CopyFS(job.Dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	return job
}

func TestInputs(t *testing.T) {
	job := recordedJob(t, `echo "$@" > argv; `+sortColumns)
	testkit.Run(t, Method().Native, job)
	rows := func(name string) [][]string { return testkit.Rows(t, filepath.Join(job.Dir, name)) }
	for name, want := range map[string]string{
		"argv":     "-G nets.txt -d sims.txt -f 1 -m CIQ -a 0.25 -e 0.5 -p 200 -n 200 -t 1 -o out",
		"nets.txt": "net1.gw net2.gw net3.gw",
		"sims.txt": "sim1_2.txt sim1_3.txt sim2_3.txt",
	} {
		if got := strings.Join(slices.Concat(rows(name)...), " "); got != want {
			t.Errorf("%s holds %q, want %q", name, got, want)
		}
	}
	const ignoredLines = 4
	for written, recorded := range map[string]string{"net1.gw": "a.gw", "net2.gw": "b.gw", "net3.gw": "c.gw"} {
		if diff := cmp.Diff(rows(recorded)[ignoredLines:], rows(written)[ignoredLines:]); diff != "" {
			t.Errorf("%s (-want +got):\n%s", written, diff)
		}
	}
	for name, m := range map[string]struct{ rows, columns, hitRow, hitColumn int }{
		"sim1_2.txt": {14, 17, 4, 3}, "sim1_3.txt": {14, 20, 6, 5}, "sim2_3.txt": {17, 20, 1, 2},
	} {
		want := [][]string{{strconv.Itoa(m.rows), strconv.Itoa(m.columns)}}
		for range m.rows {
			want = append(want, slices.Repeat([]string{"0"}, m.columns))
		}
		want[1+m.hitRow][m.hitColumn] = "1"
		if diff := cmp.Diff(want, rows(name)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestRecordedOutputIsReadAtTheLastGeneration(t *testing.T) {
	job := recordedJob(t, "")
	r := result{job, job.Networks}
	groups, err := r.read()
	if err != nil {
		t.Fatal(err)
	}
	var got [][]string
	for _, group := range groups {
		row := []string{"-", "-", "-"}
		for _, node := range group {
			row[node.Network] = job.Networks[node.Network].Names[node.Index]
		}
		got = append(got, row)
	}
	if diff := cmp.Diff(testkit.Rows(t, "testdata/"+finalFile), got); diff != "" {
		t.Errorf("clusters (-want +got):\n%s", diff)
	}
	if got, err := r.scores(); err != nil || got != (genetic.Scores{Total: 0.741097, Edge: 0.8125, Node: 0.669694}) {
		t.Errorf("scores are %v, %v", got, err)
	}
}

func TestBrokenOutputIsAnError(t *testing.T) {
	for script, want := range map[string]string{
		"rm " + finalFile:                         "without writing " + finalFile,
		"echo a08 b06 c00 > " + finalFile:         "a whole run gives 17",
		"rm " + statsFile:                         "without its final scores",
		"echo generation 2000 x > " + statsFile:   "does not reach generation 200",
		"printf 'generation 200 ' > " + statsFile: "does not reach generation 200",
	} {
		if _, err := testkit.Try(t, Method().Native, recordedJob(t, sortColumns+"; "+script)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("after %q: got %v, want %q", script, err, want)
		}
	}
}

func TestThreadedProgramIsStoppedOnceItsFilesAreWhole(t *testing.T) {
	// The statistics are whole from the start, and the alignment only later.
	job := recordedJob(t, "sleep 0.1; "+sortColumns+"; exec sleep 600")
	job.Cores = 2
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	steps, err := prepareNative(ctx, job)
	if err != nil {
		t.Fatal(err)
	}
	if err := steps.Align(ctx); err != nil {
		t.Fatal(err)
	}
	if groups, err := steps.Collect(); err != nil || len(groups) != 17 {
		t.Errorf("got %d groups, %v", len(groups), err)
	}
}
