package lgraal

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

func builtinEngine() *aligner.Engine {
	return &aligner.Engine{
		Version:   "2",
		Threading: aligner.Parallel,
		Seeding:   aligner.Repeatable,
		Estimate:  builtinCost.estimate,
		Prepare:   prepareBuiltin,
	}
}

func prepareBuiltin(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
	in, err := newInput(ctx, job)
	return aligner.Compute(func(ctx context.Context) ([]network.Group, error) {
		b := budget{job.Params.Int("I"), time.Now().Add(time.Duration(job.Params.Int("L")) * time.Second)}
		p, err := newProblem(ctx, in, job.Params.Float("a"), job.Params.Float("N"), job.Cores)
		if err != nil {
			return nil, err
		}
		found, err := search(ctx, p, b, job.Cores, job.Progress)
		if err != nil {
			return nil, err
		}
		job.Note("iterations", fmt.Sprint(found.iterations))
		job.Note("weight", fmt.Sprintf("%.4f", float64(found.weight)/unit))
		if !found.closed {
			noteOpenSearch(job, found.iterations, found.timedOut)
		}
		var groups []network.Group
		for i, k := range found.image {
			if k != none {
				groups = append(groups, network.Group{in.query.Node(int32(i)), in.target.Node(k)})
			}
		}
		if len(groups) == 0 {
			return nil, errNoPairs
		}
		return groups, nil
	}), err
}

type budget struct {
	iterations int
	deadline   time.Time
}

type result struct {
	image      []int32
	weight     int64
	iterations int
	// closed says that the bounds met, and timedOut that L ended the search.
	closed, timedOut bool
}

// search completes each iteration's seed and keeps the first of largest W.
// Completion does not feed back, so seeds wait until every core has one.
func search(ctx context.Context, p *problem, b budget, cores int, progress func(done, total int)) (best result, err error) {
	r, err := newRelaxation(ctx, p, cores)
	if err != nil {
		return result{}, err
	}
	var waiting, recent [][]int32
	for last := false; !last; {
		seed, err := r.iterate(ctx)
		if err != nil {
			return result{}, err
		}
		best.iterations++
		best.closed = r.closed()
		finished := best.closed || best.iterations == b.iterations
		best.timedOut = !finished && time.Now().After(b.deadline)
		last = finished || best.timedOut
		// With few candidates the same seeds recur, and would complete alike.
		if !slices.ContainsFunc(recent, func(old []int32) bool { return slices.Equal(old, seed) }) {
			const remembered = 64
			waiting, recent = append(waiting, seed), append(recent[max(0, len(recent)+1-remembered):], seed)
		}
		if last || len(waiting) == cores {
			if err := best.improve(ctx, p, waiting); err != nil {
				return result{}, err
			}
			waiting = waiting[:0]
		}
		progress(best.iterations, b.iterations)
	}
	return best, nil
}

func (best *result) improve(ctx context.Context, p *problem, seeds [][]int32) error {
	images, weights := make([][]int32, len(seeds)), make([]int64, len(seeds))
	err := parallel.For(ctx, len(seeds), len(seeds), func(_, n int) {
		images[n] = complete(ctx, p, seeds[n])
		weights[n] = p.weight(images[n])
	})
	for n, weight := range weights {
		if weight > best.weight {
			best.image, best.weight = images[n], weight
		}
	}
	return err
}
