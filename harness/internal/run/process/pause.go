package process

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// Pauses records when this process stood still: stopped, as by Ctrl-Z or a
// scheduler, or frozen or starved for seconds.
type Pauses struct {
	// Woke receives after a pause.
	Woke chan struct{}
	stop chan struct{}

	mu       sync.Mutex
	lastBeat time.Time
	// suspect is the longest recent gap between beats. SIGCONT, which proves
	// it a pause, can arrive after the beat that ends it.
	suspect span
	spans   []span
}

type span struct{ from, to time.Time }

func (s span) length() time.Duration { return s.to.Sub(s.from) }

// WatchPauses starts the record. The caller must call Stop.
func WatchPauses() *Pauses {
	p := &Pauses{Woke: make(chan struct{}, 1), stop: make(chan struct{}), lastBeat: time.Now()}
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, syscall.SIGCONT)
	go func() {
		defer signal.Stop(continued)
		for {
			select {
			case <-continued:
				p.beat(true)
			case <-time.After(lastInterval):
				p.beat(false)
			case <-p.stop:
				return
			}
		}
	}()
	return p
}

// Stop ends the record.
func (p *Pauses) Stop() { close(p.stop) }

func (p *Pauses) beat(continued bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	gap := span{p.lastBeat, time.Now()}
	p.lastBeat = gap.to
	if gap.length() > p.suspect.length() || gap.from.Sub(p.suspect.to) > time.Second {
		p.suspect = gap
	}
	if continued || p.suspect.length() > stall {
		p.spans, p.suspect = append(p.spans, p.suspect), span{}
		select {
		case p.Woke <- struct{}{}:
		default:
		}
	}
}

// Between returns how much of this stretch of time was paused.
func (p *Pauses) Between(from, to time.Time) (paused time.Duration) {
	p.beat(false)
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, s := range p.spans {
		paused += max(min(s.to.Sub(from), to.Sub(from))-max(s.from.Sub(from), 0), 0)
	}
	return paused
}
