package convexalign

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/testkit"
	"github.com/nabench/nabench/plugins/internal/vec"
)

// hubby returns a network with nodes of every kind: hubs, twins, and nodes that
// lose all their edges.
func hubby(seed uint64, nodes int32) aligner.Network {
	random := rand.New(rand.NewPCG(seed, 4))
	var edges []network.Edge
	for v := int32(1); v < nodes; v++ {
		for range 1 + random.IntN(4) {
			edges = append(edges, network.Edge{U: random.Int32N([]int32{1, min(v, 10), v}[random.IntN(3)]), V: v})
		}
	}
	return aligner.NewNetwork(0, network.NewGraph(int(nodes), edges))
}

// plainRelaxation is the solver's definition, dense and in double precision.
func plainRelaxation(a, b aligner.Network, scores []network.Score, lambdaEdge, mu float64) *mat.Dense {
	weights := func(n aligner.Network) *mat.Dense {
		degrees := make([]float64, n.NodeCount())
		for u := range degrees {
			degrees[u] = float64(n.Degree(int32(u)))
		}
		g, largest := mat.NewDense(len(degrees), len(degrees), nil), slices.Max(degrees)
		g.Apply(func(u, v int, _ float64) float64 {
			if !n.HasEdge(int32(u), int32(v)) || max(degrees[u], degrees[v]) < largest/12 {
				return 0
			}
			return math.Sqrt(degrees[u]*degrees[v]) / largest
		}, g)
		return g
	}
	n, m, g1, g2 := a.NodeCount(), b.NodeCount(), weights(a), weights(b)
	filled := func(value float64) *mat.Dense { return mat.NewDense(n, m, slices.Repeat([]float64{value}, n*m)) }
	w, x, y := filled(1e-4), filled(1/float64(m+1)), filled(1/float64(n+1))
	for _, s := range scores {
		w.Set(int(s.U), int(s.V), w.At(int(s.U), int(s.V))+s.Value)
	}
	for round := range 60 {
		next := func(x, y *mat.Dense) *mat.Dense {
			var f mat.Dense
			f.Product(g1, x, g2)
			f.Apply(func(u, v int, edges float64) float64 {
				gradient := w.At(u, v) + lambdaEdge*edges + mu*y.At(u, v)
				if round < 30 {
					return gradient
				}
				return x.At(u, v) * math.Exp(0.001*math.Pow(10, float64(round-30)/29)*gradient)
			}, &f)
			return &f
		}
		x, y = next(x, y), next(y, x)
		norm := float64(2 - round/30)
		for u := range n {
			floats.Scale(1/floats.Norm(x.RawRowView(u), norm), x.RawRowView(u))
		}
		for v := range m {
			column := mat.Col(nil, v, y)
			floats.Scale(1/floats.Norm(column, norm), column)
			y.SetCol(v, column)
		}
	}
	return x
}

func TestRelaxationFollowsItsDefinition(t *testing.T) {
	a, b := hubby(1, 200), hubby(2, 210)
	r := relaxation{lambdaEdge: 3, mu: 150, cores: 2, roundDone: func() {}}
	for _, scores := range [][]network.Score{{{U: 80, V: 7, Value: 1}, {U: 3, V: 129, Value: 0.4}, {U: 80, V: 7, Value: 0.5}, {U: 60, V: 60, Value: 0.7}}, nil} {
		must(t, r.solve(t.Context(), newHubGraph(a), newHubGraph(b), scores))
		if rows := len(r.rows.sizes); rows == 200 || rows <= chunkRows || r.reduce.Rows() >= rows {
			t.Fatalf("%d classes reduce to %d rows, which leaves a saving untested", rows, r.reduce.Rows())
		}
		want := plainRelaxation(a, b, scores, 3, 150)
		for u, class := range r.rows.classOf {
			row := r.x.AppendRow(nil, int(class))
			for v, col := range r.cols.classOf {
				if got := float64(row[col] * r.rowScales[class]); !(math.Abs(got/want.At(u, v)-1) < 1e-3) {
					t.Fatalf("cell %d,%d is %g, want %g", u, v, got, want.At(u, v))
				}
			}
		}
	}
}

func TestUpdateKernelsRoundAlike(t *testing.T) {
	for _, rate := range []float32{0, 0.0144} {
		made := func() *update {
			random := rand.New(rand.NewPCG(1, 5))
			values := func() []float32 {
				s := make([]float32, vec.Lanes)
				for i := range s {
					s[i] = random.Float32() * float32(random.IntN(4))
				}
				return s
			}
			strip := func() vec.Strip { return vec.Strip{lanes(values()), lanes(values()), lanes(values())} }
			return &update{
				x: strip(), y: strip(), edgesX: strip(), edgesY: strip(),
				rowScales: values(), rowSizes: values(), rowSums: values(),
				colScales: lanes(values()), colSizes: lanes(values()), colSums: lanes(values()), mu: 150, rate: rate,
			}
		}
		fast, portable := made(), made()
		fast.apply()
		portable.applyPortable()
		if !reflect.DeepEqual(fast, portable) {
			t.Errorf("rate %v:\n%v\n%v", rate, fast, portable)
		}
	}
}

func TestOverflowIsReported(t *testing.T) {
	g := newHubGraph(aligner.NewNetwork(0, testkit.Cliques(100)))
	r := relaxation{lambdaEdge: 100, mu: 150, cores: 1, roundDone: func() {}}
	if err := r.solve(t.Context(), g, g, nil); !errors.Is(err, errOverflow) {
		t.Errorf("got %v", err)
	}
}

func TestCancellingStopsWithinARound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	rounds, g := 0, newHubGraph(hubby(1, 90))
	r := relaxation{lambdaEdge: 3, mu: 150, cores: 2, roundDone: func() { rounds++; cancel() }}
	if err := r.solve(ctx, g, g, nil); !errors.Is(err, context.Canceled) || rounds != 1 {
		t.Errorf("%v after %d rounds", err, rounds)
	}
}
