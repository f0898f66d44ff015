package similarity

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/graphlet"
	"github.com/nabench/nabench/harness/network"
)

// threeNetworks has hits between its first two networks only. Their sequence
// similarities are those of sequenceSimilarity.
func threeNetworks() *aligner.Job {
	random := rand.New(rand.NewPCG(4, 1))
	job := &aligner.Job{Cores: 2}
	for position, nodes := range []int32{40, 25, 6} {
		edges := make([]network.Edge, 2*nodes)
		for i := range edges {
			edges[i] = network.Edge{U: random.Int32N(nodes), V: random.Int32N(nodes)}
		}
		job.Networks = append(job.Networks, aligner.NewNetwork(position, network.NewGraph(int(nodes), edges)))
	}
	job.Sequences = []aligner.Sequence{{Query: 0, Subject: 1, Hits: network.Hits{HasEValue: true, Rows: []network.Hit{
		{Query: 0, Subject: 3, EValue: 1e-40}, {Query: 0, Subject: 24, EValue: 1e-10},
		{Query: 7, Subject: 7, EValue: 5}, {Query: 39, Subject: 0, EValue: 1e-20},
	}}}}
	return job
}

func sequenceSimilarity(x, y network.Node) float64 {
	if x.Network > y.Network {
		x, y = y, x
	}
	if x.Network != 0 || y.Network != 1 {
		return 0
	}
	return map[[2]int32]float64{{0, 3}: 1, {0, 24}: 0.25, {39, 0}: 0.5}[[2]int32{x.Index, y.Index}]
}

func TestRowsBlendEveryPairOfNetworksInBothOrders(t *testing.T) {
	job := threeNetworks()
	var vectors [][]graphlet.Vector
	for _, n := range job.Networks {
		counted, err := graphlet.Count(t.Context(), n.Graph, 1)
		if err != nil {
			t.Fatal(err)
		}
		vectors = append(vectors, counted)
	}
	for _, topology := range []float64{0, 0.3, 1} {
		blend, err := New(t.Context(), job, topology)
		if err != nil {
			t.Fatal(err)
		}
		var rows sync.WaitGroup
		for _, a := range job.Networks {
			for _, b := range job.Networks {
				fill := blend.Rows(a, b)
				for u := range int32(a.NodeCount()) {
					rows.Go(func() {
						row := slices.Repeat([]float32{9}, b.NodeCount())
						fill(u, row)
						for v, got := range row {
							want := topology*byDefinition(vectors[a.Position][u], vectors[b.Position][v]) +
								(1-topology)*sequenceSimilarity(a.Node(u), b.Node(int32(v)))
							if math.Abs(float64(got)-want) > tolerance {
								t.Errorf("topology %g, %s with %s: got %g, want %g", topology, a.Names[u], b.Names[v], got, want)
							}
						}
					})
				}
			}
		}
		rows.Wait()
	}
}

func TestOrbitsAreCountedOnlyWhenTheyHaveWeight(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ended, threeNetworks(), 0.5); !errors.Is(err, context.Canceled) {
		t.Errorf("at 0.5: got error %v from an ended context", err)
	}
	if _, err := New(ended, threeNetworks(), 0); err != nil {
		t.Errorf("at 0: %v", err)
	}
}

func TestWeightOutsideItsRangeIsRefused(t *testing.T) {
	for _, topology := range []float64{-0.1, 1.1, math.NaN()} {
		if _, err := New(t.Context(), threeNetworks(), topology); err == nil {
			t.Errorf("%g was accepted", topology)
		}
	}
}
