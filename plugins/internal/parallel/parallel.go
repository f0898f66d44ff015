// Package parallel spreads independent steps over the cores granted to a run.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// For calls step for every i below n, on at most workers goroutines, and stops
// early when ctx ends. worker is below workers and lets a step use scratch
// space of its own. Which worker gets which i varies, so a result must depend
// on i alone.
func For(ctx context.Context, workers, n int, step func(worker, i int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			step(worker, i)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, n); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	return ctx.Err()
}
