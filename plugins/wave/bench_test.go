//go:build unix

package wave

import (
	"syscall"
	"testing"
	"time"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func BenchmarkBuiltin(b *testing.B) {
	forPairs(b, [][3]string{
		{"yeast-lc", "yeast0", "yeast25"}, {"y2h1", "fly", "human"}, {"phy1", "yeast", "human"},
	}, func(b *testing.B, job *aligner.Job) {
		var used time.Duration
		for b.Loop() {
			used += cpuTimeOf(b, Method().Builtin, job)
		}
		b.ReportMetric(used.Seconds()/float64(b.N), "cpu-s/op")
	})
}

// BenchmarkBesideNative reports how many times more CPU time the native engine
// takes, preparation included.
func BenchmarkBesideNative(b *testing.B) {
	program := testkit.Program(b, Method())
	forPairs(b, [][3]string{{"yeast-lc", "yeast0", "yeast25"}, {"y2h2", "yeast", "human"}}, func(b *testing.B, job *aligner.Job) {
		job.Program = program
		var native, builtin time.Duration
		for b.Loop() {
			native += cpuTimeOf(b, Method().Native, job)
			builtin += cpuTimeOf(b, Method().Builtin, job)
		}
		b.ReportMetric(native.Seconds()/builtin.Seconds(), "times-faster")
	})
}

// forPairs runs a benchmark on each pair, given as a set and two networks, in
// both modes.
func forPairs(b *testing.B, pairs [][3]string, run func(*testing.B, *aligner.Job)) {
	for _, pair := range pairs {
		for _, mode := range Method().Modes {
			b.Run(pair[0]+"/"+string(mode), func(b *testing.B) {
				run(b, testkit.Shared(b, 1, pair[0], pair[1:]...).Job(b, Method(), mode))
			})
		}
	}
}

func cpuTimeOf(b *testing.B, engine *aligner.Engine, job *aligner.Job) time.Duration {
	used := func() (total time.Duration) {
		for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
			var usage syscall.Rusage
			if err := syscall.Getrusage(who, &usage); err != nil {
				b.Fatal(err)
			}
			total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
		}
		return total
	}
	start := used()
	testkit.Run(b, engine, job)
	return used() - start
}
