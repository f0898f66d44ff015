package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// A Queue is a results folder's job arrays.
type Queue struct {
	folder *store.Folder
	arrays []*array
	// live holds, by run key, the tasks that are waiting or running.
	live map[string]liveTask
}

type liveTask struct {
	array *array
	index int
	// missed counts the polls since the task ended without a stored result.
	missed int
}

// Attach finds the jobs of earlier commands that are still queued. It calls
// Slurm only if the folder has used it. Call it before surveying the folder: a
// job that ends between the two is then seen by one of them.
func Attach(ctx context.Context, folder *store.Folder) (*Queue, error) {
	arrays, err := storedArrays(folder)
	if err != nil {
		return nil, err
	}
	states, err := askStates(ctx, arrays)
	if err != nil {
		return nil, fmt.Errorf("cannot tell whether the Slurm jobs in %s are still queued (%w); if none is, remove that folder", folder.Path(slurmDir), err)
	}
	q := &Queue{folder: folder, arrays: arrays, live: map[string]liveTask{}}
	for _, a := range arrays {
		for index, run := range a.Plan.Runs {
			if !states[taskID{a.Name, index}].ended() {
				q.live[run.Key] = liveTask{array: a, index: index}
			}
		}
	}
	return q, nil
}

// Len returns the number of runs that are waiting or running.
func (q *Queue) Len() int { return len(q.live) }

// Submit queues those of the runs that are not queued yet, and returns how many.
func (q *Queue) Submit(ctx context.Context, s *study.Study, runs []store.Run) (int, error) {
	runs = slices.DeleteFunc(slices.Clone(runs), func(r store.Run) bool { return q.live[r.Key].array != nil })
	if len(runs) == 0 {
		return 0, nil
	}
	most, err := askCapacity(ctx, s.Settings.Slurm.Partition)
	if err != nil {
		return 0, err
	}
	for _, a := range arraysOf(s, runs, most) {
		if err := a.submit(ctx, q.folder, s.Settings.Slurm); err != nil {
			return 0, fmt.Errorf("%w; what was submitted stays queued, and the same command submits the rest", err)
		}
		q.arrays = append(q.arrays, a)
		for index, run := range a.Plan.Runs {
			q.live[run.Key] = liveTask{array: a, index: index}
		}
	}
	return len(runs), nil
}

const (
	firstPause = 250 * time.Millisecond
	// longestPause spares the cluster's controller during a long study.
	longestPause = 30 * time.Second
	// patientPolls gives a shared disk time to show what a job wrote, and a
	// busy controller time to answer.
	patientPolls = 3
)

// Wait calls finished for each queued run as its result arrives. Its error
// names every job that ended without one.
func (q *Queue) Wait(ctx context.Context, finished func(*store.Record)) error {
	var lost []string
	started, unanswered := time.Now(), 0
	for len(q.live) > 0 {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(firstPause+time.Since(started)/20, longestPause)):
		}
		states, err := askStates(ctx, q.arrays)
		if err != nil {
			if unanswered++; unanswered > patientPolls {
				return fmt.Errorf("%w; the jobs stay queued, and the same command attaches to them", err)
			}
			continue
		}
		unanswered = 0
		lost = append(lost, q.collect(states, finished)...)
	}
	if err := q.Forget(); err != nil || len(lost) == 0 {
		return err
	}
	slices.Sort(lost)
	return fmt.Errorf("%s ended without a result; the same command submits them again:\n  %s", wording.Count(len(lost), "Slurm job"), strings.Join(lost, "\n  "))
}

// collect settles the tasks that have ended, and describes the lost ones.
func (q *Queue) collect(states map[taskID]taskState, finished func(*store.Record)) (lost []string) {
	for key, task := range q.live {
		state := states[taskID{task.array.Name, task.index}]
		if !state.ended() {
			continue
		}
		log := task.array.logFile(q.folder, task.index)
		if record, err := q.folder.Record(key); err == nil && record.SlurmJob == task.array.Name {
			delete(q.live, key)
			if info, err := os.Stat(log); err == nil && info.Size() == 0 {
				_ = os.Remove(log)
			}
			finished(record)
			continue
		}
		task.missed++
		q.live[key] = task
		if task.missed >= patientPolls {
			delete(q.live, key)
			lost = append(lost, fmt.Sprintf("%s: %s (its log, if it started: %s)", task.array.Plan.Runs[task.index].Title(), cmp.Or(state, "CANCELLED or lost"), log))
		}
	}
	return lost
}

// Forget removes the folder's note of its arrays, once none has a task left.
func (q *Queue) Forget() (err error) {
	for _, a := range q.arrays {
		err = errors.Join(err, os.Remove(q.folder.Path(arrayFile(a.Name))))
	}
	q.arrays = nil
	return err
}
