package beams

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nabench/nabench/harness/network"
)

// scoreByDefinition computes the alignment score of the groups from scratch.
func scoreByDefinition(u *universe, alpha float64, groups [][]int32) float64 {
	clusters := slices.DeleteFunc(slices.Clone(groups), func(g []int32) bool { return len(g) < 2 })
	var icq, conserved, interactions float64
	for at, x := range clusters {
		var quality, pairs float64
		for _, v := range x {
			for _, w := range x {
				if u.home[v] < u.home[w] {
					quality, pairs = quality+float64(u.arcBetween(v, w).quality), pairs+1
				}
			}
		}
		icq += quality / pairs / float64(len(clusters))
		for _, y := range clusters[:at] {
			count, shared, supplying := 0.0, map[uint8]bool{}, map[uint8]bool{}
			for _, v := range x {
				for _, w := range y {
					if n := u.home[v]; n == u.home[w] {
						if shared[n] = true; u.networks[n].HasEdge(v-u.first[n], w-u.first[n]) {
							count, supplying[n] = count+1, true
						}
					}
				}
			}
			if interactions += count; len(supplying) > 1 {
				conserved += count * float64(len(supplying)) / float64(len(shared))
			}
		}
	}
	return alpha*conserved/max(interactions, 1) + (1-alpha)*icq
}

func (c *clustering) memberLists() (groups [][]int32) {
	for _, g := range c.groups {
		if g.members != nil {
			groups = append(groups, g.members)
		}
	}
	return groups
}

// bestMerge returns the highest score that one merge can give, or -1.
func bestMerge(c *clustering) float64 {
	groups, best := c.memberLists(), -1.0
	for b := range groups {
		for a := range b {
			if union := slices.Concat(groups[a], groups[b]); c.isValid(union) {
				merged := slices.Clone(groups)
				merged[a], merged[b] = union, nil
				best = max(best, scoreByDefinition(c.universe, c.alpha, merged))
			}
		}
	}
	return best
}

func TestEveryStepAgreesWithTheDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	merges := 0
	for trial := range 200 {
		u := universeOf(t, randomCase(random, 0.4, 0.4+0.6*random.Float64(), 1000, smallSizes(random, 7)...), 0.2)
		c, e := newClustering(u, random.Float64()), &effort{limit: stepLimit}
		checkScore := func() float64 {
			got, want := c.scoreWith(&totals{}), scoreByDefinition(u, c.alpha, c.memberLists())
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("trial %d: the running score is %g, want %g", trial, got, want)
			}
			return got
		}
		if err := extractBackbones(t.Context(), c, e, 1+trial%2, func(int) { checkScore() }); err != nil {
			t.Fatal(err)
		}
		checkScore()
		for v, arcs := range u.similar {
			if g := c.groups[c.groupOf[v]]; u.cliqueWeight(g.members) < 0 {
				t.Fatalf("trial %d: backbone %v is no clique", trial, g.members)
			} else if g.pairs == 0 && slices.ContainsFunc(arcs, func(a arc) bool { return c.groups[c.groupOf[a.to]].pairs == 0 }) {
				t.Fatalf("trial %d: node %d and a similar one are both left over", trial, v)
			}
		}
		want := bestMerge(c)
		err := mergeGroups(t.Context(), c, e, func() {
			if got := checkScore(); math.Abs(got-want) > 1e-9 {
				t.Fatalf("trial %d: merged to a score of %g, but the best merge gives %g", trial, got, want)
			}
			want, merges = bestMerge(c), merges+1
		})
		if err != nil || want >= 0 {
			t.Fatalf("trial %d: ended with error %v and a possible merge of score %g", trial, err, want)
		}
	}
	if merges == 0 {
		t.Error("no trial had anything to merge")
	}
}

func TestFilterAndQuality(t *testing.T) {
	c := randomCase(rand.New(rand.NewPCG(1, 1)), 0, 0, 1, 2, 3, 1)
	hit := func(u, v int32, bits float64) network.Hit { return network.Hit{Query: u, Subject: v, BitScore: bits} }
	// 39 fails on its query's best and 30 on its subject's. 400 is in another
	// network, so it counts for quality but not for the filter.
	c.Sequences[1].Hits.Rows = []network.Hit{hit(0, 0, 100), hit(0, 1, 40), hit(0, 2, 39), hit(1, 0, 30)}
	c.Sequences[2].Hits.Rows = []network.Hit{hit(0, 0, 400)}
	got := map[[2]int32]float32{}
	for v, arcs := range universeOf(t, c, 0.4).similar[:2] {
		for _, a := range arcs {
			got[[2]int32{int32(v), a.to}] = a.quality
		}
	}
	if diff := cmp.Diff(map[[2]int32]float32{{0, 2}: 0.5, {0, 3}: float32(math.Sqrt(0.1)), {0, 5}: 1}, got); diff != "" {
		t.Error(diff)
	}
}
