package spectral

import (
	"math"
	"sync"
)

const (
	probes = 16 // one cache line of float32 for each class
	// A ball gets as many matrix products as read about entryBudget entries,
	// within these bounds. Each product yields two moments.
	leastProducts, mostProducts = 24, 64
	entryBudget                 = 2_000_000
)

// An estimator approximates the density of a quotient too large to solve, by
// the kernel polynomial method: Chebyshev moments from ±1 probe vectors, damped
// by Jackson's kernel. That blurs detail, so the two spikes that matter are
// placed exactly: the eigenvalue 0, and the many at 1.
type estimator struct {
	rows []chebyshevRow
	// The vectors are held times √weight, which leaves the edges unweighted.
	previous, current []probeValues
	moments           []float64
	degree, leaves    []int32
}

type probeValues [probes]float32

// A chebyshevRow is what a product needs of a class. The assembly knows its layout.
type chebyshevRow struct {
	end                              int32 // of its neighbours
	loop, twiceWeight, inverseWeight float32
}

func (e *estimator) addSpectrum(d *density, q *quotient) {
	e.loadProbes(q)
	e.measureMoments(q, min(max(entryBudget/max(len(q.neighbors), 1), leastProducts), mostProducts))
	atOne := float64(e.leafNullity(q))
	var smooth density
	for k, moment := range e.moments {
		ofSpike := atOne * [4]float64{1, 0, -1, 0}[k%4]
		factor := jackson(k, len(e.moments)) * (moment - ofSpike)
		for bin, x := range &chebyshevDensities()[k] {
			smooth[bin] += factor * x
		}
	}
	for bin, x := range smooth {
		d[bin] += max(x, 0)
	}
	d.add(0, 1)
	d.add(1, atOne)
}

// loadProbes takes the signs from the classes' keys, and removes each probe's
// part along the eigenvector of the Laplacian's eigenvalue 0.
func (e *estimator) loadProbes(q *quotient) {
	n := len(q.classes)
	e.rows, e.previous, e.current = zeroed(e.rows, n), zeroed(e.previous, n), zeroed(e.current, n)
	var along probeValues
	volume := 0.0
	for i, c := range q.classes {
		weight := c.weight()
		e.rows[i] = chebyshevRow{q.offsets[i+1], float32(c.loop()), float32(2 * weight), float32(1 / weight)}
		signs, scale := mix(c.key), float32(math.Sqrt(weight))
		for half := range 2 {
			addScaled(e.current[i][8*half:][:8], signsOfByte()[byte(signs>>(8*half))][:], scale)
		}
		addScaled(along[:], e.current[i][:], float32(c.degree))
		volume += float64(c.size) * float64(c.degree)
	}
	for i, c := range q.classes {
		addScaled(e.current[i][:], along[:], float32(-float64(c.size)/volume))
	}
	e.moments = append(e.moments[:0], float64(n)-float64(dot(along[:], along[:]))/volume/probes)
}

var signsOfByte = sync.OnceValue(func() *[256][8]float32 {
	var signs [256][8]float32
	for b := range signs {
		for bit := range signs[b] {
			signs[b][bit] = float32(b>>bit&1*2 - 1)
		}
	}
	return &signs
})

// measureMoments appends the moments after the 0th, using T(2k) = 2·T(k)² - T(0)
// and T(2k-1) = 2·T(k)·T(k-1) - T(1).
func (e *estimator) measureMoments(q *quotient, products int) {
	for k := 1; k <= products; k++ {
		cross, square := chebyshevStep(e.rows, q.neighbors, e.previous, e.current)
		odd, even := float64(cross)/probes, float64(square)/probes
		if k == 1 {
			// From a previous vector of 0 the recurrence gave twice T(1).
			for i := range e.previous {
				addScaled(e.previous[i][:], e.previous[i][:], -0.5)
			}
			e.moments = append(e.moments, odd/2, even/2-e.moments[0])
		} else {
			e.moments = append(e.moments, 2*odd-e.moments[1], 2*even-e.moments[0])
		}
		e.previous, e.current = e.current, e.previous
	}
}

// leafNullity is a lower bound, close for sparse graphs, on how many
// eigenvalues of the quotient's matrix are 0. Removing a leaf and its neighbour
// keeps that number, and each class that is left alone accounts for one.
func (e *estimator) leafNullity(q *quotient) (nullity int) {
	const removed = -1
	e.degree, e.leaves = zeroed(e.degree, len(q.classes)), e.leaves[:0]
	for i := range q.classes {
		if e.degree[i] = int32(len(q.neighborsOf(i))); e.degree[i] == 1 {
			e.leaves = append(e.leaves, int32(i))
		}
	}
	for next := 0; next < len(e.leaves); next++ {
		leaf := int(e.leaves[next])
		if e.degree[leaf] != 1 || q.classes[leaf].clique {
			continue
		}
		for _, stem := range q.neighborsOf(leaf) {
			if e.degree[stem] <= removed {
				continue
			}
			e.degree[leaf], e.degree[stem] = removed, removed
			for _, other := range q.neighborsOf(int(stem)) {
				if e.degree[other]--; e.degree[other] == 1 {
					e.leaves = append(e.leaves, other)
				}
			}
			break
		}
	}
	for i, c := range q.classes {
		if e.degree[i] == 0 && !c.clique {
			nullity++
		}
	}
	return nullity
}

// jackson is the damping of moment k of n that keeps a density from ringing.
func jackson(k, n int) float64 {
	step := math.Pi / float64(n+1)
	sin, cos := math.Sincos(step * float64(k))
	return (float64(n-k+1)*cos + sin/math.Tan(step)) / float64(n+1)
}

// chebyshevDensities holds what one unit of each moment adds to a density.
var chebyshevDensities = sync.OnceValue(func() []density {
	const points = 1024 // less than sigma apart
	densities := make([]density, 2*mostProducts+1)
	for point := range points {
		angle := math.Pi * (float64(point) + 0.5) / points
		for k := range densities {
			densities[k].add(1-math.Cos(angle), float64(1+min(k, 1))*math.Cos(float64(k)*angle)/points)
		}
	}
	return densities
})
