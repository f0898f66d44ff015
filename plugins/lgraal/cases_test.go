package lgraal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// recordedWeights is the W, in units of 10⁻⁴, that the program reaches on the
// recorded networks.
var recordedWeights = map[aligner.Mode]int64{aligner.Topology: 489170, aligner.TopologySequence: 289664}

// recorded returns the networks and scores of the runs in testdata.
func recorded(t testing.TB, largerFirst bool) testkit.Case {
	first := 0
	if largerFirst {
		first = 1
	}
	a, b := testkit.NamedLEDA(t, first, "testdata/A.gw"), testkit.NamedLEDA(t, 1-first, "testdata/B.gw")
	hits := network.Hits{HasBitScore: true}
	for _, row := range testkit.Rows(t, "testdata/AB.bitscores") {
		hits.Rows = append(hits.Rows, network.Hit{
			Query: int32(slices.Index(a.Names, row[0])), Subject: int32(slices.Index(b.Names, row[1])), BitScore: testkit.Number(t, row[2]),
		})
	}
	if largerFirst {
		a, b, hits = b, a, hits.Reversed()
	}
	return testkit.Case{Networks: []aligner.Network{a, b}, Sequences: []aligner.Sequence{{Query: 0, Subject: 1, Hits: hits}}}
}

func pair(a, b *network.Graph) testkit.Case {
	return testkit.Case{Networks: []aligner.Network{aligner.NewNetwork(0, a), aligner.NewNetwork(1, b)}}
}

func star(nodes int32) *network.Graph {
	var edges []network.Edge
	for v := range nodes {
		edges = append(edges, network.Edge{V: v})
	}
	return network.NewGraph(int(nodes), edges)
}

func clique(nodes int32) *network.Graph {
	var edges []network.Edge
	for v := range nodes {
		for u := range v {
			edges = append(edges, network.Edge{U: u, V: v})
		}
	}
	return network.NewGraph(int(nodes), edges)
}

// weightOf computes W, in units of 10⁻⁴, from its definition. It fails the
// test unless the groups are one-to-one pairs.
func weightOf(t testing.TB, job *aligner.Job, groups []network.Group) (weight int64) {
	t.Helper()
	in, err := newInput(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	image, taken := map[int32]int32{}, map[network.Node]bool{}
	for _, g := range groups {
		if len(g) != 2 || g[0].Network != in.query.Position || g[1].Network != in.target.Position || taken[g[0]] || taken[g[1]] {
			t.Fatalf("group %v is not a new pair of a query and a target node", g)
		}
		image[g[0].Index], taken[g[0]], taken[g[1]] = g[1].Index, true, true
	}
	a, largest := job.Params.Float("a"), 0.0
	for _, s := range in.scores {
		largest = max(largest, s.Value)
	}
	for _, s := range in.scores {
		if k, aligned := image[s.U]; aligned && k == s.V {
			weight += 2 * int64(math.Ceil(a*s.Value/largest*1e4))
		}
	}
	for i, k := range image {
		sum := 0.0
		for orbit := range orbits {
			x, y := in.queryCounts[i][orbit], in.targetCounts[k][orbit]
			sum += float64(min(x, y)+1) / float64(max(x, y)+1)
		}
		for _, j := range in.query.Neighbors(i) {
			if l, aligned := image[j]; aligned && in.target.HasEdge(k, l) {
				weight += int64(math.Ceil((1 - a) * sum / orbits * 1e4))
			}
		}
	}
	return weight
}

// randomPair returns two networks with each edge and each hit present at the
// given chance.
func randomPair(random *rand.Rand, sizeA, sizeB int, edgeChance, hitChance float64) testkit.Case {
	graph := func(size int) *network.Graph {
		edges := slices.DeleteFunc(slices.Clone(clique(int32(size)).Edges()), func(network.Edge) bool { return random.Float64() >= edgeChance })
		return network.NewGraph(size, edges)
	}
	c, hits := pair(graph(sizeA), graph(sizeB)), network.Hits{HasBitScore: true}
	for at := range sizeA * sizeB {
		if random.Float64() < hitChance {
			hits.Rows = append(hits.Rows, network.Hit{Query: int32(at / sizeB), Subject: int32(at % sizeB), BitScore: 20 + 500*random.Float64()})
		}
	}
	c.Sequences = []aligner.Sequence{{Query: 0, Subject: 1, Hits: hits}}
	return c
}

func problemOf(t testing.TB, job *aligner.Job) *problem {
	t.Helper()
	in, err := newInput(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	p, err := newProblem(t.Context(), in, job.Params.Float("a"), job.Params.Float("N"), job.Cores)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// randomProblem returns a small problem with random a and N, and that N in units.
func randomProblem(t testing.TB, random *rand.Rand, largest int) (*problem, int64) {
	c := randomPair(random, 1+random.IntN(largest), 1+random.IntN(largest), 0.4*random.Float64(), 0.3*random.Float64())
	a, tenths := []float64{0, 0, 0.3, 0.5}[random.IntN(4)], random.IntN(8)
	return problemOf(t, c.Job(t, Method(), aligner.TopologySequence, aligner.Number("a", a), aligner.Number("N", float64(tenths)/10))), int64(tenths) * unit / 10
}
