// Package genetic is what MAGNA++ and multiMAGNA++ share: their parameters and
// θ mapping, the care that both native programs need, and the genetic search.
package genetic

import (
	"fmt"
	"math"
	"strconv"

	"github.com/nabench/nabench/harness/aligner"
)

const paperPopulation = 15000

// paperGenerations tells the methods apart by their measure.
func paperGenerations(measure string) int {
	if measure == "CIQ" {
		return 100000
	}
	return 10000
}

// Params declares the parameters, under the programs' own option letters. The
// first of the edge measures is the paper's. Both methods get the same quick
// budget, so that it favours neither.
func Params(measures ...string) []aligner.Param {
	return []aligner.Param{
		{Key: "a", Type: aligner.Float, Max: 1, Help: "weight of edge conservation against node similarity"},
		{Key: "beta", Type: aligner.Float, Max: 1, Help: "weight of GDV against sequence in node similarity"},
		{Key: "m", Type: aligner.Text, Default: measures[0], Choices: measures, Help: "measure of edge conservation"},
		// The programs hang on a population of one and count in 32 bits.
		{Key: "p", Type: aligner.Int, Default: strconv.Itoa(paperPopulation), Quick: "5000", Min: 2, Max: 1e7, Help: "population size"},
		{Key: "n", Type: aligner.Int, Default: strconv.Itoa(paperGenerations(measures[0])), Quick: "1000", Min: 1, Max: 1e9, Help: "number of generations"},
		{Key: "e", Type: aligner.Float, Default: "0.5", Max: 1, Help: "share of the population that survives a generation"},
		aligner.ScaleParam(aligner.Similarities, aligner.BitScores),
	}
}

// noteShortfall marks a search that may have ended below the method's answer.
// A smaller population settles too, but on a worse alignment.
func noteShortfall(job *aligner.Job, settled bool) {
	p, n, paperN := job.Params.Int("p"), job.Params.Int("n"), paperGenerations(job.Params.Text("m"))
	switch {
	case p < paperPopulation:
		job.CutShort(fmt.Sprintf("had a population of %d, not the paper's %d", p, paperPopulation))
	case n < paperN && !settled:
		job.CutShort(fmt.Sprintf("stopped at generation %d of the paper's %d", n, paperN))
	}
}

// MapTheta gives topology the share θ of the objective
// a·edge + (1−a)(beta·GDV + (1−beta)·sequence), half to edges and half to GDV.
// It rounds beta to two decimals, as the paper does with its 0.33.
func MapTheta(_ aligner.Mode, theta float64) (aligner.Mapping, error) {
	return aligner.Mapping{Theta: theta, Values: []aligner.Value{
		aligner.Number("a", theta/2),
		aligner.Number("beta", math.Round(100*theta/(2-theta))/100),
	}}, nil
}

// RequireEdges refuses a network without edges. The measures of edge
// conservation can be 0/0 there, on which the native programs never return.
func RequireEdges(job *aligner.Job) error {
	for _, n := range job.Networks {
		if n.EdgeCount() == 0 {
			return fmt.Errorf("network %d of %d has no edges, so edge conservation is undefined; leave that network out", n.Position+1, len(job.Networks))
		}
	}
	return nil
}
