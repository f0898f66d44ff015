package runner

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/store"
)

// A block is a stretch of a study. It holds every run on one pair of networks,
// so the times that are compared are taken close together, and a study that is
// interrupted has whole tests.
type block struct {
	name string
	cost float64
	// rank orders the sets: it is the cost of a set's pairs, or of a lone run.
	rank float64
}

// sortCheapFirst puts cheap sets first, and cheap blocks within them. A block's
// runs are shuffled, so that drift in the machine's speed favours no method.
//
// Only multiple methods run on a whole set, so those runs are dealt among its
// blocks at random. One that outweighs all of the set's pairs cannot be mixed
// with them, and waits for everything cheaper.
//
// The order depends on the plan alone, so a resumed study continues it.
func sortCheapFirst(pending []store.Run, survey store.Survey) {
	planned := slices.Clone(survey.Remaining)
	for _, r := range survey.Records {
		planned = append(planned, r.Run)
	}
	slices.SortFunc(planned, func(a, b store.Run) int { return cmp.Compare(a.Key, b.Key) })
	pairOf := func(r store.Run) string { return r.Set + "\n" + strings.Join(r.Networks, "\n") }
	pairs, pairCost, setCost := map[string][]string{}, map[string]float64{}, map[string]float64{}
	for _, r := range planned {
		if len(r.Networks) == 2 {
			if _, seen := pairCost[pairOf(r)]; !seen {
				pairs[r.Set] = append(pairs[r.Set], pairOf(r))
			}
			pairCost[pairOf(r)] += r.EstimatedCPUSeconds
			setCost[r.Set] += r.EstimatedCPUSeconds
		}
	}
	blocks := make(map[string]block, len(pending))
	for _, r := range pending {
		pair := pairOf(r)
		if len(r.Networks) > 2 {
			if r.EstimatedCPUSeconds > setCost[r.Set] || len(pairs[r.Set]) == 0 {
				blocks[r.Key] = block{rank: r.EstimatedCPUSeconds}
				continue
			}
			die := fnv.New32a()
			_, _ = die.Write([]byte(r.Key)) // it cannot fail
			pair = pairs[r.Set][die.Sum32()%uint32(len(pairs[r.Set]))]
		}
		blocks[r.Key] = block{pair, pairCost[pair], setCost[r.Set]}
	}
	// A key ends in a hash that covers the seed, so sorting by it is a shuffle.
	hash := func(r store.Run) string { return r.Key[max(0, len(r.Key)-16):] }
	slices.SortFunc(pending, func(a, b store.Run) int {
		x, y := blocks[a.Key], blocks[b.Key]
		return cmp.Or(cmp.Compare(x.rank, y.rank), cmp.Compare(x.cost, y.cost), cmp.Compare(x.name, y.name), cmp.Compare(hash(a), hash(b)))
	})
}
