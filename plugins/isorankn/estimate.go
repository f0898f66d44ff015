package isorankn

import "github.com/nabench/nabench/harness/aligner"

// A workload sums what all pairs of networks ask of an engine.
type workload struct {
	largest float64 // cells of one pair
	cells   float64
	kept    float64 // scores
	sums    float64 // additions in one round
}

func newWorkload(sizes []aligner.Size, params aligner.Params) (w workload) {
	for j, b := range sizes {
		for _, a := range sizes[:j] {
			cells := float64(a.Nodes) * float64(b.Nodes)
			w.largest = max(w.largest, cells)
			w.cells += cells
			w.kept += min(cells, params.Float("maxveclen"))
			w.sums += 2 * (float64(a.Edges)*float64(b.Nodes) + float64(b.Edges)*float64(a.Nodes))
		}
	}
	return w
}

func estimateBuiltin(sizes []aligner.Size, mode aligner.Mode, params aligner.Params) aligner.Cost {
	w := newWorkload(sizes, params)
	bytes, seconds := 30e6+12*w.kept, 8e-9*w.cells+20e-9*w.kept
	if startsFromHits(mode, params) {
		bytes += 4.5 * w.largest
		seconds += params.Float("K") * (0.7e-9*w.cells + 0.09e-9*w.sums)
	}
	return aligner.Cost{MemoryBytes: int64(bytes), CPUSeconds: seconds}
}

// estimateNative extends what the program needs for networks of about 1,000
// nodes. Starting all pairs equal makes it read and hold a score for each.
func estimateNative(sizes []aligner.Size, mode aligner.Mode, params aligner.Params) aligner.Cost {
	w := newWorkload(sizes, params)
	bytes, seconds := 50*w.largest+150*w.kept, 0.25e-6*params.Float("K")*w.cells
	if !startsFromHits(mode, params) {
		bytes += 280 * w.cells
		seconds += 3.5e-6 * w.cells
	}
	return aligner.Cost{MemoryBytes: int64(bytes), CPUSeconds: seconds}
}
