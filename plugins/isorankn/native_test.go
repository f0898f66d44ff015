package isorankn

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

// pretend runs the wrapper with a stand-in that writes these clusters.
func pretend(t *testing.T, job *aligner.Job, clusters string) ([]network.Group, error) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(job.Dir, "answer"), []byte(clusters), 0o644); err != nil {
		t.Fatal(err)
	}
	job.Program = testkit.Script(t, `echo "$@" > argv; cp answer clusters.txt`)
	return testkit.Try(t, Method().Native, job)
}

func written(t *testing.T, job *aligner.Job, name string) [][]string {
	t.Helper()
	return testkit.Rows(t, filepath.Join(job.Dir, name))
}

func recordedClusters(t *testing.T, name string) []network.Group {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	groups, err := pretend(t, recorded(t).Job(t, Method(), aligner.TopologySequence), string(text))
	if err != nil {
		t.Fatal(err)
	}
	return groups
}

func TestThetaBecomesAlpha(t *testing.T) {
	for _, c := range []struct {
		mode  aligner.Mode
		theta float64
		alpha string
	}{{aligner.Topology, 0.5, "1"}, {aligner.TopologySequence, 0.5, "0.5"}, {aligner.TopologySequence, 0, "0"}} {
		for _, preset := range []aligner.Preset{aligner.Paper, aligner.Quick} {
			_, params, err := Method().Resolve(aligner.Choice{Mode: c.mode, Theta: c.theta, Preset: preset})
			if want := "[{K 30} {thresh 0.0001} {maxveclen 5000000} {alpha " + c.alpha + "} {sequence_scale bitscore}]"; err != nil || fmt.Sprint(params) != want {
				t.Errorf("%v, %s: got %v, %v; want %s", c, preset, params, err, want)
			}
		}
	}
}

