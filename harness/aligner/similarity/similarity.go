// Package similarity scores pairs of nodes by blending the similarity of their
// graphlet degree vectors (GDVs) with that of their sequences, for methods that
// take a ready matrix.
package similarity

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/graphlet"
)

// A Blend is the node similarity of one job: a weighted mean of GDV similarity
// and sequence similarity, from 0 to 1.
type Blend struct {
	job      *aligner.Job
	topology float64
	// signatures holds each network's by position, unless topology is 0.
	signatures map[int32]*signatures
}

// New returns the blend that gives GDV similarity the weight topology and
// sequence similarity the rest. Unless that weight is 0, it counts the orbits
// of all the job's networks, on the job's cores. Sequence similarity is
// [aligner.Job.Scores] as a share of the largest, so the job's scale must be
// one on which higher is better.
func New(ctx context.Context, job *aligner.Job, topology float64) (*Blend, error) {
	if !(topology >= 0 && topology <= 1) {
		return nil, fmt.Errorf("the weight of topology is %g; use a value from 0 to 1", topology)
	}
	if job.Scale() == aligner.EValues {
		return nil, errors.New("the blend cannot take E-values, since lower ones are better; use the sequence scale similarity or bitscore")
	}
	blend := &Blend{job: job, topology: topology}
	if topology == 0 {
		return blend, nil
	}
	blend.signatures = make(map[int32]*signatures, len(job.Networks))
	for _, n := range job.Networks {
		vectors, err := graphlet.Count(ctx, n.Graph, job.Cores)
		if err != nil {
			return nil, fmt.Errorf("counting orbits of network %d: %w", n.Position+1, err)
		}
		blend.signatures[n.Position] = newSignatures(vectors)
	}
	return blend, nil
}

// Rows returns the similarities of a's nodes to b's, a row at a time. Each
// call computes its row afresh, so keep rows that are needed twice. The
// function is safe for concurrent use, and gives the same bits on every call.
func (s *Blend) Rows(a, b aligner.Network) native.RowFunc {
	scores, largest := s.job.Scores(a, b), 0.0
	for _, score := range scores {
		largest = max(largest, score.Value)
	}
	from, to := s.signatures[a.Position], s.signatures[b.Position]
	return func(u int32, row []float32) {
		row = row[:b.NodeCount()]
		if s.topology == 0 {
			clear(row)
		} else {
			to.compare(from.of(u), float32(s.topology), row)
		}
		first := sort.Search(len(scores), func(i int) bool { return scores[i].U >= u })
		for _, score := range scores[first:] {
			if score.U != u {
				break
			}
			row[score.V] = min(1, row[score.V]+float32((1-s.topology)*(score.Value/largest)))
		}
	}
}
