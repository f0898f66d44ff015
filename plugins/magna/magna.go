// Package magna is MAGNA++, a genetic search for a one-to-one alignment of two
// networks that conserves both edges and node similarity.
package magna

import (
	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/genetic"
)

// Method describes MAGNA++ and its engines.
func Method() *aligner.Method {
	return &aligner.Method{
		Name:     "magna",
		Title:    "MAGNA++",
		Citation: "Vijayan, Saraph and Milenković, Bioinformatics, 2015",
		Kind:     aligner.Pairwise,
		OneToOne: true,
		Modes:    []aligner.Mode{aligner.Topology, aligner.TopologySequence},
		Params:   genetic.Params("S3", "EC", "ICS"),
		MapTheta: genetic.MapTheta,
		Native: &aligner.Engine{
			Version:   "2",
			Threading: aligner.Racy,
			Seeding:   aligner.ClockSeeded,
			Program:   &aligner.Program{Published: "nd.edu/~cone/MAGNA++, with a copy in wrappedAlgorithms/MAGNA++ of github.com/waynebhayes/SANA"},
			Estimate:  genetic.EstimateNative,
			Prepare:   prepareNative,
		},
		Builtin: genetic.Builtin(),
	}
}
