package slurm

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
)

func TestParseCapacity(t *testing.T) {
	const config = "MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=300\n"
	const nodes = "short* 32 128000\nshort* 48 96000\nfat 128 2000000\n"
	for partition, want := range map[string]capacity{"": {300, 48, 96000}, "fat": {300, 128, 2000000}, "short,fat": {300, 128, 2000000}} {
		if got, err := parseCapacity(config, nodes, partition); got != want || err != nil {
			t.Errorf("partition %q: got %v, %v; want %v", partition, got, err, want)
		}
	}
	if _, err := parseCapacity(config, nodes, "nowhere"); err == nil {
		t.Error("an unknown partition was accepted")
	}
	if _, err := parseCapacity("MaxArraySize = 0", nodes, ""); err == nil {
		t.Error("a cluster without arrays was accepted")
	}
}

func TestArraysShareARequestAndFitTheCluster(t *testing.T) {
	small, large := store.Run{CoresRequested: 1, EstimatedBytes: 100 << 20}, store.Run{CoresRequested: 64, EstimatedBytes: 50 << 30}
	s := &study.Study{Settings: study.Defaults(), Plan: &store.Plan{}}
	var got []string
	for _, a := range arraysOf(s, []store.Run{small, large, small, small, {CoresRequested: 1}}, capacity{2, 48, 96000}) {
		got = append(got, fmt.Sprintf("%d × %d CPUs, %d MiB", len(a.Plan.Runs), a.request.cpus, a.request.memoryMiB))
	}
	want := []string{"2 × 1 CPUs, 1024 MiB", "1 × 48 CPUs, 96000 MiB", "1 × 1 CPUs, 1024 MiB", "1 × 1 CPUs, 4096 MiB"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}
