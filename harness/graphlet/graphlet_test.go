package graphlet

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/nabench/nabench/harness/network"
)

type counter func(context.Context, *network.Graph, int) ([]Vector, error)

// randomGraph joins each pair with the given probability, and each of the first
// hubs nodes to nearly all others.
func randomGraph(random *rand.Rand, nodes, hubs int, density float64) *network.Graph {
	var edges []network.Edge
	for u := range int32(nodes) {
		for v := range u {
			if random.Float64() < density || int(v) < hubs && random.Float64() < 0.9 {
				edges = append(edges, network.Edge{U: u, V: v})
			}
		}
	}
	return network.NewGraph(nodes, edges)
}

func complete(nodes int) *network.Graph {
	return randomGraph(rand.New(rand.NewPCG(0, 0)), nodes, 0, 1)
}

func star(leaves int) *network.Graph {
	edges := make([]network.Edge, leaves)
	for i := range edges {
		edges[i].V = int32(i + 1)
	}
	return network.NewGraph(leaves+1, edges)
}

func choose(n, k int) uint64 { return new(big.Int).Binomial(int64(n), int64(k)).Uint64() }

func requireCounts(t *testing.T, name string, count counter, g *network.Graph, cores int, want []Vector) {
	t.Helper()
	got, err := count(t.Context(), g, cores)
	if err != nil || len(got) != len(want) {
		t.Fatalf("%s: %d vectors for %d nodes, error %v", name, len(got), len(want), err)
	}
	for u := range want {
		for orbit, n := range want[u] {
			if got[u][orbit] != n {
				t.Fatalf("%s: node %d, orbit %d: got %d, want %d", name, u, orbit, got[u][orbit], n)
			}
		}
	}
}

func TestCountsMatchEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for nodes := range 25 {
		for tenths := range 11 {
			hubs, cores := random.IntN(3), 1+random.IntN(4)
			g := randomGraph(random, nodes, hubs, float64(tenths)/10)
			name := fmt.Sprintf("%d nodes, %d hubs, density %d/10", nodes, hubs, tenths)
			requireCounts(t, name, Count, g, cores, enumerate(g, 5))
			requireCounts(t, name, CountSmall, g, cores, enumerate(g, 4))
		}
	}
}

func TestLargerGraphsMatchEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for name, g := range map[string]*network.Graph{
		"clique rows of two words": randomGraph(random, 76, 0, 0.93),
		"sparse around hubs":       randomGraph(random, 100, 1, 0.02),
		"nodes taken in batches":   randomGraph(random, 700, 0, 0.008),
	} {
		requireCounts(t, name, Count, g, 3, enumerate(g, 5))
		requireCounts(t, name, CountSmall, g, 3, enumerate(g, 4))
	}
}

func TestCompleteGraph(t *testing.T) {
	const n = 131
	want := make([]Vector, n)
	for u := range want {
		want[u] = Vector{0: n - 1, 3: choose(n-1, 2), 14: choose(n-1, 3), 72: choose(n-1, 4)}
	}
	requireCounts(t, "complete", Count, complete(n), 2, want)
}

// The largest star has the largest tally that any accepted graph can have.
// Its pair pass takes billions of steps, so the centre's tallies are written
// out, after checking them on a small star.
func TestLargestDegreeDoesNotOverflow(t *testing.T) {
	centre := func(d uint64) Vector {
		return Vector{
			0: d, 1: d, 2: d * d, 4: d * d, 5: d * d, 6: d, 7: d * d * d, 8: d * d,
			15: d * d, 16: d * d * d, 17: d * d, 18: d * d * d, 19: d * d, 20: d * d, 21: d * d * d, 22: d, 23: d * d * d * d,
			35: d * d, 36: d * d * d, 37: d * d, 38: d * d * d, 49: d * d, 50: d * d * d,
		}
	}
	tallied, err := tallyOrbits(crew{t.Context(), 1}, star(7), allOrbits)
	if err != nil || tallied[0] != centre(7) {
		t.Fatalf("tallies of a small star: %v, error %v; want %v", tallied[0], err, centre(7))
	}
	got := centre(maxDegree)
	induce(inductionEquations(), &got)
	if want := (Vector{0: maxDegree, 2: choose(maxDegree, 2), 7: choose(maxDegree, 3), 23: choose(maxDegree, 4)}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	for want, g := range map[string]*network.Graph{
		"a node has 65536 neighbours": star(maxDegree + 1),
		"too dense":                   complete(800),
	} {
		if _, err := Count(t.Context(), g, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

// countdown is a context that ends after a number of looks at it.
type countdown struct {
	context.Context
	left *atomic.Int64
}

func (c countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationAtAnyPointGivesNoCounts(t *testing.T) {
	g := randomGraph(rand.New(rand.NewPCG(3, 1)), 12, 1, 0.5)
	for _, count := range []counter{Count, CountSmall} {
		ctx := countdown{t.Context(), new(atomic.Int64)}
		ctx.left.Store(1 << 30)
		if _, err := count(ctx, g, 1); err != nil {
			t.Fatal(err)
		}
		for looks := range 1<<30 - ctx.left.Load() {
			ctx.left.Store(looks)
			if vectors, err := count(ctx, g, 1); vectors != nil || !errors.Is(err, context.Canceled) {
				t.Fatalf("ended after %d looks: %d vectors, error %v", looks, len(vectors), err)
			}
		}
	}
}
