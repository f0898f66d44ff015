package spectral

import (
	"context"

	"github.com/nabench/nabench/plugins/internal/parallel"
)

// blockRows spectra of the first network stay in the fastest cache while those
// of the second stream past.
const blockRows = 32

// Distances returns a row for each node of a with its distance to each node of
// b: the mean over the radii of the square root of the Jensen-Shannon
// divergence. It calls progress from any of its goroutines.
func Distances(ctx context.Context, a, b *Signatures, cores int, progress func(done, total int)) ([]float32, error) {
	rows, cols := len(a.ballOf[0]), len(b.ballOf[0])
	distances := make([]float32, rows*cols)
	blocks := make([]*distanceBlock, max(cores, 1))
	total := (rows + blockRows - 1) / blockRows
	err := parallel.For(ctx, cores, total, func(w, i int) {
		if blocks[w] == nil {
			blocks[w] = &distanceBlock{}
		}
		first, end := i*blockRows, min((i+1)*blockRows, rows)
		blocks[w].fill(distances[first*cols:end*cols], a, b, first, end)
		progress(i, total)
	})
	return distances, err
}

type distanceBlock struct {
	spectra [blockRows]spectrum
	toBall  [][blockRows]float32 // by ball of the second network
	known   []bool
	toNode  [][blockRows]float32
}

// fill writes the rows of a's nodes from first up to end.
func (d *distanceBlock) fill(out []float32, a, b *Signatures, first, end int) {
	cols := len(b.ballOf[0])
	d.toBall, d.toNode = zeroed(d.toBall, len(b.spectra)), zeroed(d.toNode, cols)
	for level, ballOf := range b.ballOf {
		for i, ball := range a.ballOf[level][first:end] {
			d.spectra[i] = a.spectra[ball]
		}
		d.known = zeroed(d.known, len(b.spectra))
		for v, ball := range ballOf {
			if !d.known[ball] {
				d.known[ball] = true
				rootDivergences(&b.spectra[ball], d.spectra[:end-first], &d.toBall[ball])
			}
			addScaled(d.toNode[v][:], d.toBall[ball][:], 1/float32(len(b.ballOf)))
		}
	}
	for i := range end - first {
		row := out[i*cols:][:cols]
		for v := range row {
			row[v] = d.toNode[v][i]
		}
	}
}
