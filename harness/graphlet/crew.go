package graphlet

import (
	"context"
	"sync"
	"sync/atomic"
)

// A crew spreads passes over cores. Once its context ends, passes stop early
// and leave their results incomplete, so check the context before trusting any.
type crew struct {
	ctx  context.Context
	size int
}

// each calls step for every i below n.
func (c crew) each(n int, step func(i int)) {
	c.eachWith(n, func() func(int) { return step })
}

// eachWith is like each, but every goroutine makes a step of its own, which
// can therefore hold scratch space.
func (c crew) eachWith(n int, newStep func() func(i int)) {
	var next atomic.Int64
	work := func() {
		step := newStep()
		for c.ctx.Err() == nil {
			// Hubs come first and go one at a time. The many cheap nodes
			// after them go in batches, to spare the shared counter.
			batch := 1 + min(int(next.Load())/64, 31)
			end := int(next.Add(int64(batch)))
			if end-batch >= n {
				return
			}
			for i := end - batch; i < min(end, n) && c.ctx.Err() == nil; i++ {
				step(i)
			}
		}
	}
	var others sync.WaitGroup
	for range min(c.size, n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
