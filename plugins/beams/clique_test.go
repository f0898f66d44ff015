package beams

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// cliqueWeight returns the weight of the members' edges, or -1 if one is missing.
func (u *universe) cliqueWeight(members []int32) (weight int64) {
	for at, v := range members {
		for _, w := range members[:at] {
			edge := u.arcBetween(v, w).weight
			if edge == 0 {
				return -1
			}
			weight += edge
		}
	}
	return weight
}

// everyClique returns all cliques made of core and of the pool's nodes.
func (u *universe) everyClique(core, pool []int32) [][]int32 {
	all := [][]int32{core}
	for at, v := range pool {
		if larger := append(slices.Clone(core), v); u.cliqueWeight(larger) >= 0 {
			all = append(all, u.everyClique(larger, pool[at+1:])...)
		}
	}
	return all
}

func (u *universe) largestWeight(core, pool []int32) (largest int64) {
	for _, members := range u.everyClique(core, pool) {
		largest = max(largest, u.cliqueWeight(members))
	}
	return largest
}

// Regions are drained as in the first phase, so that old bounds are tested too.
func TestCandidatesAgreeWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	extended := 0
	for trial := range 1000 {
		u := universeOf(t, randomCase(random, 0.7, 0.3+0.5*random.Float64(), []int{2, 1000}[trial%2], smallSizes(random, 6)...), 0)
		n := len(u.home)
		s := regionSearcher{cliqueFinder: newCliqueFinder(u, &effort{limit: stepLimit}), taken: make([]bool, n), inside: make([]int, n)}
		var r region
		var pool []int32
		bounds := make([]int64, n)
		for v := range int32(n) {
			bounds[v] = s.rooted(t.Context(), v, s.remains).weight
			r.roots.Push(bounds[v], v)
			pool = append(pool, v)
		}
		remaining := slices.Clone(pool)
		if trial%4 >= 2 {
			r = u.newRegion(u.first[:len(u.networks)], bounds, s.taken)
			pool = slices.DeleteFunc(pool, func(v int32) bool {
				return !u.networks[u.home[v]].HasEdge(0, v-u.first[u.home[v]])
			})
		}
		for {
			got, heaviest := s.candidate(t.Context(), &r), u.largestWeight(nil, pool)
			if heaviest == 0 && got.members == nil {
				break
			}
			// Of tied cliques in the region, any may be the one extended.
			isRight := func(core []int32) bool {
				return u.cliqueWeight(core) == heaviest && u.largestWeight(core, remaining) == got.weight &&
					!slices.ContainsFunc(core, func(v int32) bool { return !slices.Contains(got.members, v) })
			}
			if got.weight != u.cliqueWeight(got.members) || !slices.ContainsFunc(u.everyClique(nil, pool), isRight) {
				t.Fatalf("trial %d: %+v does not best extend a clique of the region's largest weight, %d", trial, got, heaviest)
			}
			if got.weight > heaviest {
				extended++
			}
			gone := got.members[random.IntN(len(got.members))]
			s.taken[gone] = true
			isGone := func(v int32) bool { return v == gone }
			pool, remaining = slices.DeleteFunc(pool, isGone), slices.DeleteFunc(remaining, isGone)
		}
	}
	if extended == 0 {
		t.Error("no trial had a clique to extend")
	}
}
