package beams

import (
	"context"
	"errors"
	"sync/atomic"
)

// stepLimit ends a run that dense hits would keep busy for days: the clique
// search is exponential in the number of networks. A step is a look at one
// edge, option or pair.
const stepLimit = 5_000_000_000

var errTooDense = errors.New("the hits are too dense for BEAMS, whose search grows exponentially with them; raise beams.beta, supply only strong hits, or align fewer networks at once")

// An effort counts a run's steps. Unlike a time limit, it refuses the same
// runs on every machine.
type effort struct {
	limit int64
	spent atomic.Int64
}

// spend counts steps, and returns an error if the run must end.
func (e *effort) spend(ctx context.Context, steps int) error {
	if e.spent.Add(int64(steps)) > e.limit {
		return errTooDense
	}
	return ctx.Err()
}
