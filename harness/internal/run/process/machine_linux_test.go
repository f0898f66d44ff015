package process

import (
	"runtime"
	"slices"
	"testing"
	"testing/fstest"
	"time"

	"github.com/nabench/nabench/harness/internal/store"
)

func madeUp(pathsAndTexts ...string) system {
	files := fstest.MapFS{}
	for pair := range slices.Chunk(pathsAndTexts, 2) {
		files[pair[0]] = &fstest.MapFile{Data: []byte(pair[1] + "\n")}
	}
	return system{files}
}

func TestThisMachine(t *testing.T) {
	if m := ThisMachine(); m.LogicalCPUs != runtime.NumCPU() || m.MemoryBytes < 1<<20 || m.Kernel == "" || m.Hostname == "" {
		t.Errorf("%+v", m)
	}
}

func TestDescribeTakesTheLowestMemoryLimit(t *testing.T) {
	common := []string{
		"proc/meminfo", "MemTotal:   1000 kB", "proc/loadavg", "1.50 0.2 0.1 1/9 77",
		"proc/cpuinfo", "model\t: 85\nmodel name\t: Chip: 9", cpuFile(2, "cpufreq/scaling_governor"), "performance",
	}
	for want, files := range map[int64][]string{
		1024000: {"proc/self/cgroup", "4:memory:/job", "sys/fs/cgroup/memory/job/memory.limit_in_bytes", "9223372036854771712"},
		5000:    {"proc/self/cgroup", "0::/job/step", "sys/fs/cgroup/job/step/memory.max", "max", "sys/fs/cgroup/job/memory.max", "5000"},
		6000:    {"proc/self/cgroup", "4:memory:/seen/from/outside\n0::/", "sys/fs/cgroup/memory/memory.limit_in_bytes", "6000"},
	} {
		var got store.Machine
		madeUp(slices.Concat(common, files)...).describe(&got, 2)
		if got != (store.Machine{CPUModel: "Chip: 9", Governor: "performance", Load: 1.5, MemoryBytes: want}) {
			t.Errorf("got %+v, want %d bytes", got, want)
		}
	}
}

func TestCPUQuota(t *testing.T) {
	for want, s := range map[float64]system{
		0:   madeUp("proc/self/cgroup", "0::/", "sys/fs/cgroup/cpu.max", "max 100000"),
		1.5: madeUp("proc/self/cgroup", "0::/a", "sys/fs/cgroup/cpu.max", "150000 100000", "sys/fs/cgroup/a/cpu.max", "400000 100000"),
		2:   madeUp("proc/self/cgroup", "1:cpu,cpuacct:/", "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200", "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100"),
	} {
		if got := s.cpuQuota(); got != want {
			t.Errorf("got %g, want %g", got, want)
		}
	}
}

func TestTopologyAndBusyTime(t *testing.T) {
	s := madeUp(
		"sys/devices/system/node/online", "0,2", "sys/devices/system/node/node0/cpulist", "0", "sys/devices/system/node/node2/cpulist", "1-2,5",
		cpuFile(5, "topology/thread_siblings_list"), "1,5", cpuFile(5, "cpufreq/cpuinfo_max_freq"), "3000000", cpuFile(0, "cpu_capacity"), "512",
		"proc/stat", "cpu  9 9 9 9 9 9 9 9\ncpu0 9 9 9 9 9 9 9 9\ncpu1 1 2 4 999 999 8 16 32 0 0\ncpu5 100 0 0 999 0 0 0 0 0 0")
	if got, want := s.topology([]int{0, 5}), []cpu{{0, 0, 0, 512}, {5, 1, 2, 3000}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := s.busyTime([]int{5}); got != 1630*time.Millisecond {
		t.Errorf("CPU 5 and its sibling were busy for %v", got)
	}
}

func TestOnlyUnchangedPagesOfFilesAreDropped(t *testing.T) {
	mapping := func(header, anonymous, swapped string) string {
		return header + "\nAnonymous: " + anonymous + " kB\nSwap: " + swapped + " kB\nVmFlags: rd ex mr mw me\n"
	}
	got := cleanRegions(mapping("10-20 r-xp 0 fe:00 7 /bin/x", "0", "0") + mapping("20-30 r--p 0 fe:00 7 /bin/x", "4", "0") +
		mapping("30-40 r--p 0 fe:00 7 /bin/x", "0", "4") + mapping("40-50 rw-p 0 fe:00 7 /bin/x", "0", "0") + mapping("50-60 r--p 0 00:00 0", "0", "0"))
	if !slices.Equal(got, []region{{0x10, 0x20}}) {
		t.Errorf("got %x", got)
	}
}

func TestAProgramsNameCannotShiftTheColumns(t *testing.T) {
	got, _ := parseStat(7, "7 (a) Z 1 (b) S 3 7 7 0 -1 64 0 0 0 0 1 2 3 4 20 0 1 0 555 4096 0 9 0 0 0 0 0 256\n")
	want := entry{pid: 7, parent: 3, started: 555, dying: true, forked: true, virtualBytes: 4096, ownCPU: 3 * tick, reapedCPU: 7 * tick}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
