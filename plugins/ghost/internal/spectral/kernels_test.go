package spectral

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func near(got, want []float32, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(x, y float32) bool {
		return math.Abs(float64(x-y)) <= tolerance*max(1, math.Abs(float64(y)))
	})
}

func randomValues(random *rand.Rand, n int) []float32 {
	values := make([]float32, n)
	for i := range values {
		values[i] = random.Float32()
	}
	return values
}

// On a processor without vector kernels, this and the next compare a function with itself.
func TestDenseKernelsAgreeWithPortableForms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for rows := 1; rows <= blockRows; rows++ {
		n := rowLength(rows - 1)
		v, w, u := randomValues(random, n), randomValues(random, n), randomValues(random, n)
		// Holding all output in one slice also shows a write past a part's end.
		got := randomValues(random, rowStart(n)+2*n+8)
		want := slices.Clone(got)
		updateAndMultiply(got[2*n:], v, w, u, got[n:2*n], rows)
		updateAndMultiplyGo(want[2*n:], v, w, u, want[n:2*n], rows)
		addScaled(got[:n], u, dot(v, w))
		addScaledGo(want[:n], u, dotGo(v, w))
		if !near(got, want, 1e-5) {
			t.Errorf("%d rows: the matrix kernels differ", rows)
		}
		one, many := spectrum(randomValues(random, bins)), make([]spectrum, rows)
		for i := range many {
			many[i] = spectrum(randomValues(random, bins))
		}
		var fast, portable [blockRows]float32
		rootDivergences(&one, many, &fast)
		rootDivergencesGo(&one, many, &portable)
		if !near(fast[:], portable[:], 1e-5) {
			t.Errorf("divergences %v, want %v", fast, portable)
		}
	}
}

func TestChebyshevStepAgreesWithPortableForm(t *testing.T) {
	for nodes := 2; nodes < 40; nodes++ {
		q := wholeQuotient(duplicationGraph(uint64(nodes), nodes))
		var e estimator
		e.loadProbes(q)
		got, want := slices.Clone(e.current), slices.Clone(e.current)
		cross, square := chebyshevStep(e.rows, q.neighbors, got, e.current)
		wantCross, wantSquare := chebyshevStepGo(e.rows, q.neighbors, want, e.current)
		sameRows := slices.EqualFunc(got, want, func(x, y probeValues) bool { return near(x[:], y[:], 1e-5) })
		if !sameRows || !near([]float32{cross, square}, []float32{wantCross, wantSquare}, 1e-4) {
			t.Errorf("%d nodes: the steps differ", nodes)
		}
	}
}
