package process

import (
	"slices"
	"sync"
	"time"
)

// Memory is sampled often at first, for short runs, and then less often.
const (
	firstInterval = 5 * time.Millisecond
	lastInterval  = 100 * time.Millisecond
	// idleFactor spaces slow samples out, to 2% of a CPU or one a second.
	idleFactor = 50
)

// Usage is what a tree used between Begin and End.
type Usage struct {
	CPU time.Duration
	// The peaks are resident bytes: of the whole tree, of its first process
	// alone, and of all the others together.
	TreePeak, LeaderPeak, ProgramPeak int64
	// Flags are sentences on why the times should be doubted.
	Flags []string
}

// A Meter measures a tree and watches its memory limit.
type Meter struct {
	// Exceeded is closed once the tree has had more resident than its limit.
	Exceeded <-chan struct{}

	tree   *Tree
	leader *Process
	limit  int64
	exceed func()
	stop   chan struct{}

	mu         sync.Mutex
	usage      Usage
	began      time.Time
	cpuBefore  time.Duration
	busyBefore time.Duration
	// sampledCPU stands in for the exact figure if the supervisor is killed.
	sampledCPU time.Duration
	lastSample time.Time
	longestGap time.Duration
	stopped    time.Duration
}

// Watch starts sampling a tree that has spawned its first process. A limit of
// 0 is none. The caller must call Stop.
func (t *Tree) Watch(memoryLimit int64) *Meter {
	exceeded := make(chan struct{})
	m := &Meter{
		Exceeded: exceeded, tree: t, leader: t.leader, limit: memoryLimit,
		exceed: sync.OnceFunc(func() { close(exceeded) }), stop: make(chan struct{}),
	}
	go func() {
		var lastCost time.Duration
		for interval := firstInterval; ; {
			select {
			case <-m.stop:
				return
			case <-time.After(interval):
			}
			m.mu.Lock()
			cost := m.sample()
			m.mu.Unlock()
			// One slow sample may only have been preempted.
			interval = max(min(interval*5/4, lastInterval), min(idleFactor*min(cost, lastCost), time.Second))
			lastCost = cost
		}
	}()
	return m
}

// Stop ends the sampling.
func (m *Meter) Stop() { close(m.stop) }

// Begin starts the measurement; what the tree used before is left out.
func (m *Meter) Begin() {
	m.mu.Lock()
	defer m.mu.Unlock()
	resetHighWater(m.leader.PID)
	m.usage, m.longestGap = Usage{}, 0
	m.began, m.busyBefore = time.Now(), busyTime(m.tree.cpus)
	m.cpuBefore, m.lastSample = m.cpuTime(), time.Now()
}

// End returns the usage since Begin.
func (m *Meter) End() Usage {
	m.mu.Lock()
	defer m.mu.Unlock()
	cpu := max(m.cpuTime()-m.cpuBefore, 0)
	wall, busy := time.Since(m.began), busyTime(m.tree.cpus)-m.busyBefore
	m.sample()
	select {
	case <-m.leader.Done:
		m.raise(0, m.leader.Exit.PeakRSSBytes, 0)
	default:
	}
	usage := m.usage
	usage.CPU = cpu
	usage.Flags = conditions{len(m.tree.cpus), wall, cpu, busy, m.longestGap, cpuQuota()}.flags()
	return usage
}

// KillLeftovers kills what finished programs left running, which would
// otherwise work on off the clock. The first process and its descendants stay.
// It returns how many processes were running besides the first.
func (m *Meter) KillLeftovers() int {
	running := slices.DeleteFunc(slices.Clone(m.tree.members()), func(e entry) bool {
		return e.pid == m.leader.PID || e.zombie || e.dying
	})
	if len(running) > 0 {
		_, _ = m.tree.call(request{KillAllBut: m.leader.PID})
	}
	return len(running)
}

