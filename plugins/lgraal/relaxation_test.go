package lgraal

import (
	"math/rand/v2"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/internal/assign"
)

func TestRelaxationReachesTheProgramsWeights(t *testing.T) {
	for mode, wantCandidates := range map[aligner.Mode]int{aligner.Topology: 227, aligner.TopologySequence: 13} {
		r, err := newRelaxation(t.Context(), problemOf(t, recorded(t, false).Job(t, Method(), mode)), 1)
		for n := 0; err == nil && n < 1000 && !r.closed(); n++ {
			_, err = r.iterate(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
		count := 0
		for _, c := range r.seeder.candidates {
			count += len(c.targets)
		}
		// The steps are too coarse to close the last few units in every case.
		if want := recordedWeights[mode]; count != wantCandidates || r.lower != want || r.upper < want || r.upper > want+unit/100 {
			t.Errorf("%s: %d candidates and bounds %d to %d, want %d and %d", mode, count, r.lower, r.upper, wantCandidates, want)
		}
	}
}

func TestCandidatesAreThePairsThatReachN(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 100 {
		p, least := randomProblem(t, random, 20)
		for i := range int32(p.query.NodeCount()) {
			for k := range int32(p.target.NodeCount()) {
				want := p.compare(i, k)
				if p.topology(i, k) != want || (p.row(i)[k] > 0) != (p.reward(i, k)/2+want >= least) {
					t.Fatalf("trial %d: cell %d for t = %d, 2s = %d and N = %d", trial, p.row(i)[k], want, p.reward(i, k), least)
				}
				if x, y := &p.queryProfiles[i], &p.targetProfiles[k]; sumRatios(x, y) != sumRatiosGo(x, y) {
					t.Fatalf("the kernels disagree on %v and %v", x, y)
				}
			}
		}
	}
}

func matchingWeight(t *testing.T, rows, cols int, weight func(row, col int32) int64) int64 {
	s := assign.NewSparse(rows, cols)
	for row := range int32(rows) {
		for col := range int32(cols) {
			s.Add(row, col, weight(row, col))
		}
	}
	total, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return total
}

// valuesByDefinition values every candidate, with no bounds or shortcuts.
func valuesByDefinition(t *testing.T, p *problem, m *multipliers) map[nodePair]int64 {
	type triple struct {
		nodePair
		x        int32
		isTarget bool
	}
	lambda, paid := map[triple]int64{}, map[nodePair]int64{}
	for isTarget, lists := range map[bool][][]multiplier{false: m.ofQuery, true: m.ofTarget} {
		for x, list := range lists {
			for _, entry := range list {
				if entry.value < 0 {
					t.Fatalf("negative multiplier %+v", entry)
				}
				lambda[triple{entry.nodePair, int32(x), isTarget}] = entry.value
				paid[entry.nodePair] += entry.value
			}
		}
	}
	values := map[nodePair]int64{}
	for i := range int32(p.query.NodeCount()) {
		for k := range int32(p.target.NodeCount()) {
			if p.row(i)[k] <= 0 {
				continue
			}
			js, ls := p.query.Neighbors(i), p.target.Neighbors(k)
			values[nodePair{i, k}] = p.reward(i, k) + paid[nodePair{i, k}] + matchingWeight(t, len(js), len(ls), func(row, col int32) int64 {
				x := nodePair{js[row], ls[col]}
				if x.l < k || p.row(x.j)[x.l] <= 0 {
					return 0
				}
				return p.topology(i, k) + p.topology(x.j, x.l) - lambda[triple{x, i, false}] - lambda[triple{x, k, true}]
			})
		}
	}
	return values
}

func TestSeedsAreExactDespiteTheBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for trial := range 40 {
		p, _ := randomProblem(t, random, 20)
		if trial == 0 { // rows long enough to overflow a shortlist
			p = problemOf(t, randomPair(random, 25, 150, 0.06, 0).Job(t, Method(), aligner.Topology, aligner.Number("N", 0)))
		}
		r, err := newRelaxation(t.Context(), p, 1+trial%2)
		if err != nil {
			t.Fatal(err)
		}
		for iteration := 0; iteration < 6 && !r.closed(); iteration++ {
			seed, err := r.iterate(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			values, got := valuesByDefinition(t, p, r.multipliers), int64(0)
			for i, k := range seed {
				got += values[nodePair{int32(i), k}]
			}
			want := matchingWeight(t, len(seed), p.target.NodeCount(), func(i, k int32) int64 { return values[nodePair{i, k}] })
			if got != want || r.upper > want || r.lower > r.upper {
				t.Fatalf("trial %d, iteration %d: seed of value %d, want %d; bounds %d to %d", trial, iteration, got, want, r.lower, r.upper)
			}
		}
	}
}

func TestPaceFollowsStreaksOfFour(t *testing.T) {
	for history, want := range map[string]float64{"+++": 1, "++++": 1.3, "+++-+": 1, "----": 1 / 1.3, "++++---": 1.3} {
		r := relaxation{pace: 1}
		for _, outcome := range history {
			r.adjustPace(outcome == '+')
		}
		if diff := r.pace - want; diff*diff > 1e-20 {
			t.Errorf("%s: pace %g, want %g", history, r.pace, want)
		}
	}
}
