// Package beams is BEAMS, which aligns several networks many-to-many: it
// extracts backbones, cliques of sequence similarity with at most one node of
// each network, and then merges them.
package beams

import "github.com/nabench/nabench/harness/aligner"

// Method returns BEAMS. It has no T mode, because its clusters are cliques of
// sequence similarity whatever the weight of topology.
func Method() *aligner.Method {
	return &aligner.Method{
		Name:     "beams",
		Title:    "BEAMS",
		Citation: "Alkan and Erten, Bioinformatics 30(4):531–539, 2014",
		Kind:     aligner.Multiple,
		Modes:    []aligner.Mode{aligner.TopologySequence},
		Params: []aligner.Param{
			{Key: "alpha", Type: aligner.Float, Max: 1, Help: "weight of topology against sequence: θ"},
			{Key: "beta", Type: aligner.Float, Default: "0.4", Max: 1, Help: "share of its nodes' best scores that a hit needs to be kept"},
			aligner.ScaleParam(aligner.BitScores, aligner.Similarities),
		},
		MapTheta: func(_ aligner.Mode, theta float64) (aligner.Mapping, error) {
			return aligner.Mapping{Theta: theta, Values: []aligner.Value{aligner.Number("alpha", theta)}}, nil
		},
		Native:  nativeEngine(),
		Builtin: builtinEngine(),
	}
}