// CPU returns the tree's CPU time since Begin.
func (m *Meter) CPU() time.Duration {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.cpuTime() - m.cpuBefore
}

// Stopped returns for how long some process of the tree has been stopped.
func (m *Meter) Stopped() time.Duration {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.stopped
}

// CloseTree closes a tree whose first process is idle. It returns the peak of a
// child that this process started and waited for by itself, which the kernel
// tells only now, or 0 if no such child outgrew its parent.
func (m *Meter) CloseTree() int64 {
	const slack = 4 << 20 // the kernel's counts are approximate
	own := highWater(entry{pid: m.leader.PID})
	m.tree.Close()
	if peak := m.leader.Exit.PeakRSSBytes; tracksHighWater && own > 0 && peak > own+own/20+slack {
		return peak
	}
	return 0
}

// cpuTime returns the tree's CPU time so far. A process that is waited for
// during the count could be counted twice or not at all, so the count is then
// taken again.
func (m *Meter) cpuTime() time.Duration {
	var total time.Duration
	for range 5 {
		before, err := m.tree.call(request{})
		members, steady := m.tree.members(), true
		total = before.ReapedCPU
		for _, e := range members {
			own, present := exactCPU(e)
			total += own + e.reapedCPU
			steady = steady && present
		}
		after, errAfter := m.tree.call(request{})
		if err != nil || errAfter != nil {
			return m.sampledCPU
		}
		if steady && after.ReapedCPU == before.ReapedCPU {
			break
		}
	}
	return total
}

// sample raises the peaks, and returns how long that took.
func (m *Meter) sample() time.Duration {
	start := time.Now()
	members := withoutBorrowers(m.tree.members())
	if gap := start.Sub(m.lastSample); !m.lastSample.IsZero() {
		m.longestGap = max(m.longestGap, gap)
		if slices.ContainsFunc(members, func(e entry) bool { return e.stopped }) {
			m.stopped += gap
		}
	}
	m.lastSample = start
	var cpu time.Duration
	for _, e := range members {
		cpu += e.ownCPU + e.reapedCPU
		switch {
		case e.pid == m.leader.PID:
			m.raise(0, highWater(e), 0)
		case !e.forked:
			m.raise(0, 0, highWater(e))
		}
	}
	m.sampledCPU = max(m.sampledCPU, cpu)
	all, programs := m.sum(members, func(e entry) int64 { return e.rssBytes })
	isRecord := all > m.usage.TreePeak || programs > m.usage.ProgramPeak
	if isRecord && slices.ContainsFunc(members, func(e entry) bool { return e.forked }) {
		all, programs = m.sum(members, proportionalBytes)
	}
	m.tree.mu.Lock()
	programs = max(programs, m.tree.programPeak)
	m.tree.mu.Unlock()
	m.raise(all, 0, programs)
	return time.Since(start)
}

func (m *Meter) sum(members []entry, size func(entry) int64) (all, programs int64) {
	for _, e := range members {
		bytes := size(e)
		all += bytes
		if e.pid != m.leader.PID {
			programs += bytes
		}
	}
	return all, programs
}

func (m *Meter) raise(all, leader, programs int64) {
	u := &m.usage
	u.LeaderPeak, u.ProgramPeak = max(u.LeaderPeak, leader), max(u.ProgramPeak, programs)
	u.TreePeak = max(u.TreePeak, all, leader, programs)
	if m.limit > 0 && u.TreePeak > m.limit {
		m.exceed()
	}
}

// withoutBorrowers drops processes between vfork and exec. They run in their
// parent's memory, and would count it a second time.
func withoutBorrowers(members []entry) []entry {
	byPID := make(map[int]entry, len(members))
	for _, e := range members {
		byPID[e.pid] = e
	}
	return slices.DeleteFunc(slices.Clone(members), func(e entry) bool {
		parent := byPID[e.parent]
		return e.forked && e.virtualBytes == parent.virtualBytes && e.rssBytes == parent.rssBytes
	})
}
