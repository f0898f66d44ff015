package beams

import (
	"context"
	"errors"
	"fmt"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

var errNoHits = errors.New("BEAMS aligns only nodes with a sequence hit in another network, and there is none; supply sequence data that names these networks' nodes")

func builtinEngine() *aligner.Engine {
	return &aligner.Engine{
		Version:   "1",
		Threading: aligner.Parallel,
		Seeding:   aligner.Repeatable,
		Estimate:  estimateBuiltin,
		Prepare:   prepareBuiltin,
	}
}

// estimateBuiltin assumes hits as sparse as BLAST's: a few for each node and
// other network. Each backbone and merge is chosen by a pass over all of them.
func estimateBuiltin(sizes []aligner.Size, _ aligner.Mode, _ aligner.Params) aligner.Cost {
	var nodes, edges float64
	for _, s := range sizes {
		nodes, edges = nodes+float64(s.Nodes), edges+float64(s.Edges)
	}
	hits := 3 * nodes * float64(len(sizes)-1)
	return aligner.Cost{
		MemoryBytes: int64(30e6 + 600*nodes + 100*edges + 200*hits),
		CPUSeconds:  1e-6*(hits+edges) + 1e-9*nodes*nodes,
	}
}

func prepareBuiltin(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
	if len(job.Networks) > maxNetworks {
		return aligner.Steps{}, fmt.Errorf("the built-in BEAMS aligns at most %d networks at once, not %d; split the set", maxNetworks, len(job.Networks))
	}
	u, err := newUniverse(ctx, job, job.Params.Float("beta"))
	return aligner.Compute(func(ctx context.Context) ([]network.Group, error) {
		c := newClustering(u, job.Params.Float("alpha"))
		if err := cluster(ctx, job, c, &effort{limit: stepLimit}); err != nil {
			return nil, err
		}
		var groups []network.Group
		for _, g := range c.groups {
			if len(g.members) > 1 {
				groups = append(groups, u.group(g.members))
			}
		}
		return groups, nil
	}), err
}

// cluster runs both phases. Each step joins groups, so progress is the number
// of joins, of which there are fewer than nodes with a hit.
func cluster(ctx context.Context, job *aligner.Job, c *clustering, e *effort) error {
	var joins, withHits int
	for _, arcs := range c.similar {
		withHits += min(len(arcs), 1)
	}
	if withHits == 0 {
		return errNoHits
	}
	join := func(groups int) {
		joins += groups - 1
		job.Progress(joins, withHits)
	}
	if err := extractBackbones(ctx, c, e, job.Cores, join); err != nil {
		return err
	}
	job.Note("backbones", fmt.Sprint(c.totals.clusters))
	if err := mergeGroups(ctx, c, e, func() { join(2) }); err != nil {
		return err
	}
	job.Note("alignment_score", fmt.Sprintf("%.4f", c.scoreWith(&totals{})))
	job.Progress(withHits, withHits)
	return nil
}
