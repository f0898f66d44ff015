package conformance

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nabench/nabench/harness/internal/authoring/planted"
	"github.com/nabench/nabench/harness/internal/store"
)

// leavesNothing fails an engine that returns while a process of its own goes
// on. The harness would end it, but its work would be missing from the time.
func (s suite) leavesNothing(ctx context.Context) error {
	record, _, err := s.trial(planted.Set(1, 22, 20), s.method.Modes[0], 1).Run(ctx, s.folder)
	switch {
	case err != nil:
		return err
	case record.Status != store.OK:
		return errors.New(s.folder.DescribeFailure(record))
	case record.Leftovers > 0:
		return fmt.Errorf("the engine returned while %d of its processes were still running; wait for all that it starts", record.Leftovers)
	}
	return nil
}

const (
	// cancelAfter falls inside the run unless the engine is very quick.
	cancelAfter = 200 * time.Millisecond
	// stopWithin is generous, since a check must not depend on the machine's load.
	stopWithin = 30 * time.Second
)

// cancels gives a larger run a time limit that it cannot meet. The run must be
// stored as a timeout, not hang or pass for a result or a crash.
func (s suite) cancels(ctx context.Context) error {
	trial := s.trial(planted.Set(1, 2000, 2000), s.method.Modes[0], 1)
	for limit := cancelAfter; limit > time.Microsecond; limit /= 100 {
		trial.Settings.Timeout = limit.String()
		bounded, release := context.WithTimeout(ctx, stopWithin)
		record, _, err := trial.Run(bounded, s.folder)
		release()
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			return fmt.Errorf("a run with a time limit of %v had not ended after %v", limit, stopWithin)
		case err != nil:
			return err
		case record.Status == store.Timeout:
			return nil
		case record.Status != store.OK:
			return errors.New(s.folder.DescribeFailure(record))
		}
	}
	return fmt.Errorf("%w: the engine finishes before it can be cancelled", ErrSkipped)
}
