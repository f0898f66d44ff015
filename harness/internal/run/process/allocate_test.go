package process

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/internal/store"
)

// twoSockets has 64 cores in two nodes; CPUs i and i+64 share a core.
func twoSockets() []cpu {
	cpus := make([]cpu, 128)
	for i := range cpus {
		cpus[i] = cpu{id: i, core: i % 64, node: i % 64 / 32}
	}
	return cpus
}

// mixed has four slow one-thread cores, then two fast ones with two threads.
func mixed() []cpu {
	return append(uniformCPUs(4), cpu{4, 4, 0, 9}, cpu{5, 4, 0, 9}, cpu{6, 6, 0, 9}, cpu{7, 6, 0, 9})
}

func cpuset(ids ...int) []cpu {
	return slices.DeleteFunc(twoSockets(), func(c cpu) bool { return !slices.Contains(ids, c.id) })
}

// spans writes a grant as "0-3,8/5": its CPUs, and how many cores they are on.
func spans(g store.Grant) string {
	var parts []string
	for i := 0; i < len(g.CPUs); i++ {
		first := g.CPUs[i]
		for i+1 < len(g.CPUs) && g.CPUs[i+1] == g.CPUs[i]+1 {
			i++
		}
		part := fmt.Sprint(first)
		if g.CPUs[i] > first {
			part += fmt.Sprint("-", g.CPUs[i])
		}
		parts = append(parts, part)
	}
	return fmt.Sprint(strings.Join(parts, ","), "/", g.Physical)
}

func allocate(cpus []cpu, cores, jobs int) ([]store.Grant, error) {
	s, err := shareOf(cpus, cores, jobs)
	if err != nil {
		return nil, err
	}
	return s.grants(jobs), nil
}

func TestAllocate(t *testing.T) {
	for _, c := range []struct {
		name        string
		cpus        []cpu
		cores, jobs int
		want        string
	}{
		{"one core", twoSockets(), 1, 1, "0/1"},
		{"one node where it fits", twoSockets(), 32, 1, "0-31/32"},
		{"whole cores before one node", twoSockets(), 64, 1, "0-63/64"},
		{"second threads last", twoSockets(), 66, 1, "0-65/64"},
		{"a cap", twoSockets(), 500, 1, "0-127/64"},
		{"jobs spread over nodes", twoSockets(), 16, 4, "0-15/16 32-47/16 16-31/16 48-63/16"},
		{"jobs keep their own second threads", twoSockets(), 64, 2, "0-31,64-95/32 32-63,96-127/32"},
		{"a cpuset with room on the second node", cpuset(3, 67, 40, 41, 105), 2, 1, "40-41/2"},
		{"a cpuset of one core", cpuset(3, 67), 64, 1, "3,67/1"},
		{"more jobs than cores", cpuset(3, 67), 1, 2, "3/1 67/1"},
		{"fast cores first", mixed(), 2, 1, "4,6/2"},
		{"slow cores before second threads", mixed(), 4, 1, "0-1,4,6/4"},
		{"an equal share", uniformCPUs(7), 64, 3, "0-1/2 2-3/2 4-5/2"},
	} {
		grants, err := allocate(c.cpus, c.cores, c.jobs)
		var got []string
		for _, g := range grants {
			got = append(got, spans(g))
		}
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, %v; want %s", c.name, got, err, c.want)
		}
	}
}

func TestAllocateRefusesTheImpossible(t *testing.T) {
	for _, c := range [][2]int{{0, 1}, {1, 0}, {1, 9}} {
		if grants, err := allocate(mixed(), c[0], c[1]); err == nil {
			t.Errorf("%d cores for %d jobs gave %v", c[0], c[1], grants)
		}
	}
}

func TestGrantsAreDisjointEqualAndAllowed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		ids := random.Perm(128)[:1+random.IntN(128)]
		cores, jobs := 1+random.IntN(40), 1+random.IntN(min(len(ids), 12))
		size, physical := min(cores, len(ids)/jobs), len(physicalCores(cpuset(ids...)))
		grants, err := allocate(cpuset(ids...), cores, jobs)
		if err != nil || len(grants) != jobs {
			t.Fatal(grants, err)
		}
		used, usedCores := map[int]bool{}, map[int]bool{}
		claimed := 0
		for _, g := range grants {
			claimed += g.Physical
			for _, id := range g.CPUs {
				used[id], usedCores[id%64] = true, true
			}
			if len(g.CPUs) != size || slices.ContainsFunc(g.CPUs, func(id int) bool { return !slices.Contains(ids, id) }) {
				t.Fatalf("%d cores for %d jobs from %v: %v", cores, jobs, ids, g)
			}
		}
		// Equal shares may leave a few cores over, but not while two runs share one.
		if len(used) != size*jobs || len(usedCores) < min(size, physical/jobs)*jobs || len(usedCores) < min(claimed, physical) {
			t.Fatalf("%d cores for %d jobs from %v: %v", cores, jobs, ids, grants)
		}
	}
}

func TestChoiceAmongHeldAndBusyCPUs(t *testing.T) {
	set := func(ids ...int) map[int]bool {
		s := map[int]bool{}
		for _, id := range ids {
			s[id] = true
		}
		return s
	}
	const waits = "/0"
	for _, c := range []struct {
		name       string
		cpus       []cpu
		cores      int
		held, busy map[int]bool
		want       string
	}{
		{"an idle core", uniformCPUs(4), 1, set(0), set(1), "2/1"},
		{"a core whose other thread is idle too", cpuset(0, 1, 64, 65), 1, nil, set(64), "1/1"},
		{"busy cores to make up the number", uniformCPUs(4), 3, nil, set(0, 1), "0,2-3/3"},
		{"no thread beside another's run", cpuset(0, 64), 1, set(0), nil, waits},
		{"not even if that thread is all there is", cpuset(64), 1, set(0), nil, waits},
		{"no second threads in place of cores", cpuset(0, 1, 64, 65), 2, set(0, 64), nil, waits},
		{"no fewer cores than on an idle machine", twoSockets(), 64, set(5), nil, waits},
		{"no slower kind of core, though idle", mixed(), 1, nil, set(4, 6), "4/1"},
		{"no slower kind of core, though free", mixed(), 1, set(4, 6), nil, waits},
		{"a core that is nearly as fast", []cpu{{0, 0, 0, 5200}, {1, 1, 0, 5000}}, 1, set(0), nil, "1/1"},
	} {
		s, err := shareOf(c.cpus, c.cores, 1)
		if grant, _ := s.choose(c.held, c.busy); err != nil || spans(grant) != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.name, spans(grant), err, c.want)
		}
	}
}
