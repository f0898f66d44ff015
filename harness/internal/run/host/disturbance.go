package host

import (
	"fmt"
	"time"
)

// A Disturbance is why an attempt says nothing of the method, though another
// attempt at once may.
type Disturbance string

func (d Disturbance) Error() string { return string(d) }

// negligiblePause is the share of a run's time that may be paused. It spares a
// run of hours from a Ctrl-Z that is followed at once by bg.
const negligiblePause = 0.01

// pausedWithin returns a Disturbance if the harness or the run's processes
// stood still for more than this share of the time between two moments.
func (r *run) pausedWithin(from, to time.Time, share float64) error {
	paused := r.pauses.Between(from, to)
	if r.meter != nil {
		paused = max(paused, r.meter.Stopped())
	}
	if paused.Seconds() <= share*to.Sub(from).Seconds() {
		return nil
	}
	return Disturbance(fmt.Sprintf("it was paused for %v, as by Ctrl-Z or a scheduler", paused.Round(100*time.Millisecond)))
}

// spoiled returns a Disturbance if pauses have spoiled the times so far.
func (r *run) spoiled() error {
	if r.clock == nil {
		return nil
	}
	return r.pausedWithin(r.clock.started, r.clock.lastMoment(), negligiblePause)
}
