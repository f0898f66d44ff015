package genetic_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/similarity"
	"github.com/nabench/nabench/plugins/internal/genetic"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// printedScores returns the last scores in a program's statistics.
func printedScores(t *testing.T, job *aligner.Job) genetic.Scores {
	name, edgeKey := "out_final_stats.txt", job.Params.Text("m")+"_score"
	if job.Params.Text("m") == "CIQ" {
		name, edgeKey = fmt.Sprintf("out_CIQ_%d_%d_stats.txt", job.Params.Int("p"), job.Params.Int("n")), "edge_score"
	}
	text, err := os.ReadFile(filepath.Join(job.Dir, name))
	if err != nil {
		t.Fatal(err)
	}
	scores, err := genetic.ParseScores(string(text[strings.LastIndex(string(text), "generation"):]), edgeKey)
	if err != nil {
		t.Fatal(err)
	}
	return scores
}

// checkAgainstProgram runs the real program, and recomputes what it printed
// from the groups that the wrapper parsed.
func checkAgainstProgram(t *testing.T, m *aligner.Method, job *aligner.Job) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	steps, err := m.Native.Prepare(ctx, job)
	if err == nil {
		err = steps.Align(ctx)
	}
	if err != nil {
		t.Fatal(job.Params, err)
	}
	groups, err := steps.Collect()
	if err != nil {
		t.Fatal(job.Params, err)
	}
	blend, err := similarity.New(ctx, job, job.Params.Float("beta"))
	if err != nil {
		t.Fatal(err)
	}
	genetic.CheckScores(t, printedScores(t, job), genetic.ScoresByDefinition(job, blend.Rows, groups), 2e-6, 2e-6)
}

func TestProgramsPrintTheScoresOfTheParsedGroups(t *testing.T) {
	t.Parallel()
	for _, m := range methods {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			program := testkit.Program(t, m)
			// Each run ends by waiting out its second, so they all run at once.
			var runs sync.WaitGroup
			defer runs.Wait()
			check := func(job *aligner.Job) {
				job.Program = program
				runs.Go(func() { t.Run("", func(t *testing.T) { checkAgainstProgram(t, m, job) }) })
			}
			awkwardJobs(t, m, check)
			sets := [][]int{{40, 34}, {30, 30}}
			if m.Kind == aligner.Multiple {
				sets = append(sets, []int{40, 20, 30}, []int{20, 31, 20, 25}, []int{20, 20, 20})
			}
			for _, sizes := range sets {
				for i, mode := range m.Modes {
					for _, measure := range m.Params[2].Choices {
						job := testkit.Planted(2, sizes...).Job(t, m, mode, values("p=40 n=47 m="+measure)...)
						job.Cores = 1 + i
						check(job)
					}
				}
			}
		})
	}
}

// BenchmarkEngines runs both engines on one budget, and reports the CPU time of
// this process and its children.
func BenchmarkEngines(b *testing.B) {
	for _, m := range methods {
		b.Run(m.Name, func(b *testing.B) {
			c, program := testkit.Shared(b, 1, "yeast-lc", "yeast0", "yeast25"), testkit.Program(b, m)
			var seconds [2]float64
			for b.Loop() {
				for i, engine := range []*aligner.Engine{m.Native, m.Builtin} {
					job := c.Job(b, m, aligner.TopologySequence, values("p=200 n=1000")...)
					job.Program = program
					start := genetic.CPUSeconds(b)
					testkit.Run(b, engine, job)
					seconds[i] += genetic.CPUSeconds(b) - start
				}
			}
			b.ReportMetric(seconds[1]/float64(b.N), "builtin-cpu-s")
			b.ReportMetric(seconds[0]/seconds[1], "native/builtin")
		})
	}
}
