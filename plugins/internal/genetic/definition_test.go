package genetic

import (
	"math"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
)

// Rows is the type of similarity.Blend.Rows.
type Rows = func(a, b aligner.Network) native.RowFunc

// ScoresByDefinition scores groups slowly, sharing no code with the engine.
func ScoresByDefinition(job *aligner.Job, rows Rows, groups []network.Group) Scores {
	groupOf := map[network.Node]int{}
	var similarity float64
	for at, group := range groups {
		for i, x := range group {
			groupOf[x] = at
			for _, y := range group[:i] {
				row := make([]float32, job.Networks[x.Network].NodeCount())
				rows(job.Networks[y.Network], job.Networks[x.Network])(y.Index, row)
				similarity += float64(row[x.Index]) / float64(len(group)*(len(group)-1)/2)
			}
		}
	}
	links := map[[2]int]float64{}
	alignedEdges := make([]float64, len(job.Networks))
	for _, n := range job.Networks {
		for _, e := range n.Edges() {
			a, hasU := groupOf[n.Node(e.U)]
			if b, hasV := groupOf[n.Node(e.V)]; hasU && hasV {
				links[[2]int{min(a, b), max(a, b)}]++
				alignedEdges[n.Position]++
			}
		}
	}
	var conserved, weighted, all float64
	for pair, r := range links {
		if all += r; r >= 2 {
			conserved++
			weighted += r * r / float64(min(len(groups[pair[0]]), len(groups[pair[1]])))
		}
	}
	ordered := native.FewestNodesFirst(job.Networks)
	smallest, largest := ordered[0], ordered[len(ordered)-1]
	s := Scores{Node: similarity / float64(smallest.NodeCount())}
	switch job.Params.Text("m") {
	case "S3":
		s.Edge = conserved / float64(len(links))
	case "EC":
		s.Edge = conserved / float64(smallest.EdgeCount())
	case "ICS":
		if conserved > 0 {
			s.Edge = conserved / alignedEdges[largest.Position]
		}
	case "CIQ":
		s.Edge, s.Node = weighted/all, similarity/float64(largest.NodeCount())
	}
	s.Total = job.Params.Float("a")*s.Edge + (1-job.Params.Float("a"))*s.Node
	return s
}

// CheckScores allows the edge score the first error, and the others the second.
func CheckScores(t testing.TB, got, want Scores, edgeError, nodeError float64) {
	t.Helper()
	if !(math.Abs(got.Edge-want.Edge) <= edgeError && math.Abs(got.Node-want.Node) <= nodeError && math.Abs(got.Total-want.Total) <= nodeError) {
		t.Fatalf("scores are %+v, but by definition %+v", got, want)
	}
}
