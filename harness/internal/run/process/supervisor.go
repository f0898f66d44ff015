package process

import (
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// The supervisor is the running binary, started again under this name. It is
// the parent of every program in a tree and adopts their orphans, so all their
// CPU time comes back to it. It kills the tree when its standard input closes,
// which happens however the harness ends.
//
// The name lacks "nabench" so that killing the harness by name spares it.
const supervisorName = "process-tree-supervisor"

// firstOutput is the supervisor's descriptor for Config.Outputs[0].
const firstOutput = 3

func init() {
	if len(os.Args) == 1 && os.Args[0] == supervisorName {
		runtime.LockOSThread()
		if err := supervise(); err != nil {
			fmt.Fprintln(os.Stderr, supervisorName+":", err)
			syscall.Exit(1)
		}
		syscall.Exit(0)
	}
}

// setup is the first message to a supervisor.
type setup struct {
	CPUs    []int
	Outputs int
	Scratch string
}

// A request gets one reply. An empty one asks only for the reply.
type request struct {
	Spawn *Command
	// Kill names a child to kill with its process group.
	Kill int
	// KillAllBut names the only child to spare, with its descendants.
	KillAllBut int
	// Grace, if positive, sends TERM to the tree and waits this long for it to end.
	Grace time.Duration
}

// A report is a reply or, if Exit is set, news of a process that ended.
type report struct {
	PID  int
	Exit *Exit
	// Errno says why a program did not start, and Fault why none can.
	Errno syscall.Errno
	Fault string
	// ReapedCPU is the CPU time of all processes that have been waited for.
	ReapedCPU time.Duration
}

var errPin = errors.New("cannot pin the run")

type supervisor struct {
	setup
	reports   *gob.Encoder
	children  map[int]bool // spawned and not yet waited for
	childEnds chan os.Signal
	reapedCPU time.Duration
}

func supervise() error {
	s := &supervisor{reports: gob.NewEncoder(os.Stdout), children: map[int]bool{}, childEnds: make(chan os.Signal, 1)}
	signal.Notify(s.childEnds, syscall.SIGCHLD)
	// A write to a dead harness must not end the supervisor before the tree.
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, syscall.SIGPIPE, syscall.SIGTERM, syscall.SIGINT)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(stop, syscall.SIGHUP)
	}
	// A blocking read would hold up the scheduler, and that delay would be
	// charged to the run.
	if err := syscall.SetNonblock(0, true); err != nil {
		return err
	}
	decoder := gob.NewDecoder(os.NewFile(0, "requests"))
	if decoder.Decode(&s.setup) != nil {
		return nil // the harness is gone already
	}
	if err := adoptOrphans(); err != nil {
		return fmt.Errorf("cannot adopt orphaned processes: %w", err)
	}
	for i := range s.Outputs {
		syscall.CloseOnExec(firstOutput + i)
	}
	defer s.finish()
	requests := make(chan request)
	go func() {
		defer close(requests)
		for {
			var r request
			if decoder.Decode(&r) != nil {
				return
			}
			requests <- r
		}
	}()
	for {
		select {
		case <-s.childEnds:
			s.reap()
		case <-stop:
			return nil
		case r, open := <-requests:
			if !open {
				return nil
			}
			s.send(s.answer(r))
		}
	}
}

func (s *supervisor) answer(r request) report {
	switch {
	case r.Spawn != nil:
		return s.spawn(r.Spawn)
	case s.children[r.Kill]:
		_ = syscall.Kill(-r.Kill, syscall.SIGKILL)
		_ = syscall.Kill(r.Kill, syscall.SIGKILL)
	case r.KillAllBut != 0:
		s.killAllBut(r.KillAllBut)
	case r.Grace > 0:
		s.terminate(r.Grace)
	}
	s.reap()
	return report{ReapedCPU: s.reapedCPU}
}

func (s *supervisor) spawn(c *Command) report {
	null, err := os.Open(os.DevNull)
	if err != nil {
		return report{Fault: err.Error()}
	}
	defer func() { _ = null.Close() }()
	files := []uintptr{null.Fd(), uintptr(firstOutput + c.Stdout), uintptr(firstOutput + c.Stderr)}
	pid, err := forkPinned(c.Argv, &syscall.ProcAttr{Dir: c.Dir, Env: c.Env, Files: files}, s.CPUs)
	if err == nil {
		s.children[pid] = true
		return report{PID: pid}
	}
	// A shortage of processes, memory or descriptors is not the program's doing.
	if errno, ok := errors.AsType[syscall.Errno](err); ok && !errno.Temporary() && errno != syscall.ENOMEM {
		return report{Errno: errno}
	}
	return report{Fault: err.Error()}
}

// reap waits for every child that has ended, and reports whether any is left.
func (s *supervisor) reap() bool {
	for {
		var status syscall.WaitStatus
		var usage syscall.Rusage
		pid, err := syscall.Wait4(-1, &status, syscall.WNOHANG, &usage)
		if errors.Is(err, syscall.EINTR) {
			continue
		}
		if pid <= 0 {
			return err == nil
		}
		if !adoptsOrphans {
			_ = syscall.Kill(-pid, syscall.SIGKILL) // the last chance to find its orphans
		}
		delete(s.children, pid)
		s.reapedCPU += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
		exit := Exit{Code: status.ExitStatus(), PeakRSSBytes: usage.Maxrss * maxRSSUnit}
		if status.Signaled() {
			exit.Signal = status.Signal()
		}
		s.send(report{PID: pid, Exit: &exit})
	}
}

// send ignores failure: a dead harness shows as the end of the requests.
func (s *supervisor) send(r report) { _ = s.reports.Encode(r) }
