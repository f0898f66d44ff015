package ghost

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/network"
)

func randomGraph(random *rand.Rand, nodes int32, density float64) *network.Graph {
	return graphWhere(nodes, func(_, _ int32) bool { return random.Float64() < density })
}

// Without edges nothing is extended, so every pair is a seed.
func TestSeedsComeInSortedOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, values := range []int{1, 4, 1000} {
		p := &problem{a: randomGraph(random, 50, 0), b: randomGraph(random, 60, 0)}
		var all []pair
		for u := range int32(50) {
			for v := range int32(60) {
				// Favouring the first nodes of b makes rows compete for them.
				p.distances = append(p.distances, float32(random.IntN(values)*int(v+1)))
				all = append(all, pair{p.distances[len(all)], u, v})
			}
		}
		slices.SortStableFunc(all, func(x, y pair) int { return cmp.Compare(x.distance, y.distance) })
		want := newMatching(p)
		for _, next := range all {
			if want.image[next.u] == free && want.owner[next.v] == free {
				want.align(next.u, next.v)
			}
		}
		if got, err := seedAndExtend(t.Context(), p); err != nil || !slices.Equal(got.image, want.image) {
			t.Errorf("%d values: got %v, %v; want %v", values, got.image, err, want.image)
		}
	}
}

func TestExtension(t *testing.T) {
	// Node 0 is the seed and is joined to 1 and 2; b also has a lone node 3.
	star := func(u, v int32) bool { return u == 0 && v < 3 }
	distances := []float32{
		0, 9, 9, 9,
		9, 2, 3, 1,
		9, 3, 8, 9,
	}
	for _, row := range []struct {
		name    string
		eValues []network.Score
		want    []int32
	}{
		{"least total among neighbours, not the nearest pairs", nil, []int32{0, 2, 1}},
		{"a match without a hit is left to seeding", []network.Score{{U: 2, V: 1, Value: 1}}, []int32{0, 3, 1}},
		{"as is one at beta", []network.Score{{U: 1, V: 2, Value: 10}, {U: 2, V: 1, Value: 1}}, []int32{0, 3, 1}},
	} {
		p := &problem{a: graphWhere(3, star), b: graphWhere(4, star), hits: newHits(3, row.eValues, 10), distances: distances}
		if got, err := seedAndExtend(t.Context(), p); err != nil || !slices.Equal(got.image, row.want) {
			t.Errorf("%s: got %v, %v; want %v", row.name, got.image, err, row.want)
		}
	}
}

func TestTheFarthestPairIsExtendedFirstUnlessAskedOtherwise(t *testing.T) {
	// The seed aligns 1 with 1, a near pair, and 2 with 2, a far one. Node 3 of
	// a is next to both, and goes to 3 from the first and to 4 from the second.
	a := network.NewGraph(4, []network.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 3}, {U: 2, V: 3}})
	b := network.NewGraph(5, []network.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 3}, {U: 2, V: 4}})
	distances := []float32{
		0, 9, 9, 9, 9,
		9, 1, 9, 9, 9,
		9, 9, 2, 9, 9,
		9, 9, 9, 5, 5,
	}
	for nearestFirst, want := range map[bool][]int32{false: {0, 1, 2, 4}, true: {0, 1, 2, 3}} {
		got, err := seedAndExtend(t.Context(), &problem{a: a, b: b, distances: distances, nearestFirst: nearestFirst})
		if err != nil || !slices.Equal(got.image, want) {
			t.Errorf("nearest first %t: got %v, %v; want %v", nearestFirst, got.image, err, want)
		}
	}
}

func TestSequenceDistanceIsScaledByTheLargestCappedEValue(t *testing.T) {
	lone := func(_, _ int32) bool { return false }
	eValues := []network.Score{{U: 0, V: 0, Value: 2}, {U: 0, V: 2, Value: 100}}
	p := &problem{a: graphWhere(1, lone), b: graphWhere(3, lone), hits: newHits(1, eValues, 8), distances: []float32{1, 0, 0}}
	want := []float32{0.25 + 0.75*2/8, 0.75 * 1.1, 0.75 * 1.1}
	if err := p.mixInSequence(t.Context(), 0.25, 1); err != nil || !slices.Equal(p.distances, want) {
		t.Errorf("got %v, %v; want %v", p.distances, err, want)
	}
}
