package runner

import (
	"cmp"
	"slices"

	"github.com/nabench/nabench/harness/internal/store"
)

// Pending returns the runs still to do, in a seeded shuffled order so that
// drift in the machine's speed favours no method. A failure is a result and
// stands unless retryFailed is set, but a run killed from outside is none.
func Pending(survey store.Survey, retryFailed bool) []store.Run {
	runs := slices.Clone(survey.Remaining)
	for _, r := range survey.Records {
		if r.Status != store.OK && (retryFailed || r.Killed()) {
			runs = append(runs, r.Run)
		}
	}
	// A key ends in a hash that covers the seed, so sorting by it is a shuffle
	// that a resumed study continues.
	hash := func(r store.Run) string { return r.Key[max(0, len(r.Key)-16):] }
	slices.SortFunc(runs, func(a, b store.Run) int { return cmp.Compare(hash(a), hash(b)) })
	return runs
}
