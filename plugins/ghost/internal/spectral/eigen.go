package spectral

import "math"

// An eigenSolver finds all eigenvalues of a quotient's matrix, to about 1e-5.
// It works in float32 with one pass over the matrix for each reflection, which
// BenchmarkEigenvalues sets beside gonum's general solver.
type eigenSolver struct {
	// matrix is the lower triangle in blocks of 8 × 8, row after row. Blocks
	// on the diagonal are whole, so that no row ends within a vector.
	matrix []float32
	// The last reflection, matrix -= v·wᵀ + w·vᵀ, is applied during the pass
	// that multiplies the matrix by the next reflection's u, giving p.
	v, w, u, p []float32
	scale      []float32
	diagonal   []float64
	offSquared []float64 // offSquared[i] joins i and i + 1
}

func rowLength(i int) int { return i&^7 + 8 }

func rowStart(i int) int {
	block := i / 8
	return 32*block*(block+1) + i%8*rowLength(i)
}

// eigenvalues returns them in no order, valid until the next call.
func (s *eigenSolver) eigenvalues(q *quotient) []float64 {
	s.load(q)
	s.tridiagonalise(len(q.classes))
	diagonalise(s.diagonal, s.offSquared)
	return s.diagonal
}

func (s *eigenSolver) load(q *quotient) {
	n := len(q.classes)
	padded := rowLength(n - 1)
	s.matrix, s.scale = zeroed(s.matrix, rowStart(padded)), zeroed(s.scale, n)
	s.v, s.w, s.u, s.p = zeroed(s.v, padded), zeroed(s.w, padded), zeroed(s.u, padded), zeroed(s.p, padded)
	s.diagonal, s.offSquared = zeroed(s.diagonal, n), zeroed(s.offSquared, n)
	for i, c := range q.classes {
		s.scale[i] = float32(math.Sqrt(c.weight()))
	}
	for i, c := range q.classes {
		row := s.matrix[rowStart(i):][:rowLength(i)]
		row[i] = float32(c.loop() * c.weight())
		for _, j := range q.neighborsOf(i) {
			if int(j) < len(row) {
				row[j] = s.scale[i] * s.scale[j]
			}
		}
	}
}

// tridiagonalise applies Householder reflections from the last row up. The
// vectors are 0 from the current row on, so padding never counts.
func (s *eigenSolver) tridiagonalise(n int) {
	// Below this, what is left of a row is rounding error.
	const negligibleSquare = 1e-13
	for k := n - 1; k >= 0; k-- {
		length := rowLength(k)
		v, w, u, p := s.v[:length], s.w[:length], s.u[:length], s.p[:length]
		copy(u, s.matrix[rowStart(k):])
		addScaled(u, w, -v[k])
		addScaled(u, v, -w[k])
		s.diagonal[k] = float64(u[k])
		if k == 0 {
			return
		}
		clear(u[k:])
		squared := float64(dot(u, u))
		s.offSquared[k-1] = squared
		// The reflection is I - beta·u·uᵀ.
		beta := float32(0)
		if squared > negligibleSquare {
			norm := math.Copysign(math.Sqrt(squared), float64(u[k-1]))
			beta = float32(1 / (squared + norm*float64(u[k-1])))
			u[k-1] += float32(norm)
		}
		clear(p)
		updateAndMultiply(s.matrix, v, w, u, p, k)
		clear(p[k:])
		clear(w)
		addScaled(w, p, beta)
		addScaled(w, u, -beta/2*dot(u, w))
		s.v, s.u = s.u, s.v
	}
}

// diagonalise overwrites d with the eigenvalues of the tridiagonal matrix, by
// the QL iteration without square roots of Pal, Walker and Kahan.
func diagonalise(d, offSquared []float64) {
	// Dropping an entry moves no eigenvalue by more than the entry, here 1e-5.
	const negligibleSquare = 1e-10
	for first := 0; first < len(d); {
		last := first
		for last < len(d)-1 && offSquared[last] > negligibleSquare {
			last++
		}
		if last == first {
			first++
			continue
		}
		// Wilkinson's shift, with which the iteration always converges.
		half := (d[first+1] - d[first]) / 2
		shift := d[first] - offSquared[first]/(half+math.Copysign(math.Sqrt(half*half+offSquared[first]), half))
		stepQL(d[first:last+1], offSquared[first:last+1], shift)
	}
}

func stepQL(d, offSquared []float64, shift float64) {
	offSquared = offSquared[:len(d)]
	cos, sin := 1.0, 0.0 // both squared
	gamma := d[len(d)-1] - shift
	p := gamma * gamma
	for i := len(d) - 2; i >= 0; i-- {
		off := offSquared[i]
		r := p + off
		offSquared[i+1] = sin * r
		// The two divisions overlap, where the usual form waits for each in turn.
		scaled := p*(d[i]-shift) - off*gamma
		inverse := 1 / r
		next := cos * off
		if p > 1e-100 {
			next = scaled * scaled / (p * r)
		}
		cos, sin = p*inverse, off*inverse
		d[i+1] = gamma + (d[i] - scaled*inverse)
		gamma, p = scaled*inverse, next
	}
	offSquared[0] = sin * p
	d[0] = shift + gamma
}
