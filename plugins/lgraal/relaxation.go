package lgraal

import (
	"context"
	"math"
)

// A relaxation bounds the best W over candidates from both sides, and narrows
// the gap by subgradient descent on the multipliers.
type relaxation struct {
	seeder      *seeder
	multipliers *multipliers
	// upper is the least value of a relaxed problem, and lower the largest W
	// of a seed.
	upper, lower int64
	seed         []int32
	// pace scales the steps. streak counts the iterations in a row that
	// improved a bound or, if negative, that did not.
	pace   float64
	streak int
	moves  []move
}

func newRelaxation(ctx context.Context, p *problem, cores int) (*relaxation, error) {
	m := newMultipliers(p)
	s, err := newSeeder(ctx, p, m, cores)
	return &relaxation{seeder: s, multipliers: m, upper: math.MaxInt64, pace: 1}, err
}

// iterate returns the next seed alignment.
func (r *relaxation) iterate(ctx context.Context) ([]int32, error) {
	if r.seed != nil {
		if err := r.descend(ctx); err != nil {
			return nil, err
		}
	}
	seed, value, err := r.seeder.solve(ctx)
	if err != nil {
		return nil, err
	}
	weight := r.seeder.weight(seed)
	r.adjustPace(value < r.upper || weight > r.lower)
	r.seed, r.upper, r.lower = seed, min(r.upper, value), max(r.lower, weight)
	return seed, nil
}

// closed reports whether the best seed is proven the best among candidates.
func (r *relaxation) closed() bool { return r.upper-r.lower <= 1 }

func (r *relaxation) descend(ctx context.Context) error {
	chosen, err := r.seeder.localMatchings(ctx, r.seed)
	if err != nil {
		return err
	}
	r.moves = r.multipliers.subgradient(r.moves[:0], r.seed, chosen)
	step := int64(math.Ceil(r.pace * float64(r.upper-r.lower) / float64(max(1, len(r.moves)))))
	for _, mv := range r.moves {
		pair, change := mv.apply(step)
		r.seeder.candidates[pair.j].pay(pair.l, change)
	}
	return nil
}

func (r *relaxation) adjustPace(improved bool) {
	const patience, factor = 4, 1.3
	if improved {
		r.streak = max(r.streak, 0) + 1
	} else {
		r.streak = min(r.streak, 0) - 1
	}
	switch r.streak {
	case patience:
		r.pace, r.streak = r.pace*factor, 0
	case -patience:
		r.pace, r.streak = r.pace/factor, 0
	}
	if r.pace < 0.01 || r.pace > 100 {
		r.pace = 1
	}
}
