package process

import (
	"os"
	"slices"
	"syscall"
	"time"
)

// killPause separates rounds of killing. One round is not enough, since a
// process can fork between being listed and being killed.
const killPause = 5 * time.Millisecond

func (s *supervisor) terminate(grace time.Duration) {
	tree := descendants(readTable(nil), os.Getpid())
	signalAll(tree, syscall.SIGTERM)
	signalAll(tree, syscall.SIGCONT) // a stopped process cannot act on TERM
	deadline := time.After(grace)
	for s.reap() {
		select {
		case <-s.childEnds:
		case <-deadline:
			return
		}
	}
}

func (s *supervisor) killAllBut(spared int) {
	for {
		table := slices.DeleteFunc(readTable(nil), func(e entry) bool { return e.pid == spared })
		if signalAll(descendants(table, os.Getpid()), syscall.SIGKILL) == 0 {
			return
		}
		time.Sleep(killPause)
	}
}

// finish leaves nothing of the tree.
func (s *supervisor) finish() {
	for pid := range s.children {
		_ = syscall.Kill(-pid, syscall.SIGKILL)
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}
	for s.reap() {
		signalAll(descendants(readTable(nil), os.Getpid()), syscall.SIGKILL)
		select {
		case <-s.childEnds:
		case <-time.After(killPause):
		}
	}
	if s.Scratch != "" {
		_ = os.RemoveAll(s.Scratch)
	}
}

// sweep kills what a dead supervisor left: the processes last seen in its tree,
// those that carry its mark in their environment, and their descendants.
func sweep(seen []entry, mark string) {
	for {
		table := readTable(nil)
		var strays []entry
		for _, e := range table {
			known := slices.ContainsFunc(seen, func(s entry) bool { return s.pid == e.pid && s.started == e.started })
			if known || hasSetting(e.pid, mark) {
				strays = append(append(strays, e), descendants(table, e.pid)...)
			}
		}
		if signalAll(strays, syscall.SIGKILL) == 0 {
			return
		}
		seen = strays
		time.Sleep(killPause)
	}
}

// signalAll returns the number of living processes that it reached.
func signalAll(processes []entry, signal syscall.Signal) int {
	reached := 0
	for _, e := range processes {
		if !e.zombie && syscall.Kill(e.pid, signal) == nil {
			reached++
		}
	}
	return reached
}
