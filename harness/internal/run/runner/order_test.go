package runner

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/internal/store"
)

// seededPlan has a dear set of three networks, with a run that outweighs its pairs, and a cheap pair.
func seededPlan(seed int) (runs []store.Run) {
	add := func(set, networks, method string, cost float64) {
		key := store.Checksum(fmt.Append(nil, set, networks, method, seed))
		runs = append(runs, store.Run{Key: key, Set: set, Networks: strings.Split(networks, "+"), Method: method, EstimatedCPUSeconds: cost})
	}
	for method, cost := range map[string]float64{"fast": 1, "slow": 100} {
		add("dear", "a+b", method, 3*cost)
		add("dear", "a+c", method, cost)
		add("dear", "b+c", method, 2*cost)
		add("dear", "a+b+c", method, 10*cost)
		add("cheap", "a+b", method, 4*cost)
	}
	return runs
}

func TestCheapRunsGoFirst(t *testing.T) {
	plan := seededPlan(1)
	order := Pending(store.Survey{Remaining: plan}, false)
	var stretches []string
	for _, r := range order {
		if len(r.Networks) == 2 || r.Method == "slow" {
			stretches = append(stretches, r.Set+" "+strings.Join(r.Networks, "+"))
		}
	}
	if got, want := strings.Join(slices.Compact(stretches), ", "), "cheap a+b, dear a+c, dear b+c, dear a+b, dear a+b+c"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for done := range order {
		survey := store.Survey{Remaining: order[done:]}
		for _, r := range order[:done] {
			record := &store.Record{Run: r}
			record.Status = store.OK
			survey.Records = append(survey.Records, record)
		}
		if !slices.EqualFunc(Pending(survey, false), order[done:], func(a, b store.Run) bool { return a.Key == b.Key }) {
			t.Errorf("resumed after %d runs, the order changes", done)
		}
	}
}

// Drift favours nobody if, over seeds, all have the same mean place.
func TestOrderFavoursNoMethod(t *testing.T) {
	const seeds = 2000
	var fast, slow, whole float64
	for seed := range seeds {
		for place, r := range Pending(store.Survey{Remaining: seededPlan(seed)}, false) {
			switch {
			case r.Set == "cheap":
			case len(r.Networks) == 2 && r.Method == "fast":
				fast += float64(place) / 3 / seeds
			case len(r.Networks) == 2:
				slow += float64(place) / 3 / seeds
			case r.Method == "fast":
				whole += float64(place) / seeds
			}
		}
	}
	if math.Abs(fast-slow) > 0.1 || math.Abs(fast-whole) > 0.2 {
		t.Errorf("mean places: fast %.2f, slow %.2f, whole set %.2f", fast, slow, whole)
	}
}
