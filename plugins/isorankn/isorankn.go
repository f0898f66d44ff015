// Package isorankn is IsoRankN, a many-to-many multiple aligner. It spreads
// sequence scores over every pair of networks and clusters each node with its
// best partners.
package isorankn

import (
	"fmt"

	"github.com/nabench/nabench/harness/aligner"
)

// Method describes IsoRankN and its engines.
func Method() *aligner.Method {
	return &aligner.Method{
		Name:     "isorankn",
		Title:    "IsoRankN",
		Citation: "Liao, Lu, Baym, Singh and Berger, Bioinformatics 25(12):i253, 2009",
		Kind:     aligner.Multiple,
		Modes:    []aligner.Mode{aligner.Topology, aligner.TopologySequence},
		Params: []aligner.Param{
			{Key: "K", Type: aligner.Int, Default: "30", Min: 3, Max: 99, Help: "rounds of propagation"},
			{Key: "thresh", Type: aligner.Float, Default: "1e-4", Max: 1, Help: "convergence threshold, which the program accepts and ignores"},
			{Key: "maxveclen", Type: aligner.Int, Default: "5000000", Min: 1, Max: 1<<31 - 1, Help: "scores kept for each pair of networks"},
			{Key: "alpha", Type: aligner.Float, Max: 1, Help: "weight of topology against sequence: θ"},
		},
		MapTheta: func(_ aligner.Mode, theta float64) (aligner.Mapping, error) {
			return aligner.Mapping{Theta: theta, Values: []aligner.Value{aligner.Number("alpha", theta)}}, nil
		},
		Native: &aligner.Engine{
			Version:   "1",
			Threading: aligner.Racy,
			Seeding:   aligner.Repeatable,
			Program:   &aligner.Program{Published: "https://github.com/rs239/isorank, folder IsoRankN-2018/src"},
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

// startsFromHits reports whether sequence scores are the starting point. Those
// shape the result even at alpha 1, which promises topology alone, so there
// every pair of nodes starts equal.
func startsFromHits(mode aligner.Mode, params aligner.Params) bool {
	return mode == aligner.TopologySequence && params.Float("alpha") < 1
}

func usesSequence(job *aligner.Job) bool { return startsFromHits(job.Mode, job.Params) }

// checkInput refuses jobs for which the method defines no scores.
func checkInput(job *aligner.Job) error {
	for i, a := range job.Networks {
		if a.EdgeCount() == 0 {
			return fmt.Errorf("network %d has no edges for IsoRankN to spread scores along; leave it out", i+1)
		}
		for j, b := range job.Networks[:i] {
			if usesSequence(job) && len(job.Hits(b, a).BitScores()) == 0 {
				return fmt.Errorf("networks %d and %d share no sequence hit, and IsoRankN needs one for every pair of networks; supply hits or use mode T", j+1, i+1)
			}
		}
	}
	return nil
}
