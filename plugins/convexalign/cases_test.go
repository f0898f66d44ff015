package convexalign

import (
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// recorded returns the input of the real run in testdata, with the networks
// named by labels in that order.
func recorded(t *testing.T, labels ...string) testkit.Case {
	var c testkit.Case
	for j, label := range labels {
		b := testkit.Named(j, nil, testkit.Rows(t, "testdata/"+label+".net"))
		for i, a := range c.Networks {
			if labels[i] < label {
				c.Sequences = append(c.Sequences, testkit.RecordedScores(t, a, b, "testdata/"+labels[i]+"-"+label+".sim"))
			} else {
				reversed := testkit.RecordedScores(t, b, a, "testdata/"+label+"-"+labels[i]+".sim").Hits.Reversed()
				c.Sequences = append(c.Sequences, aligner.Sequence{Query: a.Position, Subject: b.Position, Hits: reversed})
			}
		}
		c.Networks = append(c.Networks, b)
	}
	return c
}
