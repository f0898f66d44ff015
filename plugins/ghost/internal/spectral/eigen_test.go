package spectral

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/nabench/nabench/harness/network"
)

// duplicationGraph is connected, and has hubs and twins of both kinds, like a
// protein interaction network.
func duplicationGraph(seed uint64, nodes int) *network.Graph {
	random := rand.New(rand.NewPCG(seed, 1))
	edges := []network.Edge{{U: 0, V: 1}}
	for v := int32(2); int(v) < nodes; v++ {
		parent, kept, before := random.Int32N(v), []float64{0.2, 0.2, 0.5, 1}[random.IntN(4)], len(edges)
		for _, e := range edges {
			if (e.U == parent || e.V == parent) && random.Float64() < kept {
				edges = append(edges, network.Edge{U: e.U + e.V - parent, V: v})
			}
		}
		if len(edges) == before || random.IntN(4) == 0 {
			edges = append(edges, network.Edge{U: parent, V: v})
		}
	}
	return network.NewGraph(nodes, edges)
}

func wholeBall(g *network.Graph) ball { return ball{0, int32(g.NodeCount())} }

func wholeQuotient(g *network.Graph) *quotient {
	return newReducer(g, nodeKeys(g)).reduce(newWalker(g).within(wholeBall(g)))
}

// gonumEigenvalues are those of the normalised adjacency matrix on the nodes, rising.
func gonumEigenvalues(t testing.TB, g *network.Graph, nodes []int32) []float64 {
	degrees := make([]float64, len(nodes))
	for i, u := range nodes {
		for _, v := range nodes {
			if g.HasEdge(u, v) {
				degrees[i]++
			}
		}
	}
	matrix := mat.NewSymDense(len(nodes), nil)
	for i, u := range nodes {
		for j, v := range nodes[:i] {
			if g.HasEdge(u, v) {
				matrix.SetSym(i, j, 1/math.Sqrt(degrees[i]*degrees[j]))
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(matrix, false) {
		t.Fatal("gonum found no eigenvalues")
	}
	return eigen.Values(nil)
}

func TestEigenvaluesAgreeWithGonum(t *testing.T) {
	graphs := []*network.Graph{duplicationGraph(1, 400)}
	for nodes := 2; nodes < 60; nodes++ {
		var cycle []network.Edge // has a symmetric spectrum with repeats, but no twins
		for u := range int32(nodes) {
			cycle = append(cycle, network.Edge{U: u, V: (u + 1) % int32(nodes)})
		}
		graphs = append(graphs, duplicationGraph(uint64(nodes), nodes), network.NewGraph(nodes, cycle))
	}
	var solver eigenSolver
	var estimator estimator
	merged := map[bool]int{}
	for _, g := range graphs {
		q := wholeQuotient(g)
		got, zeros := slices.Clone(solver.eigenvalues(q)), 0
		for _, x := range got {
			if math.Abs(x) < 2e-5 {
				zeros++
			}
		}
		if bound := estimator.leafNullity(q); bound > zeros {
			t.Errorf("%d nodes: leaves promise %d zero eigenvalues of %d", g.NodeCount(), bound, zeros)
		}
		for _, c := range q.classes {
			for range c.size - 1 {
				merged[c.clique]++
				got = append(got, -math.Ceil(c.loop())/float64(c.degree))
			}
		}
		slices.Sort(got)
		want := gonumEigenvalues(t, g, newWalker(g).within(wholeBall(g)))
		if !slices.EqualFunc(got, want, func(x, y float64) bool { return math.Abs(x-y) < 2e-5 }) {
			t.Errorf("%d nodes: got %v, want %v", g.NodeCount(), got, want)
		}
	}
	if merged[true] == 0 || merged[false] == 0 {
		t.Errorf("twins merged, by whether they form a clique: %v", merged)
	}
}

func BenchmarkEigenvalues(b *testing.B) {
	g := duplicationGraph(1, 400)
	b.Run("own", func(b *testing.B) {
		var solver eigenSolver
		for b.Loop() {
			solver.eigenvalues(wholeQuotient(g))
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			gonumEigenvalues(b, g, newWalker(g).within(wholeBall(g)))
		}
	})
}
