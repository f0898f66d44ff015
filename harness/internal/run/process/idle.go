package process

import (
	"sync"
	"time"
)

const (
	// watchTime is five of the kernel's steps of counting.
	watchTime = 50 * time.Millisecond
	// watchEvery keeps a study of short runs from spending its time watching.
	watchEvery = 2 * time.Second
)

var lastWatch struct {
	sync.Mutex
	at   time.Time
	busy map[int]bool
}

// busyCPUs returns the CPUs that anyone keeps working over half the time, or
// none if a run needs them all anyway.
func (s share) busyCPUs() map[int]bool {
	if !canPin || s.size == len(s.cpus) {
		return nil
	}
	w := &lastWatch
	w.Lock()
	defer w.Unlock()
	if time.Since(w.at) > watchEvery {
		began, before := time.Now(), workTimes()
		time.Sleep(watchTime)
		after := workTimes()
		w.at, w.busy = time.Now(), map[int]bool{}
		for id, worked := range after {
			w.busy[id] = worked-before[id] > w.at.Sub(began)/2
		}
	}
	return w.busy
}
