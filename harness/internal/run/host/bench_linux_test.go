package host

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/nabench/nabench/harness/internal/store"
)

const gnuTime = "/usr/bin/time"

// BenchmarkBesideGNUTime runs programs of known cost under GNU time and under
// the harness in turn, on the same CPU. It reports GNU time's medians, the
// median differences (harness minus GNU time), and the harness's overhead: the
// time that a run takes beyond the time that it is charged.
func BenchmarkBesideGNUTime(b *testing.B) {
	if _, err := os.Stat(gnuTime); err != nil {
		b.Skip(err)
	}
	for _, program := range []struct {
		name string
		argv []string
	}{
		{"sleep", []string{"sleep", "1"}},
		{"spin", []string{self, "spin", "1", "1000"}},
		{"50-children", []string{"sh", "-c", `for i in $(seq 50); do "$0" spin 1 10; done`, self}},
		{"500MB-spike", []string{self, "spike", "477"}},
	} {
		b.Run(program.name, func(b *testing.B) {
			figures := series{}
			for b.Loop() {
				theirs := underGNUTime(b, program.argv)
				r := request(b, append([]string{"run"}, program.argv...)...)
				start := time.Now()
				ours := mustRun(b, r, store.OK)
				figures.add("overhead-ms", 1e3*(time.Since(start).Seconds()-ours.Seconds()))
				figures.compare("wall-ms", 1e3*ours.Seconds(), 1e3*theirs.Seconds())
				figures.compare("cpu-ms", 1e3*ours.CPUSeconds, 1e3*theirs.CPUSeconds)
				figures.compare("peak-MB", float64(ours.PeakRSSBytes)/1e6, float64(theirs.PeakRSSBytes)/1e6)
			}
			figures.report(b)
		})
	}
}

// BenchmarkFinishedWait reports how much more a program that never exits is
// charged than one that exits by itself after the same work.
func BenchmarkFinishedWait(b *testing.B) {
	const work = "sleep 0.1; : >finished"
	figures := series{}
	for b.Loop() {
		exits := mustRun(b, request(b, "run", "sh", "-c", work), store.OK)
		hangs := mustRun(b, request(b, "run-until-file", "sh", "-c", work+"; kill -STOP $$"), store.OK)
		figures.add("extra-ms", 1e3*(hangs.Seconds()-exits.Seconds()))
	}
	figures.report(b)
}

func underGNUTime(b *testing.B, argv []string) store.Usage {
	args := append([]string{"-c", strconv.Itoa(lastCPU()[0]), gnuTime, "-f", "%e %U %S %M"}, argv...)
	out, err := exec.Command("taskset", args...).CombinedOutput()
	if err != nil {
		b.Fatal(err, string(out))
	}
	var wall, user, system float64
	var kibibytes int64
	if _, err := fmt.Sscan(string(out), &wall, &user, &system, &kibibytes); err != nil {
		b.Fatal(err, string(out))
	}
	return store.Usage{AlignSeconds: wall, CPUSeconds: user + system, PeakRSSBytes: 1024 * kibibytes}
}

// A series holds the values measured for each unit.
type series map[string][]float64

func (s series) add(unit string, x float64) { s[unit] = append(s[unit], x) }

func (s series) compare(unit string, ours, theirs float64) {
	s.add("gnu-"+unit, theirs)
	s.add("diff-"+unit, ours-theirs)
}

func (s series) report(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	for unit, values := range s {
		slices.Sort(values)
		b.ReportMetric(values[len(values)/2], unit)
	}
}
