// Package isorankn is IsoRankN, a many-to-many multiple aligner. It spreads
// sequence scores over every pair of networks and clusters each node with its
// best partners.
package isorankn

import (
	"fmt"
	"math"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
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
			aligner.ScaleParam(aligner.BitScores, aligner.Similarities),
		},
		MapTheta: func(_ aligner.Mode, theta float64) (aligner.Mapping, error) {
			return aligner.Mapping{Theta: theta, Values: []aligner.Value{aligner.Number("alpha", theta)}}, nil
		},
		Native: &aligner.Engine{
			Version:   "2",
			Threading: aligner.Racy,
			Seeding:   aligner.Repeatable,
			Program:   &aligner.Program{Published: "https://github.com/rs239/isorank, folder IsoRankN-2018/src"},
			Estimate:  estimateNative,
			Prepare:   prepareNative,
		},
		Builtin: &aligner.Engine{
			Version:   "3",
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

// A scoreFunc returns the sequence scores of two networks.
type scoreFunc func(a, b aligner.Network) []network.Score

// scaledScores gives the job's scores in a unit that the method can take. It
// counts a node's best score as at least 1, and the program works in single
// precision; otherwise the unit cancels out.
func scaledScores(job *aligner.Job) scoreFunc {
	const ceiling = 1e12
	least, largest := math.Inf(1), 0.0
	for _, s := range job.Sequences {
		for _, score := range job.Scores(job.Networks[s.Query], job.Networks[s.Subject]) {
			least, largest = min(least, score.Value), max(largest, score.Value)
		}
	}
	if least >= 1 && largest <= ceiling {
		return job.Scores
	}
	return func(a, b aligner.Network) []network.Score {
		scores := job.Scores(a, b)
		for i, s := range scores {
			scores[i].Value = s.Value / largest * ceiling
		}
		return scores
	}
}

// checkInput refuses jobs for which the method defines no scores.
func checkInput(job *aligner.Job) error {
	for i, a := range job.Networks {
		if a.EdgeCount() == 0 {
			return fmt.Errorf("network %d has no edges for IsoRankN to spread scores along; leave it out", i+1)
		}
		for j, b := range job.Networks[:i] {
			if usesSequence(job) && len(job.Scores(b, a)) == 0 {
				return fmt.Errorf("networks %d and %d share no sequence hit, and IsoRankN needs one for every pair of networks; supply hits or use mode T", j+1, i+1)
			}
		}
	}
	return nil
}
