package ghost

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/network"
)

func identitySearch(p *problem) *search {
	m := newMatching(p)
	for u := range int32(p.a.NodeCount()) {
		m.align(u, u)
	}
	return newSearch(p, m)
}

func conservedEdges(p *problem, image []int32) (count int32) {
	for _, e := range p.a.Edges() {
		if p.b.HasEdge(image[e.U], image[e.V]) {
			count++
		}
	}
	return count
}

func TestGainsEqualARecount(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		p := &problem{a: randomGraph(random, 9, random.Float64()), b: randomGraph(random, 12, random.Float64())}
		s := identitySearch(p)
		for range 30 {
			u := random.Int32N(9)
			s.countGains(u)
			for v, gain := range s.gains {
				moved := slices.Clone(s.image)
				if displaced := slices.Index(moved, int32(v)); displaced >= 0 {
					moved[displaced] = moved[u]
				}
				moved[u] = int32(v)
				if want := conservedEdges(p, moved) - conservedEdges(p, s.image); gain != want {
					t.Fatalf("moving %d to %d from %v: gain %d, want %d", u, v, s.image, gain, want)
				}
			}
			if chosen := s.gains[s.choose(u)]; chosen != slices.Max(s.gains) {
				t.Fatalf("chose a gain of %d from %v", chosen, s.gains)
			}
			s.move(u, random.Int32N(12))
		}
	}
}

func TestTiesGoToEValuesAndThenToTheFirstTarget(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, row := range []struct {
		name    string
		eValues []network.Score
		want    int32
	}{
		{"stays at its best hit", []network.Score{{U: 0, V: 0, Value: 1e-90}, {U: 0, V: 1, Value: 1e-80}}, 0},
		{"its own hit comes first", []network.Score{{U: 0, V: 2, Value: 0.5}, {U: 1, V: 0, Value: 1e-9}, {U: 2, V: 2, Value: 1e-9}}, 2},
		{"then the displaced node's", []network.Score{{U: 1, V: 0, Value: 1e-9}}, 1},
		{"from no hit, all strong hits are the same drop", []network.Score{{U: 0, V: 1, Value: 1e-30}, {U: 0, V: 3, Value: 1e-90}}, 1},
	} {
		s := identitySearch(&problem{a: randomGraph(random, 3, 0), b: randomGraph(random, 4, 0), hits: newHits(3, row.eValues, 10)})
		s.countGains(0)
		if got := s.choose(0); got != row.want {
			t.Errorf("%s: chose %d, want %d", row.name, got, row.want)
		}
	}
}

func TestWithoutSequencesEveryTieGoesToTheFirstTarget(t *testing.T) {
	s := identitySearch(&problem{a: network.NewGraph(20, nil), b: network.NewGraph(30, nil)})
	for u := range int32(20) {
		if s.countGains(u); s.choose(u) != 0 {
			t.Fatalf("node %d chose %d", u, s.choose(u))
		}
	}
}

func TestSearchStopsAtItsLimitOrWithoutGain(t *testing.T) {
	// The first sweep conserves the only edge, and the second gains nothing.
	p := &problem{a: graphWhere(2, func(_, _ int32) bool { return true }), b: graphWhere(3, func(u, _ int32) bool { return u == 1 })}
	for most, want := range []int{0, 1, 2, 2} {
		s := identitySearch(p)
		sweeps, settled, err := s.run(t.Context(), most, func(_, _ int) {})
		if edges := conservedEdges(p, s.image); err != nil || sweeps != want || settled != (most >= 2) || int(edges) != min(most, 1) {
			t.Errorf("at most %d: %d sweeps, settled %t, %d edges, error %v", most, sweeps, settled, edges, err)
		}
	}
}
