package genetic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/network"
)

func randomGraph(random *rand.Rand, nodes, edges int) *network.Graph {
	list := []network.Edge{{U: 0, V: int32(nodes - 1)}}
	for range edges {
		// Low numbers are hubs.
		list = append(list, network.Edge{U: random.Int32N(1 + random.Int32N(int32(nodes))), V: random.Int32N(int32(nodes))})
	}
	return network.NewGraph(nodes, list)
}

func mustAdjacency(t testing.TB, g *network.Graph) adjacency {
	t.Helper()
	a, err := newAdjacency(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestAdjacencyAnswersEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		nodes := 2 + random.IntN(200)
		g := randomGraph(random, nodes, random.IntN(1<<random.IntN(15)))
		a := mustAdjacency(t, g)
		for u := range int32(nodes) {
			for v := range int32(nodes) {
				if got := a.at(uint16(u), uint16(v)) == 1; got != g.HasEdge(u, v) {
					t.Fatalf("(%d, %d) of %d nodes: got %v", u, v, nodes, got)
				}
			}
		}
	}
}

// kernelInput is random alignments of a graph into itself.
type kernelInput struct {
	maps       [][]uint16
	image      []lanes
	edges      []edge
	adjacency  adjacency
	bits       []byte
	similarity similarityMatrix
}

func newKernelInput(t testing.TB, random *rand.Rand, nodes, width int) kernelInput {
	g := randomGraph(random, nodes, 8*nodes)
	in := kernelInput{image: make([]lanes, nodes), edges: edgesByHub(g), adjacency: mustAdjacency(t, g)}
	in.bits = bitMatrix(g, in.adjacency.rowBytes)
	for range width {
		in.maps = append(in.maps, randomPermutation(random, nodes))
	}
	transposePortable(in.image, in.maps, 0)
	in.similarity = similarityMatrix{make([]uint16, nodes*nodes+len(table{})), nodes}
	for i := range in.similarity.values {
		in.similarity.values[i] = uint16(random.Uint32())
	}
	return in
}

func TestKernelsEqualTheirPortableVersions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	for range 200 {
		nodes, width := 2+random.IntN(1200>>random.IntN(6)), laneGroup*(1+random.IntN(laneCount/laneGroup))
		in := newKernelInput(t, random, nodes, width)
		image := make([]lanes, nodes)
		if transpose(image, in.maps); !slices.Equal(image, in.image) {
			t.Fatalf("transpose differs for %d nodes in %d lanes", nodes, width)
		}
		want := make([]uint64, len(in.edges))
		findLinksPortable(want, in.edges, image, width, in.adjacency)
		for _, in.adjacency.bits = range [][]byte{nil, in.bits} {
			got := slices.Repeat([]uint64{1 << 63}, len(in.edges))
			if findLinks(got, in.edges, image, width, in.adjacency); !slices.Equal(got, want) {
				t.Fatalf("findLinks differs for %d nodes in %d lanes, with %d bytes of bits", nodes, width, len(in.adjacency.bits))
			}
		}
		got := slices.Repeat([]uint64{1 << 63}, len(in.edges)+63)[:len(in.edges)]
		if newRowPlan(in.edges, nodes).findLinks(got, in.maps, in.adjacency) && !slices.Equal(got, want) {
			t.Fatalf("a row plan's links differ for %d nodes in %d lanes", nodes, width)
		}
		a, b := in.maps[0], slices.Clone(in.maps[0])
		for range random.IntN(2 * nodes) {
			b[random.IntN(nodes)] = uint16(random.Uint32())
		}
		if !slices.Equal(differences(make([]uint16, nodes), a, b), differencesPortable(make([]uint16, nodes), a, b, 0, 0)) {
			t.Fatalf("differences differs for %v and %v", a, b)
		}
		var fast, portable table
		if setCounting(&fast, a, b) != setCountingPortable(&portable, a, b) || fast != portable {
			t.Fatalf("setCounting differs for %v and %v", a, b)
		}
		if digest(b) != digestPortable(b, 0) {
			t.Fatalf("digest differs for %v", b)
		}
	}
}

func TestLinksBetweenTheHighestNodes(t *testing.T) {
	a := mustAdjacency(t, network.NewGraph(maxNodes, []network.Edge{{U: maxNodes - 1, V: 40000}}))
	image := []lanes{{maxNodes - 1, 40000, maxNodes - 1, 0}, {40000, maxNodes - 1, maxNodes - 2, maxNodes - 1}}
	masks := make([]uint64, 1)
	if findLinks(masks, []edge{{0, 1}, {}}[:1], image, laneGroup, a); masks[0] != 0b11 {
		t.Errorf("linked lanes are %b, want 11", masks[0])
	}
}

func TestMismatchAtEveryPlace(t *testing.T) {
	for length := range 70 {
		for want := range length + 1 {
			a, b := make([]uint16, length), make([]uint16, length+1)
			b[want] = 1 << (want % 16)
			if got := mismatch(a, b[:length]); got != want {
				t.Fatalf("length %d: got %d, want %d", length, got, want)
			}
		}
	}
}

func TestTallyCountsEachLane(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	for _, length := range []int{0, 1, 15, 16, 17, 100, 70001} {
		masks := make([]uint64, length)
		var want totals
		for i := range masks {
			masks[i] = random.Uint64() | 1
			for lane := range want {
				want[lane] += uint32(masks[i] >> lane & 1)
			}
		}
		if got := tally(masks); got != want {
			t.Errorf("%d masks: got %v, want %v", length, got, want)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	in := newKernelInput(b, rand.New(rand.NewPCG(1, 5)), 1000, laneCount)
	masks := make([]uint64, len(in.edges))
	var sums totals
	run := func(name string, kernel func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel()
			}
		})
	}
	run("transpose/fastest", func() { transpose(in.image, in.maps) })
	run("transpose/portable", func() { transposePortable(in.image, in.maps, 0) })
	run("links/fastest", func() { findLinks(masks, in.edges, in.image, laneCount, in.adjacency) })
	run("links/portable", func() { findLinksPortable(masks, in.edges, in.image, laneCount, in.adjacency) })
	run("similarity", func() { sumSimilarity(&sums, in.image, laneCount, in.similarity) })
}
