// Package convexalign is ConvexAlign, a one-to-one multiple aligner. It matches
// every pair of networks by a relaxed quadratic assignment, and then pulls the
// matchings towards agreement with each other.
package convexalign

import (
	"fmt"

	"github.com/nabench/nabench/harness/aligner"
)

const (
	// nominalTheta is the θ that the benchmark paper ascribes to the method.
	nominalTheta = 0.343
	// studyTheta is what a study asks of every method unless told otherwise.
	studyTheta = 0.5
)

var sequenceScale = aligner.ScaleParam(aligner.BitScores, aligner.Similarities)

// Method describes ConvexAlign and its engines.
func Method() *aligner.Method {
	return &aligner.Method{
		Name:     "convexalign",
		Title:    "ConvexAlign",
		Citation: "Hashemifar, Huang and Xu, Journal of Computational Biology 23(11):903-911, 2016",
		Kind:     aligner.Multiple,
		OneToOne: true,
		Modes:    []aligner.Mode{aligner.Topology, aligner.TopologySequence},
		Params: []aligner.Param{
			{Key: "lambda_edge", Type: aligner.Float, Default: "3", Max: 100, Help: "weight of conserved edges"},
			{Key: "numOuterIterations", Type: aligner.Int, Default: "4", Min: 1, Help: "consistency rounds, for three or more networks"},
			{Key: "flag_fast", Type: aligner.Int, Default: "1", Min: 1, Max: 1, Help: "the fast solver; only 1, since the program runs it whatever the value"},
			{Key: "mu", Type: aligner.Float, Default: "150", Max: 2000, Help: "coupling of the row and column relaxations"},
			{Key: "min_val", Type: aligner.Float, Default: "0.5", Min: 0.01, Max: 1, Help: "least agreement with which a node joins a cluster"},
			{Key: "lambda_mul", Type: aligner.Float, Default: "0.5", Max: 100, Help: "weight of agreement with the other networks' matchings"},
			sequenceScale,
		},
		MapTheta: mapTheta,
		Native: &aligner.Engine{
			Version: "1",
			// Only the linear algebra library has threads, but its rounding
			// can depend on their number, and rounding decides ties.
			Threading: aligner.Racy,
			Seeding:   aligner.Repeatable,
			Program:   &aligner.Program{Published: "https://github.com/vvjn/ConvexAlign, folder Code; it needs GNU Octave or MATLAB", Locate: locate},
			Estimate:  estimateNative,
			Prepare:   prepareNative,
		},
		Builtin: &aligner.Engine{
			Version:   "2",
			Threading: aligner.Parallel,
			Seeding:   aligner.Repeatable,
			Estimate:  estimateBuiltin,
			Prepare:   prepareBuiltin,
		},
	}
}

func mapTheta(mode aligner.Mode, theta float64) (aligner.Mapping, error) {
	switch {
	case mode == aligner.Topology:
		return aligner.Mapping{Theta: 1}, nil
	case theta == studyTheta || theta == nominalTheta:
		return aligner.Mapping{Theta: nominalTheta}, nil
	}
	return aligner.Mapping{}, fmt.Errorf("θ is %g, but the program has no parameter for θ and fixes it at a nominal %g; leave θ at %g, or leave this method out", theta, nominalTheta, studyTheta)
}
