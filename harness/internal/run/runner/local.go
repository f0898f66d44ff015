package runner

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/nabench/nabench/harness/internal/run/process"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
)

// OptionsOf returns the options that checked settings ask for.
func OptionsOf(s study.Settings) Options {
	limits, _ := s.Limits() // it passed Check
	return Options{Limits: limits, KeepWork: s.KeepWork, SideBySide: s.Jobs > 1}
}

// Local carries out runs on this machine, Settings.Jobs at a time.
func Local(ctx context.Context, folder *store.Folder, s *study.Study, runs []store.Run, watcher Watcher) error {
	// Side-by-side runs of one core count at a time are sure of disjoint cores.
	batches := [][]store.Run{runs}
	if s.Settings.Jobs > 1 {
		batches = nil
		for _, cores := range s.Plan.Cores {
			batches = append(batches, slices.DeleteFunc(slices.Clone(runs), func(r store.Run) bool { return r.CoresRequested != cores }))
		}
	}
	grants := map[int][]store.Grant{}
	for _, cores := range s.Plan.Cores {
		var err error
		if grants[cores], err = process.Allocate(cores, s.Settings.Jobs); err != nil {
			return err
		}
	}
	for _, batch := range batches {
		queue := make(chan store.Run, len(batch))
		for _, run := range batch {
			queue <- run
		}
		close(queue)
		slots, ctx := errgroup.WithContext(ctx)
		for slot := range s.Settings.Jobs {
			slots.Go(func() error {
				for run := range queue {
					if err := ctx.Err(); err != nil {
						return err
					}
					task := Task{
						Run: run, Method: s.Plan.Method(run.Method), Set: s.Sets[run.Set],
						Cores: grants[run.CoresRequested][slot], Options: OptionsOf(s.Settings), Progress: watcher.Started(run),
					}
					record, err := task.Execute(ctx, folder)
					if err != nil {
						return fmt.Errorf("%s: %w", run.Title(), err)
					}
					watcher.Finished(record)
				}
				return nil
			})
		}
		if err := slots.Wait(); err != nil {
			return err
		}
	}
	return nil
}
