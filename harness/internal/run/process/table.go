package process

import (
	"slices"
	"strconv"
	"time"
)

// An entry is one row of the system's process table.
type entry struct {
	pid, parent int
	// started tells a process from a later one with the same pid.
	started int64
	zombie  bool
	stopped bool // by a signal
	// dying is set from the moment that a process is killed or starts to exit.
	dying bool
	// forked is set until a process executes a program of its own; it shares
	// pages with its parent meanwhile.
	forked       bool
	virtualBytes int64
	rssBytes     int64
	// ownCPU covers all threads, and reapedCPU the children waited for.
	ownCPU, reapedCPU time.Duration
}

// descendants returns the entries below root, parents before their children.
func descendants(table []entry, root int) []entry {
	children := map[int][]entry{}
	for _, e := range table {
		if e.pid != root {
			children[e.parent] = append(children[e.parent], e)
		}
	}
	found := children[root]
	for i := 0; i < len(found); i++ {
		found = append(found, children[found[i].pid]...)
	}
	return found
}

// members returns the living and the unreaped processes, parents first.
func (t *Tree) members() []entry {
	t.mu.Lock()
	defer t.mu.Unlock()
	// A process outside the tree never enters it, so it is read only once.
	foreign := make(map[int]bool, len(t.foreign))
	table := readTable(func(pid int) bool {
		if t.foreign[pid] {
			foreign[pid] = true
		}
		return t.foreign[pid]
	})
	root := t.supervisor.Process.Pid
	// A process whose parent ended in mid-scan looks parentless, so only a
	// child of a foreign process is taken for foreign.
	for _, e := range table {
		if e.pid != root && (e.parent == 0 || foreign[e.parent]) {
			foreign[e.pid] = true
		}
	}
	members := descendants(table, root)
	// Once the supervisor has died, its processes are no longer found below it.
	if slices.ContainsFunc(members, func(e entry) bool { return t.leader != nil && e.pid == t.leader.PID && !e.zombie }) {
		t.seen = members
	}
	t.foreign = foreign
	return members
}

// number reads a decimal integer; anything else is 0.
func number(text string) int64 {
	n, _ := strconv.ParseInt(text, 10, 64)
	return n
}
