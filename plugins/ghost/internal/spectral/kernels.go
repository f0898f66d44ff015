package spectral

import "math"

// These are the portable forms of the inner loops. The assembly differs from
// them only in rounding. Vector lengths are multiples of 8.

func addScaledGo(dst, src []float32, factor float32) {
	for i, x := range src[:len(dst)] {
		dst[i] += factor * x
	}
}

func dotGo(x, y []float32) (sum float32) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

// updateAndMultiplyGo subtracts v·wᵀ + w·vᵀ from the leading rows of an
// eigenSolver's matrix, and adds their product with u to p. It takes rows in
// pairs, so it may take one more.
func updateAndMultiplyGo(matrix, v, w, u, p []float32, rows int) {
	for i := range rows + rows&1 {
		row := matrix[rowStart(i):][:rowLength(i)]
		v, w, u, p := v[:len(row)], w[:len(row)], u[:len(row)], p[:len(row)]
		vi, wi, ui, sum := v[i], w[i], u[i], float32(0)
		for j, x := range row {
			x -= vi*w[j] + wi*v[j]
			row[j] = x
			sum += x * u[j]
			if j < len(row)-8 {
				p[j] += x * ui
			}
		}
		p[i] += sum
	}
}

// chebyshevStepGo overwrites previous with next = 2·M·current - previous, and
// returns next·current and next·next summed over the probes.
func chebyshevStepGo(rows []chebyshevRow, neighbors []int32, previous, current []probeValues) (cross, square float32) {
	var crosses, squares probeValues
	start := int32(0)
	for i, row := range rows {
		var sum probeValues
		for _, j := range neighbors[start:row.end] {
			for probe, x := range &current[j] {
				sum[probe] += x
			}
		}
		start = row.end
		for probe, x := range &current[i] {
			next := row.twiceWeight*(sum[probe]+row.loop*x) - previous[i][probe]
			previous[i][probe] = next
			crosses[probe] += next * row.inverseWeight * x
			squares[probe] += next * row.inverseWeight * next
		}
	}
	for probe := range probes {
		cross, square = cross+crosses[probe], square+squares[probe]
	}
	return cross, square
}

// A bin with densities a² and b² adds (a - b)²·h(ab / (a² + b²)) to the
// Jensen-Shannon divergence, where h rises smoothly from ln(2)/2 to 1/2. This
// polynomial, lowest power first, is within 0.04% of h. Unlike a difference of
// entropies, the form needs no logarithm and keeps small divergences exact.
var divergenceFactor = [6]float32{0.34668219, 0.6535424, -1.8166706, 4.9052311, -7.9286112, 5.2241671}

// rootDivergencesGo writes the square root of one's divergence from each of many.
func rootDivergencesGo(one *spectrum, many []spectrum, out *[blockRows]float32) {
	h := divergenceFactor
	for i := range many {
		sum := float32(0)
		for bin, b := range &many[i] {
			a := one[bin]
			z := a * b / (a*a + b*b)
			sum += (a - b) * (a - b) * (h[0] + z*(h[1]+z*(h[2]+z*(h[3]+z*(h[4]+z*h[5])))))
		}
		out[i] = float32(math.Sqrt(float64(sum)))
	}
}
