package isorankn

import (
	"context"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
)

// negligible is the largest score that the method treats as none.
const negligible = 1e-8

func prepareBuiltin(_ context.Context, job *aligner.Job) (aligner.Steps, error) {
	if err := checkInput(job); err != nil {
		return aligner.Steps{}, err
	}
	return aligner.Compute(func(ctx context.Context) ([]network.Group, error) {
		tables, err := scorePairs(ctx, job)
		if err != nil {
			return nil, err
		}
		// Of equal networks the later leads, as it does once withDummies has padded it.
		centres := native.FewestNodesFirst(job.Networks)
		slices.Reverse(centres)
		return cluster(ctx, centres, tables)
	}), nil
}

// scorePairs returns the kept scores of every pair of networks.
func scorePairs(ctx context.Context, job *aligner.Job) (pairTables, error) {
	k := len(job.Networks)
	p := propagator{alpha: job.Params.Float("alpha"), rounds: job.Params.Int("K"), cores: job.Cores}
	done := 0
	p.roundDone = func() {
		done++
		job.Progress(done, k*(k-1)/2*p.rounds)
	}
	if bySize := native.FewestNodesFirst(job.Networks); usesSequence(job) {
		// Storage for the largest pair serves all the others.
		p.scores.Reset(bySize[k-1].NodeCount(), bySize[k-2].NodeCount())
	}
	scores := scaledScores(job)
	best := bestScores(job.Networks, scores)
	tables := make(pairTables, k)
	for j, b := range job.Networks {
		for i, a := range job.Networks[:j] {
			var rows rowSource
			var err error
			if usesSequence(job) {
				rows, err = p.fromHits(ctx, a.Graph, b.Graph, normalised(scores(a, b), best[i], best[j]))
			} else {
				rows, err = p.fromUniform(ctx, a.Graph, b.Graph)
			}
			if err != nil {
				return nil, err
			}
			table, err := keepLargest(ctx, a.NodeCount(), b.NodeCount(), rows, job.Params.Int("maxveclen"), job.Cores)
			if err != nil {
				return nil, err
			}
			tables[j] = append(tables[j], table)
		}
	}
	return tables, nil
}

// bestScores returns each node's largest score with any node, its own
// network included, and at least 1.
func bestScores(networks []aligner.Network, scores scoreFunc) [][]float64 {
	best := make([][]float64, len(networks))
	for j, b := range networks {
		best[j] = slices.Repeat([]float64{1}, b.NodeCount())
		for i, a := range networks[:j+1] {
			for _, s := range scores(a, b) {
				best[i][s.U] = max(best[i][s.U], s.Value)
				best[j][s.V] = max(best[j][s.V], s.Value)
			}
		}
	}
	return best
}

// normalised divides each score by the geometric mean of its nodes' best
// scores, and scales those that matter to sum 1.
func normalised(scores []network.Score, bestOfU, bestOfV []float64) []network.Score {
	var kept []network.Score
	sum := 0.0
	for _, s := range scores {
		if s.Value /= math.Sqrt(bestOfU[s.U]) * math.Sqrt(bestOfV[s.V]); s.Value > negligible {
			kept = append(kept, s)
			sum += s.Value
		}
	}
	for i := range kept {
		kept[i].Value /= sum
	}
	return kept
}
