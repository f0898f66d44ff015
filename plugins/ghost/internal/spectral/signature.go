// Package spectral is GHOST's topological distance. A node's signature is, for
// each radius, the smoothed spectrum of the normalised Laplacian of the ball
// around it; two nodes are as far apart as their spectra diverge.
package spectral

import (
	"context"
	"hash/maphash"
	"math"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

const (
	bins     = 200
	binWidth = 0.01
	sigma    = 0.005 // of the Gaussian around each eigenvalue
	// exactLimit is the most twin classes of a ball whose eigenvalues are
	// computed. That takes cubic time; an estimate takes linear time.
	exactLimit = 512
)

// A density is a smoothed spectrum at 0, 0.01, …, 1.99, not yet normalised.
type density [bins]float64

// A spectrum holds the square roots of a density that sums to 1.
type spectrum [bins]float32

// add adds count eigenvalues at lambda. Beyond three bins, or six sigma, the
// Gaussian is too small to count.
func (d *density) add(lambda, count float64) {
	nearest := int(math.Round(lambda / binWidth))
	for bin := max(nearest-3, 0); bin <= min(nearest+3, bins-1); bin++ {
		z := (float64(bin)*binWidth - lambda) / sigma
		d[bin] += count * math.Exp(-z*z/2)
	}
}

func (d *density) spectrum() (s spectrum) {
	// The floor spares the divergence 0/0, and is high enough to keep float32
	// clear of slow subnormal numbers.
	const floor = 1e-12
	total := 0.0
	for _, x := range d {
		total += x + floor
	}
	for bin, x := range d {
		s[bin] = float32(math.Sqrt((x + floor) / total))
	}
	return s
}

// Signatures holds the signature of every node of a network.
type Signatures struct {
	// Balls counts the distinct balls, and Estimated those among them whose
	// spectra are estimates.
	Balls, Estimated int

	spectra []spectrum
	ballOf  [][]int32 // by radius - 1 and node: a place in spectra
}

// NewSignatures computes signatures of radius 1 to hops. It calls progress
// from any of its goroutines.
func NewSignatures(ctx context.Context, g *network.Graph, hops, cores int, progress func(done, total int)) (*Signatures, error) {
	return newSignatures(ctx, g, hops, cores, exactLimit, progress)
}

func newSignatures(ctx context.Context, g *network.Graph, hops, cores, exactLimit int, progress func(done, total int)) (*Signatures, error) {
	keys := nodeKeys(g)
	balls, ballOf, err := distinctBalls(ctx, g, keys, hops, cores)
	if err != nil {
		return nil, err
	}
	s := &Signatures{Balls: len(balls), spectra: make([]spectrum, len(balls)), ballOf: ballOf}
	workers := make([]*worker, max(cores, 1))
	err = parallel.For(ctx, cores, len(balls), func(w, i int) {
		if workers[w] == nil {
			workers[w] = &worker{walker: newWalker(g), reducer: newReducer(g, keys), exactLimit: exactLimit}
		}
		s.spectra[i] = workers[w].spectrum(balls[i])
		progress(i, len(balls))
	})
	if err != nil {
		return nil, err
	}
	for _, w := range workers {
		if w != nil {
			s.Estimated += w.estimated
		}
	}
	s.shareEqualSpectra()
	return s, nil
}

// shareEqualSpectra points nodes at one copy of each spectrum, so that it is
// compared once. Small balls often have the same shape.
func (s *Signatures) shareEqualSpectra() {
	seed := maphash.MakeSeed()
	firstWith := make(map[uint64]int32, len(s.spectra))
	for _, ballOf := range s.ballOf {
		for u, ball := range ballOf {
			hash := maphash.Comparable(seed, s.spectra[ball])
			if first, known := firstWith[hash]; known && s.spectra[first] == s.spectra[ball] {
				ballOf[u] = first
			} else {
				firstWith[hash] = ball
			}
		}
	}
}

// A worker is one goroutine's scratch space.
type worker struct {
	walker     *walker
	reducer    *reducer
	solver     eigenSolver
	estimator  estimator
	exactLimit int
	estimated  int
}

func (w *worker) spectrum(b ball) spectrum {
	var d density
	nodes := w.walker.within(b)
	if len(nodes) == 1 {
		// GHOST takes an isolated node's Laplacian to be 0.
		d.add(0, 1)
		return d.spectrum()
	}
	q := w.reducer.reduce(nodes)
	q.addTwinEigenvalues(&d)
	if len(q.classes) > w.exactLimit {
		w.estimated++
		w.estimator.addSpectrum(&d, q)
	} else {
		for _, x := range w.solver.eigenvalues(q) {
			d.add(1-x, 1)
		}
	}
	return d.spectrum()
}

// zeroed returns n zeros, in the storage of s if they fit.
func zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	clear(s[:n])
	return s[:n]
}
