// Package wave is WAVE, a pairwise aligner that grows a one-to-one alignment
// greedily: each aligned pair votes for the pairs of its neighbours.
package wave

import (
	"context"
	"errors"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/aligner/similarity"
)

// Method returns WAVE with its native and built-in engines.
func Method() *aligner.Method {
	return &aligner.Method{
		Name:  "wave",
		Title: "WAVE",
		Citation: "Sun, Crawford, Tang and Milenković, Simultaneous optimization of both node and edge " +
			"conservation in network alignment via WAVE, WABI 2015, 16-39",
		Kind:     aligner.Pairwise,
		OneToOne: true,
		Modes:    []aligner.Mode{aligner.Topology, aligner.TopologySequence},
		Params: []aligner.Param{
			{Key: "alpha", Type: aligner.Float, Max: 1, Help: "weight of GDV similarity against sequence similarity"},
			aligner.ScaleParam(aligner.Similarities, aligner.BitScores),
		},
		MapTheta: func(_ aligner.Mode, theta float64) (aligner.Mapping, error) {
			return aligner.Mapping{Theta: theta, Values: []aligner.Value{aligner.Number("alpha", theta)}}, nil
		},
		Native: &aligner.Engine{
			Version:   "2",
			Threading: aligner.OneThread,
			Program:   &aligner.Program{Published: "https://github.com/waynebhayes/SANA, in wrappedAlgorithms/WAVE"},
			Estimate:  estimateNative,
			Prepare:   prepareNative,
		},
		Builtin: &aligner.Engine{
			Version:   "1",
			Threading: aligner.Parallel,
			Estimate:  estimateBuiltin,
			Prepare:   prepareBuiltin,
		},
	}
}

// A problem is what both engines solve.
type problem struct {
	// Every node of small is aligned. Given the larger network first, the
	// program would pad its output with copies of the last pair.
	small, large aligner.Network
	similarities native.RowFunc
}

func newProblem(ctx context.Context, job *aligner.Job) (problem, error) {
	ordered := native.FewestNodesFirst(job.Networks)
	small, large, alpha := ordered[0], ordered[1], job.Params.Float("alpha")
	if alpha < 1 && len(job.Scores(small, large)) == 0 {
		if alpha == 0 {
			return problem{}, errors.New("alpha is 0 and no sequence hit joins the networks, so every pair would tie and the alignment would be arbitrary; raise alpha (θ), or use mode T+S with hits below E = 1")
		}
		job.Note("sequence", "no usable hit joins the networks, so topology alone decided")
	}
	blend, err := similarity.New(ctx, job, alpha)
	if err != nil {
		return problem{}, err
	}
	return problem{small, large, blend.Rows(small, large)}, nil
}

// billionths is a similarity from 0 to 1, to nine decimals. In this form the
// built-in engine holds the very numbers that the program reads as text, so the
// two break near-ties alike. Distinct float32 values above 1/64 stay distinct.
type billionths uint32

const billion = 1e9

func toBillionths(similarity float32) billionths {
	return billionths(float64(float64(similarity)*billion) + 0.5)
}

// value divides, rather than multiply by 1e-9, to round as parsing does.
func (b billionths) value() float64 { return float64(b) / billion }
