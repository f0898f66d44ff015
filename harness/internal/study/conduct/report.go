package conduct

import (
	"context"
	"sync"

	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/report"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// Report scores the runs that a folder holds, and writes their report.
func Report(ctx context.Context, console Console, folder *store.Folder, options report.Options) (*evaluate.Evaluation, error) {
	// Locking would create the folder, so make sure first that it is one.
	if _, err := folder.Plan(); err != nil {
		return nil, err
	}
	unlock, err := folder.Lock()
	if err != nil {
		return nil, err
	}
	defer unlock()
	return writeReport(ctx, console, folder, options)
}

// writeReport is Report for a locked folder.
func writeReport(ctx context.Context, console Console, folder *store.Folder, options report.Options) (*evaluate.Evaluation, error) {
	var first sync.Once
	step, done := func() {}, func() {}
	evaluation, err := evaluate.Folder(ctx, folder, func(_, total int) {
		first.Do(func() {
			console.Announce("scoring " + wording.Count(total, "alignment"))
			step, done = console.Steps("scoring", total)
		})
		step()
	})
	done()
	if err != nil {
		return nil, err
	}
	console.Notify(evaluation.Warnings...)
	return evaluation, report.Write(ctx, evaluation, options)
}
