package process

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// tick is the unit of times in /proc, which Linux fixes for all machines.
	tick = 10 * time.Millisecond
	// Kernel flags of a process: PF_EXITING, PF_FORKNOEXEC and PF_SIGNALED.
	exiting, forkNoExec, signaled = 0x4, 0x40, 0x400
	pendingKill                   = 1 << (unix.SIGKILL - 1)
)

// readTable lists the processes, less those for which skip, if set, is true.
func readTable(skip func(pid int) bool) []entry {
	dir, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer func() { _ = dir.Close() }()
	names, _ := dir.Readdirnames(-1)
	var table []entry
	for _, name := range names {
		if name[0] > '9' {
			continue
		}
		if pid := int(number(name)); pid > 0 && (skip == nil || !skip(pid)) {
			if e, ok := parseStat(pid, procFile(pid, "stat")); ok {
				table = append(table, e)
			}
		}
	}
	return table
}

func parseStat(pid int, stat string) (entry, bool) {
	// The program's name comes first, and may itself hold spaces and brackets.
	f := strings.Fields(stat[strings.LastIndexByte(stat, ')')+1:])
	if len(f) < 29 {
		return entry{}, false
	}
	column := func(n int) int64 { return number(f[n-3]) } // numbered as in proc(5)
	return entry{
		pid:          pid,
		parent:       int(column(4)),
		zombie:       f[0] == "Z" && column(20) <= 1,
		stopped:      f[0] == "T",
		dying:        column(9)&(exiting|signaled) != 0 || column(31)&pendingKill != 0,
		forked:       column(9)&forkNoExec != 0,
		ownCPU:       time.Duration(column(14)+column(15)) * tick,
		reapedCPU:    time.Duration(column(16)+column(17)) * tick,
		started:      column(22),
		virtualBytes: column(23),
		rssBytes:     column(24) * int64(os.Getpagesize()),
	}, true
}

// exactCPU is e.ownCPU as of now, to the nanosecond. It fails if e is gone.
func exactCPU(e entry) (time.Duration, bool) {
	const schedulerClock = 2 // as clock_getcpuclockid(3) builds the id
	var t unix.Timespec
	if err := unix.ClockGettime(int32(^e.pid<<3|schedulerClock), &t); err != nil {
		return e.ownCPU, unix.Kill(e.pid, 0) == nil
	}
	return time.Duration(t.Nano()), true
}

// highWater returns the most that e has had resident, as the kernel tracks it.
func highWater(e entry) int64 { return kilobytes(procFile(e.pid, "status"), "VmHWM") }

// resetHighWater lowers a process's high-water mark to what it has now.
func resetHighWater(pid int) {
	_ = os.WriteFile(procPath(pid, "clear_refs"), []byte("5"), 0)
}

// proportionalBytes is e's resident memory, with each shared page divided
// among its users. It walks the page tables, so it is slow.
func proportionalBytes(e entry) int64 {
	if rollup := procFile(e.pid, "smaps_rollup"); rollup != "" {
		return kilobytes(rollup, "Pss")
	}
	now, _ := parseStat(e.pid, procFile(e.pid, "stat")) // gone, or a kernel before 4.14
	return now.rssBytes
}

// hasSetting reports whether the process started with NAME=VALUE in its environment.
func hasSetting(pid int, setting string) bool {
	env, _ := os.ReadFile(procPath(pid, "environ"))
	return bytes.Contains(env, []byte(setting+"\x00"))
}

func procPath(pid int, name string) string { return "/proc/" + strconv.Itoa(pid) + "/" + name }

// procFile returns the start of a file about a process, or nothing if it is
// gone. It takes three system calls, where os.ReadFile takes ten.
func procFile(pid int, name string) string {
	fd, err := unix.Open(procPath(pid, name), unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer func() { _ = unix.Close(fd) }()
	var buffer [8192]byte
	n, _ := unix.Read(fd, buffer[:])
	return string(buffer[:max(n, 0)])
}
