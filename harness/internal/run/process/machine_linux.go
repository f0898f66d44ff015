package process

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nabench/nabench/harness/internal/store"
)

// A system is the root of the files through which Linux describes a machine.
// Whatever it lacks reads as empty or zero.
type system struct{ root fs.FS }

var thisSystem = system{os.DirFS("/")}

func usableCPUs() []cpu {
	ids, err := affinity(os.Getpid())
	if err != nil {
		return uniformCPUs(runtime.NumCPU())
	}
	return thisSystem.topology(ids)
}

func describeHardware(m *store.Machine) { thisSystem.describe(m, usableCPUs()[0].id) }

func (s system) describe(m *store.Machine, firstCPU int) {
	info := s.text("proc/cpuinfo")
	m.CPUModel = field(info, "model name")
	if part := field(info, "CPU part"); m.CPUModel == "" && part != "" {
		m.CPUModel = fmt.Sprintf("ARM implementer %s part %s", field(info, "CPU implementer"), part)
	}
	m.Governor = s.text(cpuFile(firstCPU, "cpufreq/scaling_governor"))
	load, _, _ := strings.Cut(s.text("proc/loadavg"), " ")
	m.Load, _ = strconv.ParseFloat(load, 64)
	m.MemoryBytes = kilobytes(s.text("proc/meminfo"), "MemTotal")
	for _, dir := range s.cgroups("memory") {
		for _, name := range []string{"memory.max", "memory.limit_in_bytes"} {
			if limit := number(s.text(path.Join(dir, name))); limit > 0 && limit < m.MemoryBytes {
				m.MemoryBytes = limit
			}
		}
	}
}

func (s system) topology(ids []int) []cpu {
	nodeOf := map[int]int{}
	for _, node := range parseList(s.text("sys/devices/system/node/online")) {
		for _, id := range parseList(s.text(fmt.Sprintf("sys/devices/system/node/node%d/cpulist", node))) {
			nodeOf[id] = node
		}
	}
	cpus := make([]cpu, len(ids))
	for i, id := range ids {
		// Hybrid x86 processors may give every core the same capacity.
		speed := cmp.Or(number(s.text(cpuFile(id, "cpu_capacity"))), 1) *
			cmp.Or(number(s.text(cpuFile(id, "cpufreq/cpuinfo_max_freq")))/1000, 1)
		cpus[i] = cpu{id: id, core: slices.Min(s.siblings(id)), node: nodeOf[id], speed: int(speed)}
	}
	return cpus
}

// siblings lists the threads of id's physical core, id among them.
func (s system) siblings(id int) []int {
	return append(parseList(s.text(cpuFile(id, "topology/thread_siblings_list"))), id)
}

// busyTime returns how long the physical cores of these CPUs have worked since
// boot, for anyone. Time that a hypervisor took from them counts.
func (s system) busyTime(cpus []int) time.Duration {
	watched := map[int]bool{}
	for _, id := range cpus {
		for _, sibling := range s.siblings(id) {
			watched[sibling] = true
		}
	}
	var total time.Duration
	for id, worked := range s.workTimes() {
		if watched[id] {
			total += worked
		}
	}
	return total
}

// workTimes returns how long each logical CPU has worked since boot.
func (s system) workTimes() map[int]time.Duration {
	times := map[int]time.Duration{}
	for line := range strings.Lines(s.text("proc/stat")) {
		name, rest, _ := strings.Cut(line, " ")
		if id, isCPU := strings.CutPrefix(name, "cpu"); isCPU && id != "" {
			if f := strings.Fields(rest); len(f) >= 8 { // user nice system idle iowait irq softirq steal
				times[int(number(id))] = tick * time.Duration(number(f[0])+number(f[1])+number(f[2])+number(f[5])+number(f[6])+number(f[7]))
			}
		}
	}
	return times
}

// cpuQuota returns how many CPUs' worth of time a cgroup allows, or 0 for no limit.
func (s system) cpuQuota() float64 {
	least := 0.0
	for _, dir := range s.cgroups("cpu") {
		both := cmp.Or(s.text(path.Join(dir, "cpu.max")),
			s.text(path.Join(dir, "cpu.cfs_quota_us"))+" "+s.text(path.Join(dir, "cpu.cfs_period_us")))
		quota, period, _ := strings.Cut(both, " ")
		if number(quota) > 0 && number(period) > 0 {
			if cpus := float64(number(quota)) / float64(number(period)); least == 0 || cpus < least {
				least = cpus
			}
		}
	}
	return least
}

// cgroups lists the folders of this process's cgroup and of its ancestors,
// since a limit on any of them binds, under both cgroup versions.
func (s system) cgroups(controller string) []string {
	var dirs []string
	for line := range strings.Lines(s.text("proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && !slices.Contains(strings.Split(parts[1], ","), controller) {
			continue
		}
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			dirs = append(dirs, path.Join("sys/fs/cgroup", parts[1], group))
			if group == "/" {
				break
			}
		}
	}
	return dirs
}

func (s system) text(name string) string {
	data, _ := fs.ReadFile(s.root, name)
	return strings.TrimSpace(string(data))
}

func cpuFile(id int, name string) string {
	return fmt.Sprintf("sys/devices/system/cpu/cpu%d/%s", id, name)
}

// field returns the value on the first "key: value" line.
func field(text, key string) string {
	for line := range strings.Lines(text) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// kilobytes returns the value on a "key: 12 kB" line, in bytes.
func kilobytes(text, key string) int64 {
	return 1024 * number(strings.TrimSuffix(field(text, key), " kB"))
}

// parseList reads a list such as "0-3,8".
func parseList(text string) []int {
	var ids []int
	for span := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		first, last, _ := strings.Cut(span, "-")
		for id := number(first); id <= number(cmp.Or(last, first)); id++ {
			ids = append(ids, int(id))
		}
	}
	return ids
}

func busyTime(cpus []int) time.Duration { return thisSystem.busyTime(cpus) }

func workTimes() map[int]time.Duration { return thisSystem.workTimes() }

func cpuQuota() float64 { return thisSystem.cpuQuota() }

// enclosingRun returns the supervisor of the run that this process is part of,
// or 0. A supervisor adopts orphans, so it is an ancestor of all its processes.
func enclosingRun() int {
	for pid := os.Getppid(); pid > 0; {
		if procFile(pid, "cmdline") == supervisorName+"\x00" {
			return pid
		}
		e, _ := parseStat(pid, procFile(pid, "stat"))
		pid = e.parent
	}
	return 0
}
