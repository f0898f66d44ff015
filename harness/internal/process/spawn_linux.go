package process

import (
	"fmt"
	"os"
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
		var before, wanted, got unix.CPUSet
		for _, id := range cpus {
			wanted.Set(id)
		}
		if err := unix.SchedGetaffinity(0, &before); err != nil {
			return 0, fmt.Errorf("%w to CPUs %v: %s", errPin, cpus, err.Error())
		}
		defer func() { _ = unix.SchedSetaffinity(0, &before) }()
		// The kernel silently drops CPUs that are not allowed, if any is left.
		if unix.SchedSetaffinity(0, &wanted) != nil || unix.SchedGetaffinity(0, &got) != nil || got.Count() != len(cpus) {
			return 0, fmt.Errorf("%w to CPUs %v: this process may not use them all", errPin, cpus)
		}
	}
	// A child's peak memory starts at its parent's.
	resetHighWater(os.Getpid())
	attr.Sys = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	return syscall.ForkExec(argv[0], argv, attr)
}
