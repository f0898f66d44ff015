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
	core  int // the first thread of its physical core, which this process may lack
	node  int // NUMA node
	speed int // higher is faster; comparable only within one machine
}

// Allocate returns the grants of jobs runs side by side on an idle machine, each
// of cores CPUs or, if there are too few, of an equal share. It takes whole
// physical cores before second threads, one NUMA node where a grant fits in it,
// and the fastest cores first. It reserves nothing.
func Allocate(cores, jobs int) ([]store.Grant, error) {
	s, err := shareOf(usableCPUs(), cores, jobs)
	if err != nil {
		return nil, err
	}
	return s.grants(jobs), nil
}

// Unreserved returns a grant at once, for a run whose time does not count. It
// keeps out of others' way where it can.
func Unreserved(cores int) (store.Grant, error) {
	s, err := shareOf(usableCPUs(), cores, 1)
	if err != nil {
		return store.Grant{}, err
	}
	grant, _ := s.choose(nil, s.busyCPUs())
	return grant, nil
}

// A share is what each of some runs side by side gets of this machine. It does
// not depend on what else is running, so that times stay comparable.
type share struct {
	cpus []cpu // to choose from
	// A grant has size CPUs on at least physical cores.
	size, physical int
	// wholeCores is false if the runs are too many to have cores of their own.
	wholeCores bool
}

// sameKind is the least ratio of speeds within one kind of core. The favoured
// cores of a processor are a little faster than their like.
const sameKind = 0.9

func shareOf(cpus []cpu, cores, jobs int) (share, error) {
	switch {
	case cores < 1:
		return share{}, fmt.Errorf("a run cannot have %d cores; use at least 1", cores)
	case jobs < 1:
		return share{}, fmt.Errorf("%d runs at a time is too few; use at least 1", jobs)
	case jobs > len(cpus):
		return share{}, fmt.Errorf("%d runs at a time need a CPU each, and this process may use %d; lower --jobs", jobs, len(cpus))
	}
	all, size := physicalCores(cpus), min(cores, len(cpus)/jobs)
	slowest := all[min(size*jobs, len(all))-1][0].speed
	s := share{size: size, physical: min(size, len(all)/jobs), wholeCores: true}
	s.cpus = slices.DeleteFunc(slices.Clone(cpus), func(c cpu) bool { return float64(c.speed) < sameKind*float64(slowest) })
	s.wholeCores = len(s.grants(jobs)) == jobs
	return s, nil
}

// grants serves as many of jobs runs as fit on a machine of their own.
func (s share) grants(jobs int) (grants []store.Grant) {
	held := map[int]bool{}
	for range jobs {
		grant, claims := s.choose(held, nil)
		if claims == nil {
			break
		}
		for _, id := range claims {
			held[id] = true
		}
		grants = append(grants, grant)
	}
	return grants
}

// choose picks a grant from the CPUs that are not held. The claims are the CPUs
// to keep others from, and are nil if too few are free.
func (s share) choose(held, busy map[int]bool) (grant store.Grant, claims []int) {
	var idle, disturbed []core
	for _, k := range physicalCores(s.cpus) {
		shared := k.anyOf(held)
		if shared && s.wholeCores {
			continue
		}
		switch free := slices.DeleteFunc(slices.Clone(k), func(c cpu) bool { return held[c.id] }); {
		case len(free) == 0:
		case shared || k.anyOf(busy):
			disturbed = append(disturbed, free)
		default:
			idle = append(idle, free)
		}
	}
	free := slices.Concat(byNode(idle, s.size), byNode(disturbed, s.size))
	n, physical := 0, s.physical
	if !s.wholeCores {
		physical = min(physical, len(free))
	}
	for threads := 0; n < physical || threads < s.size; n++ {
		if n == len(free) {
			return store.Grant{}, nil
		}
		threads += len(free[n])
	}
	threads := byThread(free[:n])
	grant = newGrant(threads[:s.size])
	if !s.wholeCores {
		return grant, grant.CPUs
	}
	return grant, claimsOn(threads)
}

// claimsOn adds each core's first thread to these CPUs, so that processes which
// may use different threads of a core still meet on it.
func claimsOn(cpus []cpu) (ids []int) {
	for _, c := range cpus {
		ids = append(ids, c.id, c.core)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// A core is the usable threads of one physical core.
type core []cpu

func (k core) anyOf(ids map[int]bool) bool {
	return slices.ContainsFunc(k, func(c cpu) bool { return ids[c.id] || ids[c.core] })
}

// physicalCores groups CPUs into cores, fastest first.
func physicalCores(cpus []cpu) []core {
	var cores []core
	position := map[int]int{}
	for _, c := range cpus {
		if i, seen := position[c.core]; seen {
			cores[i] = append(cores[i], c)
		} else {
			position[c.core], cores = len(cores), append(cores, core{c})
		}
	}
	slices.SortStableFunc(cores, func(a, b core) int { return cmp.Compare(b[0].speed, a[0].speed) })
	return cores
}

// byNode sorts cores so that the first n are on as few nodes as can be. Of the
// nodes that hold them all it prefers the fastest, then the emptiest, which
// spreads runs out.
func byNode(free []core, n int) []core {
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
	return free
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
