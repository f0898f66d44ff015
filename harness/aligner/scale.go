package aligner

import (
	"slices"

	"github.com/nabench/nabench/harness/network"
)

// A Scale is the form in which a method reads sequence hits.
type Scale string

// The scales, each named after the method of [network.Hits] that yields it.
const (
	EValues      Scale = "evalue"     // lower is better
	BitScores    Scale = "bitscore"   // higher is better
	Similarities Scale = "similarity" // higher is better, up to 1
)

const scaleKey = "sequence_scale"

// ScaleParam declares the parameter sequence_scale, which [Job.Scores] obeys.
// The scale can decide a method's accuracy, so runs record it and reports show
// it. Its default is the scale that the method's authors recommend; the others
// must have the same direction.
func ScaleParam(recommended Scale, others ...Scale) Param {
	choices := []string{string(recommended)}
	for _, scale := range others {
		choices = append(choices, string(scale))
	}
	return Param{Key: scaleKey, Type: Text, Default: choices[0], Choices: choices, Help: "form in which sequence hits are read"}
}

// Scale returns the value of the method's [ScaleParam], or Similarities if it
// declares none.
func (j *Job) Scale() Scale {
	if i := slices.IndexFunc(j.Params, func(v Value) bool { return v.Key == scaleKey }); i >= 0 {
		return Scale(j.Params[i].Text)
	}
	return Similarities
}

// Scores returns [Job.Hits] on the job's scale, sorted by pair. If the column
// that the scale is made from was not supplied, the run's record says so.
func (j *Job) Scores(a, b Network) []network.Score {
	hits, scale := j.Hits(a, b), j.Scale()
	switch {
	case len(hits.Rows) == 0:
	case scale == BitScores && !hits.HasBitScore:
		j.Note("sequence", "bit scores were estimated from E-values")
	case scale != BitScores && !hits.HasEValue:
		j.Note("sequence", "there are no E-values, so each score counts as its share of the largest")
	}
	switch scale {
	case EValues:
		return hits.EValues()
	case BitScores:
		return hits.BitScores()
	}
	return hits.Similarities()
}
