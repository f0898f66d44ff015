package process

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

const (
	canPin        = true
	adoptsOrphans = true
	// tracksHighWater says that highWater is more than a sample.
	tracksHighWater = true
	maxRSSUnit      = 1024
)

// ownExecutable stays right when the file is replaced during a long study.
func ownExecutable() (string, error) { return "/proc/self/exe", nil }

func adoptOrphans() error { return unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// forkPinned starts a program on these CPUs. The caller must be locked to a
// thread that lasts as long as the process: the child inherits that thread's
// CPUs, and dies with it.
func forkPinned(argv []string, attr *syscall.ProcAttr, cpus []int) (int, error) {
	if len(cpus) > 0 {
		before, err := affinity(0)
		if err != nil {
			return 0, fmt.Errorf("%w to CPUs %v: %s", errPin, cpus, err.Error())
		}
		defer func() { _ = pinThread(0, before) }()
		// The kernel silently drops CPUs that are not allowed, if any is left.
		err = pinThread(0, cpus)
		if got, _ := affinity(0); err != nil || len(got) != len(cpus) {
			return 0, fmt.Errorf("%w to CPUs %v: this process may not use them all", errPin, cpus)
		}
	}
	shrink()
	attr.Sys = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	return syscall.ForkExec(argv[0], argv, attr)
}

// shrink makes this process small, because the kernel starts a child's peak
// memory at its parent's. Most of it is pages of the executable that start-up
// touched; any that are needed again come back from the page cache.
func shrink() {
	for _, r := range ownCleanRegions() {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, r.start, r.end-r.start, unix.MADV_DONTNEED)
	}
	resetHighWater(os.Getpid())
}

type region struct{ start, end uintptr }

var ownCleanRegions = sync.OnceValue(func() []region { return cleanRegions(thisSystem.text("proc/self/smaps")) })

// cleanRegions lists the read-only mappings of files in which no page differs
// from the file. One that the loader has relocated could not be read again.
func cleanRegions(smaps string) []region {
	var clean []region
	var current region
	for line := range strings.Lines(smaps) {
		f := strings.Fields(line)
		switch {
		case len(f) >= 5 && !strings.HasSuffix(f[0], ":"): // addresses, permissions, offset, device, inode
			current = region{}
			if f[4] != "0" && (f[1] == "r--p" || f[1] == "r-xp") {
				first, last, _ := strings.Cut(f[0], "-")
				start, _ := strconv.ParseUint(first, 16, 64)
				end, _ := strconv.ParseUint(last, 16, 64)
				current = region{uintptr(start), uintptr(end)}
			}
		case len(f) == 3 && (f[0] == "Anonymous:" || f[0] == "Swap:") && f[1] != "0":
			current = region{}
		case len(f) > 0 && f[0] == "VmFlags:" && current.start < current.end:
			clean = append(clean, current)
		}
	}
	return clean
}
