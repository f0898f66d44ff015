// Package multimagna is multiMAGNA++, a genetic search for a one-to-one
// alignment of two or more networks.
package multimagna

import (
	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/genetic"
)

// Method describes multiMAGNA++ and its engines.
func Method() *aligner.Method {
	return &aligner.Method{
		Name:     "multimagna",
		Title:    "multiMAGNA++",
		Citation: "Vijayan and Milenković, Multiple network alignment via multiMAGNA++, IEEE/ACM TCBB, 2018",
		Kind:     aligner.Multiple,
		OneToOne: true,
		Modes:    []aligner.Mode{aligner.Topology, aligner.TopologySequence},
		// The program accepts EC and S3 too, but hangs on them.
		Params:   genetic.Params("CIQ"),
		MapTheta: genetic.MapTheta,
		Native: &aligner.Engine{
			Version:   "2",
			Threading: aligner.Racy,
			Seeding:   aligner.ClockSeeded,
			Program:   &aligner.Program{Published: "nd.edu/~cone/multiMAGNA++, with a copy in github.com/locusxt/multi-magna (its first commit only; later ones alter the algorithm)"},
			Estimate:  genetic.EstimateNative,
			Prepare:   prepareNative,
		},
		Builtin: genetic.Builtin(),
	}
}
