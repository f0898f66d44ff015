package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func randomSparse(random *rand.Rand, n, mostPerRow int) (*Sparse, *mat.Dense) {
	sparse, dense := &Sparse{}, mat.NewDense(n, n, nil)
	for i := range n {
		for range random.IntN(mostPerRow + 1) {
			j, value := random.IntN(n), random.Float32()
			sparse.Add(int32(j), value)
			dense.Set(i, j, dense.At(i, j)+float64(value))
		}
		sparse.EndRow()
	}
	return sparse, dense
}

func randomStrip(random *rand.Rand, n int) Strip {
	strip := NewStrip(n)
	for i := range strip {
		for lane := range Lanes {
			strip[i][lane] = random.Float32()
		}
	}
	return strip
}

func TestSparseDenseSparseProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var x Matrix // reused, so that Reset has something to clear
	for _, size := range [][2]int{{70, 100}, {1, 1}, {32, 64}, {33, 31}} {
		rows, cols := size[0], size[1]
		left, denseLeft := randomSparse(random, rows, 5)
		right, denseRight := randomSparse(random, cols, 5)
		x.Reset(rows, cols)
		denseX := mat.NewDense(rows, cols, nil)
		for i := range rows {
			for j := range cols {
				x.Panel(j / Lanes)[i][j%Lanes] += random.Float32()
				denseX.Set(i, j, float64(x.Panel(j / Lanes)[i][j%Lanes]))
			}
		}
		for p := range Strips(cols) {
			left.Mul(x.Panel(p), slices.Clone(x.Panel(p)))
		}
		for b := range Strips(rows) {
			in, out := NewStrip(cols), NewStrip(cols)
			x.LoadBand(b, in)
			right.Mul(out, in)
			x.StoreBand(b, out)
		}
		var want mat.Dense
		want.Product(denseLeft, denseX, denseRight.T())
		for i := range rows {
			for j, got := range x.AppendRow(nil, i) {
				if j >= cols && got != 0 || j < cols && math.Abs(float64(got)-want.At(i, j)) > 1e-5 {
					t.Fatalf("%d×%d: cell %d,%d is %v", rows, cols, i, j, got)
				}
			}
		}
	}
}

func TestProductKernelsRoundAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	plain, _ := randomSparse(random, 64, 9)
	var s Sparse
	s.SetScaled(plain, slices.Repeat([]float32{2}, 64))
	src := randomStrip(random, 64)
	got, want := make(Strip, 40), make(Strip, 64)
	s.MulRows(got, src, 24)
	mulRowsPortable(want, src, plain.entries, plain.ends, 0)
	for i := range got {
		for lane, value := range got[i] {
			if value != 2*want[24+i][lane] {
				t.Fatalf("row %d, lane %d: %v, want twice %v", i, lane, value, want[24+i][lane])
			}
		}
	}
	var fast, portable tile
	transpose(&fast, (*tile)(src))
	transposePortable(&portable, (*tile)(src))
	if fast != portable {
		t.Error("the transposes differ")
	}
}

func TestMulRefusesAShortStrip(t *testing.T) {
	var s Sparse
	s.Add(40, 1)
	s.EndRow()
	defer func() {
		if recover() == nil {
			t.Error("Mul read past the strip")
		}
	}()
	s.Mul(NewStrip(1), NewStrip(1))
}

func BenchmarkSparseMul(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 1))
	s, _ := randomSparse(random, 4000, 16)
	dst, src := NewStrip(4000), randomStrip(random, 4000)
	b.Run("fastest", func(b *testing.B) {
		for b.Loop() {
			s.Mul(dst, src)
		}
	})
	b.Run("portable", func(b *testing.B) {
		for b.Loop() {
			mulRowsPortable(dst, src, s.entries, s.ends, 0)
		}
	})
}
