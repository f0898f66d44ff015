package host

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

var someGroups = []network.Group{{{Network: 0, Index: 1}, {Network: 1, Index: 2}}, {{Network: 1, Index: 0}}}

// testMethod acts out a script of "step:action" words. All that follows "run"
// or "run-until-file" is a command for the align step.
func testMethod(script []string) *aligner.Method {
	perform := func(ctx context.Context, job *aligner.Job, step string) error {
		for i, word := range script {
			if strings.HasPrefix(word, "run") {
				if step != "align" {
					return nil
				}
				return runCommand(ctx, job, word, script[i+1:])
			}
			if action, ok := strings.CutPrefix(word, step+":"); ok {
				if err := act(job, action); err != nil {
					return err
				}
			}
		}
		return nil
	}
	prepare := func(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
		return aligner.Steps{
			Align:   func(ctx context.Context) error { return perform(ctx, job, "align") },
			Collect: func() ([]network.Group, error) { return someGroups, perform(ctx, job, "collect") },
		}, perform(ctx, job, "prepare")
	}
	return &aligner.Method{
		Name: "probe", Citation: "none", Kind: aligner.Multiple, OneToOne: true,
		Modes:  []aligner.Mode{aligner.Topology, aligner.TopologySequence},
		Params: []aligner.Param{{Key: "rounds", Type: aligner.Int, Help: "how long", Default: "100", Quick: "10", Min: 1, Max: 500}},
		Native: &aligner.Engine{Version: "2", Threading: aligner.Racy, Seeding: aligner.ClockSeeded, Program: &aligner.Program{Published: "nowhere"}, Prepare: prepare},
		Builtin: &aligner.Engine{Version: "1", Prepare: prepare, Estimate: func(sizes []aligner.Size, _ aligner.Mode, p aligner.Params) aligner.Cost {
			return aligner.Cost{MemoryBytes: int64(sizes[0].Nodes * sizes[1].Edges), CPUSeconds: p.Float("rounds")}
		}, EstimateWholeBudget: func(sizes []aligner.Size, _ aligner.Mode, p aligner.Params) float64 {
			return float64(sizes[1].Nodes) * p.Float("rounds")
		}},
	}
}

func runCommand(ctx context.Context, job *aligner.Job, verb string, argv []string) error {
	command := aligner.Command{Argv: argv, Env: []string{"GREETING=it's $HOME"}}
	if verb == "run-until-file" {
		command.Finished = func() bool {
			_, err := os.Stat(filepath.Join(job.Dir, "finished"))
			return err == nil
		}
	}
	err := job.Run(ctx, command)
	if output := job.Output(); verb == "run-and-read" {
		job.Note("output", fmt.Sprintf("%d bytes, ending in %q", len(output), output[max(len(output)-10, 0):]))
	}
	return err
}

// seenJob is what the "dump" action writes to the work folder.
type seenJob struct {
	Edges     [][]network.Edge
	Nodes     []int
	Job       *aligner.Job
	Files     int
	Env       []string
	Dir       string
	Scheduled int
}

func act(job *aligner.Job, action string) error {
	verb, arg, _ := strings.Cut(action, "=")
	switch verb {
	case "dump":
		plain := *job
		plain.Networks, plain.Log = nil, nil
		seen := seenJob{Job: &plain, Files: len(must(os.ReadDir(job.Dir))), Env: os.Environ(), Dir: must(os.Getwd()), Scheduled: runtime.GOMAXPROCS(0)}
		for _, n := range job.Networks {
			seen.Edges, seen.Nodes = append(seen.Edges, n.Edges()), append(seen.Nodes, n.NodeCount())
		}
		return os.WriteFile("job.json", must(json.Marshal(seen)), 0o644)
	case "count-hits":
		job.Note("hits", strconv.Itoa(len(job.Sequences[0].Hits.Rows)))
	case "talk":
		fmt.Println("stray", strings.Repeat("x", 200_000))
		fmt.Fprintln(os.Stderr, "to stderr")
		job.Log.Info("searching", "round", 3)
		job.Note("stopped", "early \xff")
		for i := range 100_000 {
			job.Progress(i+1, 100_000)
		}
	case "count":
		return count(job, arg)
	case "sleep":
		time.Sleep(time.Duration(atoi(arg)) * time.Millisecond)
	case "spin":
		spin(1, time.Duration(atoi(arg))*time.Millisecond)
	case "spike":
		spike(atoi(arg), 0)
	case "own-child":
		return exec.Command(self, "spike", arg).Run()
	case "absent":
		time.Sleep(300 * time.Millisecond)
		if _, err := os.Stat(arg); err == nil {
			return errors.New(arg + " exists")
		}
	case "touch":
		return os.WriteFile(arg, []byte("x"), 0o644)
	case "fail":
		return errors.New("no luck\nat all")
	case "invalid":
		return fmt.Errorf("%w: unknown node", aligner.ErrInvalid)
	case "panic":
		panic("out of ideas")
	case "crash":
		go panic("in a worker")
		time.Sleep(time.Minute)
	case "exit":
		syscall.Exit(atoi(arg))
	}
	return nil
}
