package process

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nabench/nabench/harness/internal/store"
)

// A cpu is a logical CPU that this process may use.
type cpu struct {
	id    int
	core  int // shared by the threads of one physical core
	node  int // NUMA node
	speed int // higher is faster; comparable only within one machine
}

// Allocate returns disjoint grants for jobs runs side by side, each of cores
// CPUs or, if there are too few, of an equal share. It takes whole physical
// cores before second threads, one NUMA node where a grant fits in it, and the
// fastest cores first.
func Allocate(cores, jobs int) ([]store.Grant, error) {
	return allocate(usableCPUs(), cores, jobs)
}

func allocate(cpus []cpu, cores, jobs int) ([]store.Grant, error) {
	switch {
	case cores < 1:
		return nil, fmt.Errorf("a run cannot have %d cores; use at least 1", cores)
	case jobs < 1:
		return nil, fmt.Errorf("%d runs at a time is too few; use at least 1", jobs)
	case jobs > len(cpus):
		return nil, fmt.Errorf("%d runs at a time need a CPU each, and this process may use %d; lower --jobs", jobs, len(cpus))
	}
	size := min(cores, len(cpus)/jobs)
	free := physicalCores(cpus)
	chosen := make([][]cpu, jobs)
	var spare []cpu
	for job := range chosen {
		var own []core
		own, free = takeCores(free, min(size, len(free)/(jobs-job)))
		threads := byThread(own)
		n := min(size, len(threads))
		chosen[job], spare = threads[:n:n], append(spare, threads[n:]...)
	}
	// Two runs share a physical core only when nothing else is left.
	spare = append(byThread(free), spare...)
	grants := make([]store.Grant, jobs)
	for job, own := range chosen {
		missing := size - len(own)
		grants[job], spare = newGrant(append(own, spare[:missing]...)), spare[missing:]
	}
	return grants, nil
}

// A core is the usable threads of one physical core.
type core []cpu

// physicalCores groups CPUs into cores, fastest first.
func physicalCores(cpus []cpu) []core {
	var cores []core
	for _, c := range cpus {
		if i := slices.IndexFunc(cores, func(k core) bool { return k[0].core == c.core }); i >= 0 {
			cores[i] = append(cores[i], c)
		} else {
			cores = append(cores, core{c})
		}
	}
	slices.SortStableFunc(cores, func(a, b core) int { return cmp.Compare(b[0].speed, a[0].speed) })
	return cores
}

// takeCores takes n cores from as few nodes as it can. Of the nodes that hold
// them all it prefers the fastest, then the emptiest, which spreads runs out.
func takeCores(free []core, n int) (taken, rest []core) {
	room, speed := map[int]int{}, map[int]int{}
	for _, k := range free {
		if room[k[0].node]++; room[k[0].node] <= n {
			speed[k[0].node] += k[0].speed
		}
	}
	slices.SortStableFunc(free, func(a, b core) int {
		x, y := a[0].node, b[0].node
		return cmp.Or(
			cmp.Compare(min(room[y], n), min(room[x], n)),
			cmp.Compare(speed[y], speed[x]),
			cmp.Compare(room[y], room[x]),
			cmp.Compare(x, y))
	})
	return free[:n], free[n:]
}

// byThread lists every core's first thread, then every second one, and so on.
func byThread(cores []core) []cpu {
	var threads []cpu
	for rank := 0; ; rank++ {
		before := len(threads)
		for _, k := range cores {
			if rank < len(k) {
				threads = append(threads, k[rank])
			}
		}
		if len(threads) == before {
			return threads
		}
	}
}

func newGrant(cpus []cpu) store.Grant {
	g := store.Grant{Physical: len(physicalCores(cpus)), Pinned: canPin}
	for _, c := range cpus {
		g.CPUs = append(g.CPUs, c.id)
	}
	slices.Sort(g.CPUs)
	return g
}

// uniformCPUs stands in for a topology that cannot be read.
func uniformCPUs(n int) []cpu {
	cpus := make([]cpu, n)
	for i := range cpus {
		cpus[i] = cpu{id: i, core: i}
	}
	return cpus
}
