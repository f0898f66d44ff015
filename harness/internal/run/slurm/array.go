package slurm

import (
	"context"
	"crypto/rand"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/nabench/nabench/harness/internal/run/runner"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
)

// TaskArg is the first argument with which the nabench binary does an array
// task. The results folder and the array's name follow.
const TaskArg = "__task"

const slurmDir = "slurm"

// An array is a job array as stored in the results folder. It holds all that
// its tasks need, so a later change of plan cannot disturb them.
type array struct {
	Name    string         `json:"name"`
	Options runner.Options `json:"options"`
	// Plan holds the array's own runs, by task index.
	Plan store.Plan `json:"plan"`

	request request
}

func arrayFile(name string) string { return slurmDir + "/" + name + ".json" }

func (a *array) logFile(folder *store.Folder, index int) string {
	return folder.Path(fmt.Sprintf("%s/%s-%d.log", slurmDir, a.Name, index))
}

func storedArrays(folder *store.Folder) (arrays []*array, err error) {
	entries, _ := os.ReadDir(folder.Path(slurmDir)) // absent unless Slurm was used
	for _, entry := range entries {
		if name, isArray := strings.CutSuffix(entry.Name(), ".json"); isArray {
			a, err := store.ReadJSON[array](folder, arrayFile(name))
			if err != nil {
				return nil, fmt.Errorf("%w; run 'scancel --name=%s' and remove the file", err, name)
			}
			arrays = append(arrays, &a)
		}
	}
	return arrays, nil
}

// A request is what one task asks of Slurm.
type request struct {
	cpus      int
	memoryMiB int64
}

// The harness needs room beside the run, so that it and not Slurm enforces the
// limits, and stores the result.
const (
	harnessMemoryMiB = 512
	harnessTime      = 5 * time.Minute
	unestimatedMiB   = 4096
)

func requestOf(run store.Run, limits study.Limits, most capacity) request {
	memory := int64(unestimatedMiB)
	switch {
	case limits.Memory > 0:
		memory = limits.Memory>>20 + harnessMemoryMiB
	case run.EstimatedBytes > 0:
		// Powers of two keep the number of arrays small.
		memory = 1 << int(math.Ceil(math.Log2(1.5*float64(run.EstimatedBytes>>20)+harnessMemoryMiB)))
	}
	return request{min(run.CoresRequested, most.cpus), min(memory, most.memoryMiB)}
}

// arraysOf puts runs with equal requests together, in the order given.
func arraysOf(s *study.Study, runs []store.Run, most capacity) (arrays []*array) {
	options := runner.OptionsOf(s.Settings)
	options.SideBySide = !s.Settings.Slurm.Exclusive
	open := map[request]*array{}
	for _, run := range runs {
		r := requestOf(run, options.Limits, most)
		if a := open[r]; a == nil || len(a.Plan.Runs) == most.arraySize {
			open[r] = &array{Name: "nabench-" + strings.ToLower(rand.Text()[:10]), Options: options, Plan: *s.Plan, request: r}
			open[r].Plan.Runs = nil
			arrays = append(arrays, open[r])
		}
		open[r].Plan.Runs = append(open[r].Plan.Runs, run)
	}
	return arrays
}

// jobScript passes its arguments on untouched, so no path meets a shell.
const jobScript = "#!/bin/sh\nexec \"$@\"\n"

func (a *array) submit(ctx context.Context, folder *store.Folder, settings study.SlurmSettings) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	const script = slurmDir + "/job.sh"
	if err := folder.Write(script, []byte(jobScript)); err != nil {
		return err
	}
	if err := store.WriteJSON(folder, arrayFile(a.Name), a); err != nil {
		return err
	}
	_, err = ask(ctx, "sbatch", slices.Concat(a.sbatchOptions(folder, settings), []string{folder.Path(script), self, TaskArg, folder.Path(""), a.Name})...)
	return err
}

func (a *array) sbatchOptions(folder *store.Folder, settings study.SlurmSettings) []string {
	options := []string{
		"--job-name=" + a.Name, fmt.Sprintf("--array=0-%d", len(a.Plan.Runs)-1),
		"--nodes=1", "--ntasks=1", fmt.Sprintf("--cpus-per-task=%d", a.request.cpus), fmt.Sprintf("--mem=%dM", a.request.memoryMiB),
		"--output=" + strings.ReplaceAll(folder.Path(slurmDir), "%", "%%") + "/" + a.Name + "-%a.log",
	}
	if a.Options.Timeout > 0 {
		options = append(options, fmt.Sprintf("--time=%.0f", math.Ceil((a.Options.Timeout+harnessTime).Minutes())))
	}
	if settings.Partition != "" {
		options = append(options, "--partition="+settings.Partition)
	}
	if settings.Account != "" {
		options = append(options, "--account="+settings.Account)
	}
	if settings.Exclusive {
		options = append(options, "--exclusive")
	}
	return options
}
