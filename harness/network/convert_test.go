package network

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestConversions(t *testing.T) {
	rows := []Hit{{0, 0, 0, 800}, {0, 1, 1e-10, 64}, {1, 1, 2, 31}}
	both, eOnly, bitsOnly := Hits{rows, true, true}, Hits{rows, true, false}, Hits{rows, false, true}
	for name, c := range map[string]struct {
		got  []Score
		want []float64
	}{
		"E-values as given, without 0": {both.EValues(), []float64{1e-180, 1e-10, 2}},
		"E-values from bit scores":     {bitsOnly.EValues(), []float64{1e-180, math.Pow(10, -180*0.08), math.Pow(10, -180*31.0/800)}},
		"bit scores as given":          {both.BitScores(), []float64{800, 64, 31}},
		"bit scores from E-values":     {eOnly.BitScores(), []float64{32 + 180*math.Log2(10), 32 + 10*math.Log2(10), 31}},
		"similarities from E-values":   {both.Similarities(), []float64{1, 10.0 / 101}},
		"similarities from bit scores": {bitsOnly.Similarities(), []float64{1, 0.08, 31.0 / 800}},
	} {
		var want []Score
		for i, value := range c.want {
			want = append(want, Score{rows[i].Query, rows[i].Subject, value})
		}
		if diff := cmp.Diff(want, c.got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
			t.Errorf("%s: (-want +got)\n%s", name, diff)
		}
	}
}

func TestReversedKeepsTheBestHitOfEachPair(t *testing.T) {
	got := Hits{Rows: []Hit{{0, 2, 1e-5, 0}, {1, 0, 1e-3, 0}, {0, 2, 1e-9, 0}}, HasEValue: true}.Reversed()
	if diff := cmp.Diff([]Hit{{0, 1, 1e-3, 0}, {2, 0, 1e-9, 0}}, got.Rows); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestGraphDropsLoopsAndRepeats(t *testing.T) {
	g := NewGraph(4, []Edge{{2, 0}, {1, 1}, {0, 2}, {0, 1}})
	if !cmp.Equal(g.Edges(), []Edge{{2, 0}, {0, 1}}) || !cmp.Equal(g.Neighbors(0), []int32{1, 2}) || g.Degree(3) != 0 || g.HasEdge(1, 2) || !g.HasEdge(0, 2) {
		t.Errorf("got %+v", g)
	}
}
