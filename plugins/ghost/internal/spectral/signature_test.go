package spectral

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/network"
)

func ignoreProgress(_, _ int) {}

func distancesOf(t *testing.T, a, b *network.Graph, cores, exactLimit int) []float32 {
	t.Helper()
	var signatures [2]*Signatures
	for i, g := range []*network.Graph{a, b} {
		var err error
		if signatures[i], err = newSignatures(t.Context(), g, 3, cores, exactLimit, ignoreProgress); err != nil {
			t.Fatal(err)
		}
	}
	distances, err := Distances(t.Context(), signatures[0], signatures[1], cores, ignoreProgress)
	if err != nil {
		t.Fatal(err)
	}
	return distances
}

// plainDensities follows the definition, with no shortcut, for radii 1 to 3.
func plainDensities(t *testing.T, g *network.Graph, centre int32) (densities [3]density) {
	nodes := []int32{centre}
	for level := range densities {
		for _, u := range nodes {
			nodes = append(nodes, g.Neighbors(u)...)
		}
		nodes = slices.Compact(slices.Sorted(slices.Values(nodes)))
		d, total := &densities[level], 0.0
		eigenvalues := gonumEigenvalues(t, g, nodes)
		for bin := range d {
			d[bin] = 1e-30
			for _, x := range eigenvalues {
				z := (float64(bin)/100 - (1 - x)) / 0.005
				d[bin] += math.Exp(-z * z / 2)
			}
			total += d[bin]
		}
		for bin := range d {
			d[bin] /= total
		}
	}
	return densities
}

func TestDistancesFollowTheDefinition(t *testing.T) {
	a, b := duplicationGraph(1, blockRows+5), duplicationGraph(2, 45)
	distances := distancesOf(t, a, b, 2, exactLimit)
	var ofB [][3]density
	for v := range int32(b.NodeCount()) {
		ofB = append(ofB, plainDensities(t, b, v))
	}
	for u := range a.NodeCount() {
		ofU := plainDensities(t, a, int32(u))
		for v, ofV := range ofB {
			want := 0.0
			for level := range 3 {
				divergence := 0.0
				for bin, p := range ofU[level] {
					q := ofV[level][bin]
					divergence += (p*math.Log(2*p/(p+q)) + q*math.Log(2*q/(p+q))) / 2
				}
				want += math.Sqrt(max(divergence, 0)) / 3
			}
			if got := distances[u*len(ofB)+v]; !(math.Abs(float64(got)-want) < 3e-4) {
				t.Fatalf("nodes %d and %d: %v, want %v", u, v, got, want)
			}
		}
	}
}

func TestIsolatedNodesAreTreatedAsByTheProgram(t *testing.T) {
	a := network.NewGraph(3, []network.Edge{{U: 0, V: 1}})
	b := network.NewGraph(4, []network.Edge{{U: 0, V: 1}, {U: 1, V: 2}})
	printed := []float32{
		0.309661, 0.464491, 0.309661, 0.195984,
		0.309661, 0.464491, 0.309661, 0.195984,
		0.396021, 0.496039, 0.396021, 0,
	}
	if got := distancesOf(t, a, b, 1, exactLimit); !near(got, printed, 3e-4) {
		t.Errorf("got %v, want %v", got, printed)
	}
}

func TestEstimateIsNearTheExactSpectrum(t *testing.T) {
	for seed := range uint64(3) {
		g := duplicationGraph(seed, 1000)
		w := &worker{walker: newWalker(g), reducer: newReducer(g, nodeKeys(g)), exactLimit: exactLimit}
		estimate := w.spectrum(wholeBall(g))
		w.exactLimit = g.NodeCount()
		var distance [blockRows]float32
		rootDivergences(&estimate, []spectrum{w.spectrum(wholeBall(g))}, &distance)
		if w.estimated != 1 || !(distance[0] < 0.1) {
			t.Errorf("seed %d: %d estimates, at distance %v", seed, w.estimated, distance[0])
		}
		// The probes leave out the largest eigenvalue, 1. The noise is about five standard errors.
		rest := slices.Sorted(slices.Values(w.solver.diagonal))[:len(w.solver.diagonal)-1]
		noise := 5 * math.Sqrt(2*float64(len(rest))/probes)
		for k, moment := range w.estimator.moments {
			want := 0.0
			for _, x := range rest {
				want += math.Cos(float64(k) * math.Acos(max(x, -1)))
			}
			if !(math.Abs(moment-want) < noise) {
				t.Errorf("seed %d: moment %d is %v, want %v", seed, k, moment, want)
			}
		}
	}
}

func TestEstimatesIgnoreCoresAndMostlyNumbering(t *testing.T) {
	const nodes, lowLimit = 150, 20
	g := duplicationGraph(3, nodes)
	number := rand.New(rand.NewPCG(1, 1)).Perm(nodes)
	var edges []network.Edge
	for _, e := range g.Edges() {
		edges = append(edges, network.Edge{U: int32(number[e.U]), V: int32(number[e.V])})
	}
	renumbered := network.NewGraph(nodes, edges)
	distances := distancesOf(t, g, renumbered, 1, lowLimit)
	if !slices.Equal(distances, distancesOf(t, g, renumbered, 4, lowLimit)) {
		t.Error("4 cores gave other distances")
	}
	same := 0
	for u, v := range number {
		if distances[u*nodes+v] < 1e-3 {
			same++
		}
	}
	if same < nodes*9/10 {
		t.Errorf("%d of %d nodes kept their signature", same, nodes)
	}
}
