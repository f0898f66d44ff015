package ghost

import (
	"context"
	"fmt"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/ghost/internal/spectral"
)

func builtinEngine() *aligner.Engine {
	return &aligner.Engine{
		Version:   "2",
		Threading: aligner.Parallel,
		Seeding:   aligner.Repeatable,
		Estimate:  estimateBuiltin,
		Prepare:   prepareBuiltin,
	}
}

// prepareBuiltin leaves the signatures to Align, as the native engine must.
func prepareBuiltin(_ context.Context, job *aligner.Job) (aligner.Steps, error) {
	networks := native.FewestNodesFirst(job.Networks)
	a, b := networks[0], networks[1]
	eValues, err := eValuesInUse(job, a, b)
	if err != nil {
		return aligner.Steps{}, err
	}
	hits := newHits(a.NodeCount(), eValues, job.Params.Float("beta"))
	return aligner.Compute(func(ctx context.Context) ([]network.Group, error) {
		distances, err := spectralDistances(ctx, job, a, b)
		if err != nil {
			return nil, err
		}
		p := &problem{a: a.Graph, b: b.Graph, hits: hits, distances: distances, nearestFirst: job.Params.Text("order") == nearestFirst}
		if err := p.mixInSequence(ctx, job.Params.Float("alpha"), job.Cores); err != nil {
			return nil, err
		}
		m, err := seedAndExtend(ctx, p)
		if err != nil {
			return nil, err
		}
		sweeps, settled, err := newSearch(p, m).run(ctx, job.Params.Int("searchiter"), progressBetween(job, 95, 100))
		if err != nil {
			return nil, err
		}
		job.Note("sweeps", fmt.Sprint(sweeps))
		if !settled {
			noteUnsettled(job)
		}
		job.Progress(progressSteps, progressSteps)
		groups := make([]network.Group, a.NodeCount())
		for u, v := range m.image {
			groups[u] = network.Group{a.Node(int32(u)), b.Node(v)}
		}
		return groups, nil
	}), nil
}

func spectralDistances(ctx context.Context, job *aligner.Job, a, b aligner.Network) ([]float32, error) {
	hops := job.Params.Int("hops")
	ofA, err := spectral.NewSignatures(ctx, a.Graph, hops, job.Cores, progressBetween(job, 0, 30))
	if err != nil {
		return nil, err
	}
	ofB, err := spectral.NewSignatures(ctx, b.Graph, hops, job.Cores, progressBetween(job, 30, 80))
	if err != nil {
		return nil, err
	}
	job.Note("estimated_spectra", fmt.Sprintf("%d of %d", ofA.Estimated+ofB.Estimated, ofA.Balls+ofB.Balls))
	if ofA.Estimated+ofB.Estimated > 0 && job.Params.Float("alpha") == 1 {
		job.Note("caveat", "Built-in GHOST estimates the spectra of large neighbourhoods, which the program computes. In T, on noisy copies of one network, that has moved node correctness by 0.17 and S3 by 0.20")
	}
	return spectral.Distances(ctx, ofA, ofB, job.Cores, progressBetween(job, 80, 95))
}

const progressSteps = 1000

// progressBetween reports a phase as the stretch between two percentages.
func progressBetween(job *aligner.Job, from, to int) func(done, total int) {
	return func(done, total int) {
		job.Progress(progressSteps*(from*total+(to-from)*done)/(100*total), progressSteps)
	}
}
