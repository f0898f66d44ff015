package process

import (
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"
)

func TestDescendantsFromPS(t *testing.T) {
	table := parsePS("  1 0 Ss 9 0:01.00\n 12 30 Z 0 0:00.00\n 20 1 S 8 0:00.01\n 30 20 R+ 2048 61:02.50\n 40 1 S 8 0:00.00\n")
	want := []entry{{pid: 30, parent: 20, rssBytes: 2 << 20, ownCPU: 3662500 * time.Millisecond}, {pid: 12, parent: 30, zombie: true}}
	if got := descendants(table, 20); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestThisProcessIsInEachTable(t *testing.T) {
	tables := [][]entry{readTable(nil)}
	if out, err := exec.Command("ps", "-A", "-o", psColumns).Output(); err == nil {
		tables = append(tables, parsePS(string(out)))
	}
	for i, table := range tables {
		if !slices.ContainsFunc(table, func(e entry) bool { return e.pid == os.Getpid() && e.parent == os.Getppid() && e.rssBytes > 1<<20 }) {
			t.Errorf("table %d lacks this process", i)
		}
	}
}

func TestMemoryBorrowedThroughVforkIsLeftOut(t *testing.T) {
	parent := entry{pid: 1, virtualBytes: 900, rssBytes: 500}
	borrower := entry{pid: 2, parent: 1, forked: true, virtualBytes: 900, rssBytes: 500}
	fork := entry{pid: 3, parent: 1, forked: true, virtualBytes: 900, rssBytes: 480}
	if got := withoutBorrowers([]entry{parent, borrower, fork}); !slices.Equal(got, []entry{parent, fork}) {
		t.Errorf("got %+v", got)
	}
}
