package host

import (
	"fmt"
	"time"

	"github.com/nabench/nabench/harness/internal/run/process"
)

// A deadline bounds a step. The zero value never passes.
type deadline struct {
	passed <-chan time.Time
	cause  string
}

// untimedDeadline keeps what is off the clock from hanging a study that has a
// time limit.
func untimedDeadline(activity string, timeout time.Duration) deadline {
	if timeout == 0 {
		return deadline{}
	}
	allowed := max(timeout, runPatience)
	return deadline{time.After(allowed), fmt.Sprintf("%s took more than %v", activity, allowed)}
}

// A clock is the time that a run is charged, and its limit. It can be set, so
// as to leave saving out and to take earlier attempts in.
type clock struct {
	meter   *process.Meter
	timeout time.Duration
	limit   deadline
	// started and stopped bound this attempt's prepare and align.
	started, stopped time.Time
	// zero is when the run would have begun, had it never been held up.
	zero         time.Time
	unchargedCPU time.Duration
}

func startClock(meter *process.Meter, timeout time.Duration) *clock {
	meter.Begin()
	c := &clock{meter: meter, timeout: timeout, started: time.Now()}
	c.runFrom(0)
	return c
}

func (c *clock) elapsed(at time.Time) time.Duration { return at.Sub(c.zero) }

// lastMoment is now, or when the clock was stopped.
func (c *clock) lastMoment() time.Time {
	if c.stopped.IsZero() {
		return time.Now()
	}
	return c.stopped
}

// set makes the clock show these times now.
func (c *clock) set(wallSeconds, cpuSeconds float64) {
	c.unchargedCPU = c.meter.CPU() - duration(cpuSeconds)
	c.runFrom(duration(wallSeconds))
}

func (c *clock) runFrom(elapsed time.Duration) {
	c.zero = time.Now().Add(-elapsed)
	if c.timeout > 0 {
		c.limit = deadline{time.After(c.timeout - elapsed), fmt.Sprintf("the time limit of %v was reached", c.timeout)}
	}
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
