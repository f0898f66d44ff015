package genetic

import (
	"context"
	"fmt"
	"strconv"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/aligner/similarity"
	"github.com/nabench/nabench/harness/network"
)

// Builtin returns the built-in engine. It is multiMAGNA++ if the parameter m is
// CIQ, and otherwise MAGNA++.
func Builtin() *aligner.Engine {
	return &aligner.Engine{Version: "2", Threading: aligner.Parallel, Estimate: estimateBuiltin, EstimateWholeBudget: estimateWholeBudget, Prepare: prepare}
}

func prepare(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
	s, err := searchFor(ctx, job)
	if err != nil {
		return aligner.Steps{}, err
	}
	return aligner.Compute(func(ctx context.Context) ([]network.Group, error) {
		if _, err := job.Restore(s.restore); err != nil {
			return nil, err
		}
		limit := job.Params.Int("n")
		err := s.run(ctx, limit, func() {
			job.Progress(s.generation, limit)
			job.Checkpoint(s.save)
		})
		if err != nil {
			return nil, err
		}
		job.Progress(limit, limit)
		job.Note("generations", strconv.Itoa(s.generation))
		if s.generation < limit {
			job.Note("stopped_early", "the alignment could no longer change")
		}
		noteShortfall(job, s.settled())
		best := s.classes[0]
		s.scores(best.sums).Note(job)
		return s.groups(best.genes), nil
	}), nil
}

func searchFor(ctx context.Context, job *aligner.Job) (*search, error) {
	if err := RequireEdges(job); err != nil {
		return nil, err
	}
	networks := native.FewestNodesFirst(job.Networks)
	if largest := networks[len(networks)-1]; largest.NodeCount() > maxNodes {
		return nil, fmt.Errorf("network %d has %d nodes, and the built-in engine takes at most %d; use the native engine or a smaller network", largest.Position+1, largest.NodeCount(), maxNodes)
	}
	blend, err := similarity.New(ctx, job, job.Params.Float("beta"))
	if err != nil {
		return nil, err
	}
	p, err := newProblem(ctx, job, networks, blend.Rows)
	if err != nil {
		return nil, err
	}
	return newSearch(p, job.Params.Int("p"), job.Params.Float("e"), job.Seed, job.Cores), nil
}
