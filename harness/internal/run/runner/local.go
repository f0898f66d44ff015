package runner

import (
	"context"
	"errors"
	"fmt"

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

// Local carries out runs on this machine, Settings.Jobs at a time. Each run
// reserves its own cores, so that other commands get their turn in between.
func Local(ctx context.Context, folder *store.Folder, s *study.Study, runs []store.Run, watcher Watcher) error {
	slots, ctx := errgroup.WithContext(ctx)
	slots.SetLimit(s.Settings.Jobs)
	for _, run := range runs {
		slots.Go(func() error {
			unlock, err := folder.LockRun(ctx, run.Key)
			if err != nil {
				return err
			}
			defer unlock()
			grant, release, err := process.Reserve(ctx, run.CoresRequested, s.Settings.Jobs, watcher.Notify)
			if err != nil {
				return err
			}
			defer release()
			task := Task{
				Run: run, Method: s.Plan.Method(run.Method), Set: s.Sets[run.Set],
				Cores: grant, Options: OptionsOf(s.Settings), Progress: watcher.Started(run), Notify: watcher.Notify,
			}
			record, err := task.Execute(ctx, folder)
			switch {
			case errors.Is(err, ErrPostponed):
				watcher.Postponed(run, err)
			case err != nil:
				return fmt.Errorf("%s: %w", run.Title(), err)
			default:
				watcher.Finished(record)
			}
			return nil
		})
	}
	return slots.Wait()
}
