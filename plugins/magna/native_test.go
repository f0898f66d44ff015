package magna

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/genetic"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// recordedJob holds a real run's networks, the larger first, and its output.
// The program is a script.
func recordedJob(t *testing.T, script string, overrides ...aligner.Value) *aligner.Job {
	c := testkit.Case{
		Networks: []aligner.Network{testkit.NamedLEDA(t, 0, "testdata/b.gw"), testkit.NamedLEDA(t, 1, "testdata/a.gw")},
		Sequences: []aligner.Sequence{{Query: 0, Subject: 1, Hits: network.Hits{
			Rows: []network.Hit{{Query: 3, Subject: 1, BitScore: 100}, {Query: 16, Subject: 2, BitScore: 25}}, HasBitScore: true,
		}}},
	}
	job := c.Job(t, Method(), aligner.TopologySequence, overrides...)
	job.Program = testkit.Script(t, script)
	if err := os.CopyFS(job.Dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	return job
}

func TestInputsAndOutputOfARecordedRun(t *testing.T) {
	job := recordedJob(t, `echo "$@" > argv`, aligner.Number("beta", 0), aligner.Number("p", 200), aligner.Number("n", 200))
	job.Cores = 3
	groups := testkit.Run(t, Method().Native, job)
	rows := func(name string) [][]string { return testkit.Rows(t, filepath.Join(job.Dir, name)) }

	if got, want := strings.Join(rows("argv")[0], " "), "-G g.gw -H h.gw -d sim.txt -m S3 -a 0.25 -e 0.5 -p 200 -n 200 -t 3 -o out"; got != want {
		t.Errorf("arguments are %q, want %q", got, want)
	}
	const ignoredLines = 4
	for written, recorded := range map[string]string{"g.gw": "a.gw", "h.gw": "b.gw"} {
		if diff := cmp.Diff(rows(recorded)[ignoredLines:], rows(written)[ignoredLines:]); diff != "" {
			t.Errorf("%s (-want +got):\n%s", written, diff)
		}
	}
	matrix := [][]string{{"14", "17"}}
	for range 14 {
		matrix = append(matrix, strings.Fields(strings.Repeat("0 ", 17)))
	}
	matrix[1+1][3], matrix[1+2][16] = "1", "0.25"
	if diff := cmp.Diff(matrix, rows("sim.txt")); diff != "" {
		t.Errorf("sim.txt (-want +got):\n%s", diff)
	}

	var pairs [][]string
	for _, g := range groups {
		pairs = append(pairs, []string{job.Networks[g[0].Network].Names[g[0].Index], job.Networks[g[1].Network].Names[g[1].Index]})
	}
	if diff := cmp.Diff(rows("out_final_alignment.txt"), pairs); diff != "" {
		t.Errorf("pairs (-want +got):\n%s", diff)
	}
	if got, err := readScores(job); err != nil || got != (genetic.Scores{Total: 0.987301, Edge: 1, Node: 0.974601}) {
		t.Errorf("scores are %v, %v", got, err)
	}
}

func TestBrokenOutputIsAnError(t *testing.T) {
	for script, want := range map[string]string{
		"rm out_final_alignment.txt":                    "without writing out_final_alignment.txt",
		"echo a00 b03 > out_final_alignment.txt":        "a whole run gives 14",
		"echo b03 a00 > out_final_alignment.txt":        "unknown node",
		"rm out_final_stats.txt":                        "without its final scores",
		"echo score nan > out_final_stats.txt":          "cannot be trusted",
		"echo score 1 EC_score 1 > out_final_stats.txt": "final S3_score",
	} {
		if _, err := testkit.Try(t, Method().Native, recordedJob(t, script)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("after %q: got %v, want %q", script, err, want)
		}
	}
}

func TestNativeRefusesAnICSThatCouldHang(t *testing.T) {
	job := testkit.Planted(1, 30, 4).Job(t, Method(), aligner.Topology, aligner.Value{Key: "m", Text: "ICS"})
	if _, err := prepareNative(t.Context(), job); !strings.Contains(fmt.Sprint(err), "use m=S3") {
		t.Errorf("got %v", err)
	}
	star := network.NewGraph(4, []network.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 0, V: 3}})
	if alwaysInducesAnEdge(3, star) || !alwaysInducesAnEdge(4, star) {
		t.Error("a star's three leaves have no edge, but its four nodes do")
	}
}
