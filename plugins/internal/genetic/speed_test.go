package genetic

import (
	"strings"
	"syscall"
	"testing"
)

// CPUSeconds returns the CPU time of this process and its children.
func CPUSeconds(t testing.TB) (total float64) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		must(t, syscall.Getrusage(who, &usage))
		total += float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
	}
	return total
}

// BenchmarkGeneration times early generations at the paper's population, with
// the work split as for 64 cores, and reports the share that one core must do.
func BenchmarkGeneration(b *testing.B) {
	for _, c := range []struct{ measure, set, networks string }{
		{"S3", "y2h2", "yeast,human"}, {"S3", "yeast-lc", "yeast0,yeast25"}, {"S3", "y2h1", "fly,human"},
		{"CIQ", "yeast-lc", "yeast0,yeast5,yeast10,yeast15,yeast20,yeast25"},
	} {
		b.Run(c.set+"/"+c.networks, func(b *testing.B) {
			s := realSearch(b, c.measure, 64, c.set, strings.Split(c.networks, ",")...)
			mustRun(b, s, 1)
			start, serial := CPUSeconds(b), 0.0
			for b.Loop() {
				breedEvenly(b, s)
				before := CPUSeconds(b)
				s.replace()
				serial += CPUSeconds(b) - before
			}
			b.ReportMetric(1e3*serial/float64(b.N), "serial-ms/op")
			b.ReportMetric(100*serial/(CPUSeconds(b)-start), "serial-%")
		})
	}
}

// breedEvenly gives every worker its share, as a machine with that many cores would.
func breedEvenly(b *testing.B, s *search) {
	for core := range s.workers {
		if s.workers[core] == nil {
			s.workers[core] = newWorker(s)
		}
		for first := core * placesAtOnce; first < s.size; first += len(s.workers) * placesAtOnce {
			s.workers[core].fill(b.Context(), first, min(first+placesAtOnce, s.size))
		}
		s.workers[core].finish(b.Context())
	}
}

// BenchmarkSearch runs pairs until they settle, at the paper's population.
func BenchmarkSearch(b *testing.B) {
	for _, c := range []struct{ set, first, second string }{{"y2h2", "yeast", "human"}, {"yeast-lc", "yeast0", "yeast25"}} {
		b.Run(c.set, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(mustRun(b, realSearch(b, "S3", 1, c.set, c.first, c.second), 10000)), "generations")
			}
		})
	}
}
