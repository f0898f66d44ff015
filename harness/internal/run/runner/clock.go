package runner

import (
	"sync"
	"time"
)

// A secondGate keeps programs that seed from the clock's current second from
// seeing the same one. The wait comes before a run's clock starts.
type secondGate struct {
	mu   sync.Mutex
	used time.Time
}

var clock secondGate

// claimSecond waits for a second in which no clock-seeded run began or ended.
// The caller calls release when its run ends, since a program reads the clock
// at some unknown moment of the run.
func (g *secondGate) claimSecond() (release func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	// The C library's time() lags the true clock by up to one kernel tick.
	const tick = 10 * time.Millisecond
	time.Sleep(time.Until(g.used.Truncate(time.Second).Add(time.Second + tick)))
	g.used = time.Now()
	return func() {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.used = time.Now()
	}
}
