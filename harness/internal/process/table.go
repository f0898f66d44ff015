package process

import (
	"strconv"
	"time"
)

// An entry is one row of the system's process table.
type entry struct {
	pid, parent int
	// started tells a process from a later one with the same pid.
	started int64
	zombie  bool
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

// number reads a decimal integer; anything else is 0.
func number(text string) int64 {
	n, _ := strconv.ParseInt(text, 10, 64)
	return n
}
