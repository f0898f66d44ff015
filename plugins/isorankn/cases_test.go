package isorankn

import (
	"testing"

	"github.com/nabench/nabench/plugins/internal/testkit"
)

// recorded returns the input of the real run in testdata.
func recorded(t *testing.T) testkit.Case {
	var c testkit.Case
	labels := []string{"A", "B", "C"}
	for j, label := range labels {
		b := testkit.Named(j, nil, testkit.Rows(t, "testdata/"+label+".tab")[1:])
		c.Networks = append(c.Networks, b)
		for i, a := range c.Networks {
			c.Sequences = append(c.Sequences, testkit.RecordedScores(t, a, b, "testdata/"+labels[i]+"-"+label+".evals"))
		}
	}
	return c
}
