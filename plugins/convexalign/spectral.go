package convexalign

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/nabench/nabench/plugins/internal/parallel"
	"github.com/nabench/nabench/plugins/internal/vec"
)

const (
	// leastRewarded is the agreement above which a pair of nodes earns a bonus.
	leastRewarded = 0.5
	// largestExact component is decomposed, which takes cubic time. A larger
	// one is filtered by a polynomial.
	largestExact = 128
	// roundingSlack keeps an eigenvalue that equals the cutoff but for rounding.
	roundingSlack = 1e-9
)

// A component is a connected part of the graph of all matchings.
type component struct {
	nodes    []int32   // rising
	partners [][]int32 // as places in nodes
}

func components(partners [][]int32) []*component {
	var all []*component
	place := slices.Repeat([]int32{-1}, len(partners))
	for first := range int32(len(partners)) {
		if place[first] >= 0 {
			continue
		}
		c := &component{nodes: []int32{first}}
		place[first] = 0
		for next := 0; next < len(c.nodes); next++ {
			for _, v := range partners[c.nodes[next]] {
				if place[v] < 0 {
					place[v], c.nodes = 0, append(c.nodes, v)
				}
			}
		}
		slices.Sort(c.nodes)
		for i, u := range c.nodes {
			place[u] = int32(i)
		}
		for _, u := range c.nodes {
			places := make([]int32, len(partners[u]))
			for i, v := range partners[u] {
				places[i] = place[v]
			}
			c.partners = append(c.partners, places)
		}
		all = append(all, c)
	}
	return all
}

// reconstruct visits each row of Z within its component; Z is 0 between them.
// Z is the matrix of matchings, with a unit diagonal, rebuilt from its
// eigenvalues of at least half the number of networks. Visits are concurrent,
// and must not keep row.
func reconstruct(ctx context.Context, all []*component, networks, cores int, visit func(c *component, i int, row []float32)) error {
	cutoff := float64(networks) / 2
	failures := make([]error, len(all))
	err := parallel.For(ctx, cores, len(all), func(_, at int) {
		if c := all[at]; len(c.nodes) <= largestExact {
			failures[at] = c.decompose(cutoff, func(i int, row []float32) { visit(c, i, row) })
		}
	})
	for _, c := range all {
		if err == nil && len(c.nodes) > largestExact {
			err = c.filter(ctx, cutoff, cores, func(i int, row []float32) { visit(c, i, row) })
		}
	}
	return errors.Join(append(failures, err)...)
}

func (c *component) decompose(cutoff float64, visit func(i int, row []float32)) error {
	n := len(c.nodes)
	matchings := mat.NewSymDense(n, nil)
	for i, partners := range c.partners {
		matchings.SetSym(i, i, 1)
		for _, j := range partners {
			matchings.SetSym(i, int(j), 1)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(matchings, true) {
		return errors.New("the eigenvalues of the matchings did not converge")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	first, _ := slices.BinarySearch(values, cutoff-roundingSlack)
	row := make([]float32, n)
	for i := range n {
		for j := range n {
			sum := 0.0
			for at := first; at < n; at++ {
				sum += values[at] * vectors.At(i, at) * vectors.At(j, at)
			}
			row[j] = float32(sum)
		}
		visit(i, row)
	}
	return nil
}

// filter approximates Z by a Chebyshev series in the sparse matrix, which
// smooths the cutoff over a narrow band of eigenvalues. It finds a strip of
// rows at a time by Clenshaw's recurrence, b ← 2·S·b − previous b + c·I.
func (c *component) filter(ctx context.Context, cutoff float64, cores int, visit func(i int, row []float32)) error {
	n, radius := len(c.nodes), 0
	for _, partners := range c.partners {
		radius = max(radius, len(partners))
	}
	// S, the matchings without their diagonal and over radius, has its
	// eigenvalues in [-1, 1]. One strip holds two terms of the recurrence, so
	// that a step is one product.
	var step [2]vec.Sparse
	for half := range int32(2) {
		for i, partners := range c.partners {
			for _, j := range partners {
				step[half].Add((1-half)*int32(n)+j, 2/float32(radius))
			}
			step[half].Add(half*int32(n)+int32(i), -1)
			step[half].EndRow()
		}
	}
	series := cutoffSeries(filterDegree(n), cutoff, float64(radius))
	strips, rows := make([]vec.Strip, cores), make([][]float32, cores)
	return parallel.For(ctx, cores, vec.Strips(n), func(worker, strip int) {
		if strips[worker] == nil {
			strips[worker], rows[worker] = make(vec.Strip, 3*n), make([]float32, n)
		}
		b, first := strips[worker], strip*vec.Lanes
		clear(b)
		for degree := len(series) - 1; degree >= 0 && ctx.Err() == nil; degree-- {
			if degree == 0 {
				copy(b[2*n:], b[:n])
			}
			half := degree % 2
			step[half].Mul(b[half*n:], b)
			for lane := range min(vec.Lanes, n-first) {
				b[half*n+first+lane][lane] += series[degree]
			}
		}
		// With the constant term doubled, the sum is half of b₀ − b₂.
		for lane := range min(vec.Lanes, n-first) {
			for j := range n {
				rows[worker][j] = (b[j][lane] - b[2*n+j][lane]) / 2
			}
			visit(first+lane, rows[worker])
		}
	})
}

// filterDegree is higher for a small component, where that costs little and a
// single eigenvalue near the cutoff weighs more.
func filterDegree(nodes int) int { return min(max(500e6/nodes/nodes, 128), 1024) }

// cutoffSeries returns the Chebyshev coefficients, the first doubled, of the
// function that keeps an eigenvalue λ = 1 + radius·s if it reaches cutoff and
// is 0 otherwise. Lanczos's factors damp the ripples around the jump.
func cutoffSeries(highest int, cutoff, radius float64) []float32 {
	edge := math.Acos(min((cutoff-1)/radius, 1))
	// integral is that of cos(jφ) from 0 to edge.
	integral := func(j float64) float64 {
		if j == 0 {
			return edge
		}
		return math.Sin(j*edge) / j
	}
	series := make([]float32, highest+1)
	for degree := range series {
		j := float64(degree)
		coefficient := 2 / math.Pi * (integral(j) + radius/2*(integral(j-1)+integral(j+1)))
		if angle := math.Pi * j / float64(highest+1); degree > 0 {
			coefficient *= math.Sin(angle) / angle
		}
		series[degree] = float32(coefficient)
	}
	return series
}
