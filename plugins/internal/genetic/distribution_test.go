package genetic

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// plainSearch returns the final score of the programs' search with none of the
// engine's savings: every generation runs, every child is crossed and scored
// afresh, parents come from a roulette wheel, and chance orders equal scores.
func plainSearch(t testing.TB, p *problem, size, generations int, seed uint64) float64 {
	random, scorer, crosser := rand.New(rand.NewPCG(seed, 9)), newScorer(p), newCrosser(p.levels[len(p.levels)-1].NodeCount())
	score := func(g *genome) float64 { return p.scores(g.sums).Total }
	members, children := make([]*genome, size), make([]*genome, size-size/2)
	for i := range members {
		members[i] = &genome{}
		for _, l := range p.levels[1:] {
			members[i].genes = append(members[i].genes, randomPermutation(random, l.NodeCount())...)
		}
		scorer.add(t.Context(), members[i])
	}
	wheel := make([]float64, size)
	spin := func() int {
		i, _ := slices.BinarySearch(wheel, random.Float64()*wheel[size-1])
		return i
	}
	for generation := 0; ; generation++ {
		scorer.flush(t.Context())
		random.Shuffle(size, func(i, j int) { members[i], members[j] = members[j], members[i] })
		slices.SortFunc(members, func(a, b *genome) int { return cmp.Compare(score(b), score(a)) })
		if generation == generations {
			return score(members[0])
		}
		total := 0.0
		for i, m := range members {
			total += score(m) + 1
			wheel[i] = total
		}
		for i := range children {
			a, b := spin(), spin()
			for b == a {
				b = spin()
			}
			children[i] = &genome{genes: make([]uint16, p.genes)}
			for _, l := range p.levels[1:] {
				crosser.cross(l.permutation(children[i].genes), l.permutation(members[a].genes), l.permutation(members[b].genes), random.Uint32())
			}
		}
		copy(members[size/2:], children)
		for i, m := range members {
			mutated := p.mutates() && random.Float64() < 0.01
			if mutated {
				u, v := random.IntN(p.genes), random.IntN(p.genes)
				m.genes[u], m.genes[v] = m.genes[v], m.genes[u]
			}
			if mutated || i >= size/2 {
				scorer.add(t.Context(), m)
			}
		}
	}
}

func engineSearch(t testing.TB, p *problem, size, generations int, seed uint64) float64 {
	s := newSearch(p, size, 0.5, seed, 1)
	mustRun(t, s, generations)
	return s.classes[0].score
}

// A sample is the final scores of several seeds.
type sample struct{ mean, deviation, seeds float64 }

func sampleOf(seeds int, score func(seed uint64) float64) sample {
	var sum, squares float64
	for seed := range uint64(seeds) {
		x := score(seed)
		sum, squares = sum+x, squares+x*x
	}
	n := float64(seeds)
	return sample{sum / n, math.Sqrt((squares - sum*sum/n) / (n - 1)), n}
}

// above returns by how many standard errors the mean exceeds the other's.
func (s sample) above(other sample) float64 {
	return (s.mean - other.mean) / math.Hypot(s.deviation/math.Sqrt(s.seeds), other.deviation/math.Sqrt(other.seeds))
}

func TestScoresAreThoseOfThePlainSearchInDistribution(t *testing.T) {
	const seeds, size, generations = 150, 30, 250
	for _, c := range []struct {
		measure string
		sizes   []int
	}{{"S3", []int{24, 40}}, {"CIQ", []int{24, 40}}, {"CIQ", []int{12, 20, 16}}} {
		s, _ := randomSearch(t, c.measure, size, 1, c.sizes...)
		engine := func(size int) sample {
			return sampleOf(seeds, func(seed uint64) float64 { return engineSearch(t, s.problem, size, generations, seed) })
		}
		plain := sampleOf(seeds, func(seed uint64) float64 { return plainSearch(t, s.problem, size, generations, seed) })
		if got := engine(size); math.Abs(got.above(plain)) > 3 || math.Abs(math.Log(got.deviation/plain.deviation)) > 0.25 {
			t.Errorf("%v: the engine scores %+v, and the plain search %+v", c, got, plain)
		}
		if larger := engine(size * 3 / 2); larger.above(plain) < 3 {
			t.Errorf("%v: the comparison cannot tell a population half as large again", c)
		}
	}
}

// BenchmarkFidelity compares final scores on real networks, at a budget that
// lasts well past convergence.
func BenchmarkFidelity(b *testing.B) {
	const seeds, size, generations = 40, 100, 2500
	for _, measure := range []string{"S3", "CIQ"} {
		b.Run(measure, func(b *testing.B) {
			p := realSearch(b, measure, 1, "y2h2", "yeast", "human").problem
			var plain, engine sample
			for b.Loop() {
				plain = sampleOf(seeds, func(seed uint64) float64 { return plainSearch(b, p, size, generations, seed) })
				engine = sampleOf(seeds, func(seed uint64) float64 { return engineSearch(b, p, size, generations, seed) })
			}
			b.Logf("plain %.5f ± %.5f, engine %.5f ± %.5f", plain.mean, plain.deviation, engine.mean, engine.deviation)
			b.ReportMetric(engine.above(plain), "standard-errors")
		})
	}
}

// realSearch returns a search in T+S with the paper's population, not started.
func realSearch(t testing.TB, measure string, cores int, set string, networks ...string) *search {
	m := &aligner.Method{Modes: []aligner.Mode{aligner.TopologySequence}, Params: Params(measure), MapTheta: MapTheta}
	job := testkit.Shared(t, 1, set, networks...).Job(t, m, aligner.TopologySequence, aligner.Number("p", paperPopulation))
	job.Cores = cores
	s, err := searchFor(t.Context(), job)
	must(t, err)
	return s
}
