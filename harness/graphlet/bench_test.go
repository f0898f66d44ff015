//go:build unix

package graphlet

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

var benchmarkNetworks = [][2]string{
	{"yeast-lc", "yeast0"}, {"y2h1", "human"},
	{"phy1", "worm"}, {"phy1", "fly"}, {"phy1", "yeast"}, {"phy1", "human"},
}

func BenchmarkCount(b *testing.B)      { benchmarkCounter(b, Count) }
func BenchmarkCountSmall(b *testing.B) { benchmarkCounter(b, CountSmall) }

func benchmarkCounter(b *testing.B, count counter) {
	for _, n := range benchmarkNetworks {
		b.Run(n[0]+"-"+n[1], func(b *testing.B) {
			g, _ := sharedNetwork(b, n[0], n[1])
			start := cpuTime(b)
			for b.Loop() {
				if _, err := count(b.Context(), g, runtime.GOMAXPROCS(0)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric((cpuTime(b)-start).Seconds()/float64(b.N), "cpu-s/op")
		})
	}
}

// BenchmarkBesideORCA reports how many times more CPU time the program named by
// NABENCH_ORCA takes than Count does on one core.
func BenchmarkBesideORCA(b *testing.B) {
	program := os.Getenv("NABENCH_ORCA")
	if program == "" {
		b.Skip("NABENCH_ORCA does not name the ORCA program")
	}
	for _, n := range benchmarkNetworks[:2] {
		b.Run(n[0]+"-"+n[1], func(b *testing.B) {
			g, _ := sharedNetwork(b, n[0], n[1])
			var text strings.Builder
			fmt.Fprintln(&text, g.NodeCount(), g.EdgeCount())
			for _, e := range g.Edges() {
				fmt.Fprintln(&text, e.U, e.V)
			}
			input := filepath.Join(b.TempDir(), "network")
			if err := os.WriteFile(input, []byte(text.String()), 0o644); err != nil {
				b.Fatal(err)
			}
			var ours, theirs time.Duration
			for b.Loop() {
				orca := exec.CommandContext(b.Context(), program, "node", "5", input, input+".out")
				if err := orca.Run(); err != nil {
					b.Fatal(err)
				}
				theirs += orca.ProcessState.UserTime() + orca.ProcessState.SystemTime()
				start := cpuTime(b)
				if _, err := Count(b.Context(), g, 1); err != nil {
					b.Fatal(err)
				}
				ours += cpuTime(b) - start
			}
			b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-faster")
		})
	}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