func TestInputsAreThoseOfTheRecordedRun(t *testing.T) {
	job := recorded(t).Job(t, Method(), aligner.TopologySequence, aligner.Value{Key: "K", Text: "12"})
	job.Cores = 3
	if _, err := pretend(t, job, ""); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"argv":     "[[--K 12 --thresh 0.0001 --maxveclen 5000000 --alpha 0.5 --threadid 3 --prefix run --o clusters.txt data.inp]]",
		"data.inp": "[[.] [-] [3] [N000] [N001] [N002]]",
	} {
		if got := fmt.Sprint(written(t, job, name)); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	relabel := strings.NewReplacer("A", "N000", "B", "N001", "C", "N002")
	for _, name := range strings.Fields("A.tab B.tab C.tab A-A.evals A-B.evals A-C.evals B-B.evals B-C.evals C-C.evals") {
		want := testkit.Rows(t, "testdata/"+name)
		for _, row := range want {
			row[len(row)-1] = strings.TrimSuffix(row[len(row)-1], ".0")
		}
		if diff := cmp.Diff(want, written(t, job, relabel.Replace(name))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestAlphaOneStartsEveryPairEqual(t *testing.T) {
	for _, mode := range Method().Modes {
		job := testkit.Planted(1, 12, 15).Job(t, Method(), mode, aligner.Value{Key: "alpha", Text: "1"})
		if _, err := pretend(t, job, ""); err != nil {
			t.Fatal(err)
		}
		cross := written(t, job, "N000-N001.evals")
		if len(cross) != 12*15 || slices.ContainsFunc(cross, func(row []string) bool { return row[2] != "1" }) {
			t.Errorf("%s: the scores are %v", mode, cross)
		}
		if self := written(t, job, "N000-N000.evals"); len(self) > 0 {
			t.Errorf("%s: self scores %v reach the program", mode, self)
		}
	}
}

func TestTheProgramSeesDistinctSizesAndOrderedNames(t *testing.T) {
	c := testkit.OfGraphs(testkit.Cliques(12), testkit.Cliques(2), testkit.Cliques(11, 1), testkit.Cliques(13), testkit.Cliques(2))
	for _, mode := range Method().Modes {
		job := c.Job(t, Method(), mode)
		if _, err := pretend(t, job, ""); err != nil {
			t.Fatal(err)
		}
		var sizes []int
		var all []string
		for i := range c.Networks {
			var names []string
			for _, row := range slices.Concat(written(t, job, fmt.Sprintf("N%03d.tab", i))[1:], written(t, job, fmt.Sprintf("N%03d-N%03d.evals", i, i))) {
				names = append(names, row[:2]...)
			}
			names = slices.Compact(slices.Sorted(slices.Values(names)))
			sizes, all = append(sizes, len(names)), append(all, names...)
		}
		if want := []int{12, 10, 13, 14, 11}; !slices.Equal(sizes, want) || !slices.IsSorted(all) {
			t.Errorf("%s: sizes %v, want %v; names %v", mode, sizes, want, all)
		}
	}
}

func TestClustersAreRead(t *testing.T) {
	groups := recordedClusters(t, "clusters.txt")
	if want := (network.Group{{Network: 0, Index: 0}, {Network: 1, Index: 3}, {Network: 2, Index: 17}}); len(groups) != 16 || !slices.Equal(groups[0], want) {
		t.Errorf("read %v", groups)
	}
	c := testkit.OfGraphs(testkit.Cliques(3), testkit.Cliques(3))
	groups, err := pretend(t, c.Job(t, Method(), aligner.Topology), "aa0 aa2z0 ab1 \nab2z1 aa1 \n")
	if fmt.Sprint(groups) != "[[{0 0} {1 1}]]" || err != nil {
		t.Errorf("with dummies: %v, %v", groups, err)
	}
	if _, err := pretend(t, c.Job(t, Method(), aligner.Topology), "aa0 zz9\n"); !errors.Is(err, aligner.ErrInvalid) {
		t.Errorf("with an unknown node: %v", err)
	}
}

func TestACrashIsNoEmptyAlignment(t *testing.T) {
	job := testkit.Planted(1, 12, 15).Job(t, Method(), aligner.Topology)
	job.Program = testkit.Script(t, ": > clusters.txt; exit 139")
	if groups, err := testkit.Try(t, Method().Native, job); err == nil {
		t.Errorf("got %v and no error", groups)
	}
}

// Equal sizes corrupt the scores of an unpadded run, which this would show.
func TestRealProgramAgreesWithTheBuiltinEngine(t *testing.T) {
	program := testkit.Program(t, Method())
	for _, sizes := range [][]int{{60, 50, 40}, {50, 50, 50}, {40, 70}, {50, 30, 50, 40}} {
		for _, mode := range Method().Modes {
			job := testkit.Noisy(1, sizes...).Job(t, Method(), mode)
			job.Program = program
			got, want := testkit.AsSets(testkit.Run(t, Method().Builtin, job)), testkit.AsSets(testkit.Run(t, Method().Native, job))
			agree := len(want) > 0 && cmp.Equal(got, want)
			if mode == aligner.Topology && len(got) == 1 && len(want) == 1 {
				// The program fills a dummy's empty star with arbitrary nodes,
				// which can then be missing from T's one cluster.
				agree = len(want[0]) >= len(got[0])-3 && !slices.ContainsFunc(want[0], func(x network.Node) bool { return !slices.Contains(got[0], x) })
			}
			if !agree {
				t.Errorf("%v, %s:\nbuilt-in %v\nnative   %v", sizes, mode, got, want)
			}
		}
	}
}

// On large networks maxveclen leaves many nodes without a partner in some network.
func TestRealProgramAgreesWhenFewScoresAreKept(t *testing.T) {
	job := testkit.Noisy(1, 150, 120, 100).Job(t, Method(), aligner.TopologySequence, aligner.Value{Key: "maxveclen", Text: "300"})
	job.Program = testkit.Program(t, Method())
	got := testkit.AsSets(testkit.Run(t, Method().Builtin, job))
	// The program reads undefined memory for a missing score, so some of its runs drop such stars.
	for range 15 {
		want := testkit.AsSets(testkit.Run(t, Method().Native, job))
		shared := 0
		for _, group := range got {
			if slices.ContainsFunc(want, func(other network.Group) bool { return slices.Equal(group, other) }) {
				shared++
			}
		}
		if 10*shared > 9*max(len(got), len(want)) {
			return
		}
		if 10*shared <= 8*len(want) || len(want) > len(got) {
			t.Fatalf("%d built-in and %d native clusters, %d in common", len(got), len(want), shared)
		}
	}
	t.Skip("this build of the program always drops the stars without scores")
}
