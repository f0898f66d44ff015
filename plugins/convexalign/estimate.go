package convexalign

import "github.com/nabench/nabench/harness/aligner"

// A workload sums what all pairs of networks ask of an engine.
type workload struct {
	largest float64 // cells of one pair
	cells   float64
	sums    float64 // additions in one product, before edges are dropped
	// nodes is the side of the agreement matrix, which two networks do not need.
	nodes float64
}

func newWorkload(sizes []aligner.Size) (w workload) {
	for j, b := range sizes {
		for _, a := range sizes[:j] {
			cells := float64(a.Nodes) * float64(b.Nodes)
			w.largest = max(w.largest, cells)
			w.cells += cells
			w.sums += 2 * (float64(a.Edges)*float64(b.Nodes) + float64(b.Edges)*float64(a.Nodes))
		}
		if len(sizes) > 2 {
			w.nodes += float64(b.Nodes)
		}
	}
	return w
}

// estimateBuiltin supposes that few nodes are interchangeable, and that the
// matchings form one component.
func estimateBuiltin(sizes []aligner.Size, _ aligner.Mode, params aligner.Params) aligner.Cost {
	w := newWorkload(sizes)
	held := max(w.largest, min(w.cells, concurrentCells))
	filter := 0.06e-9 * float64(filterDegree(int(w.nodes)+1)) * float64(len(sizes)) * w.nodes * w.nodes
	return aligner.Cost{
		MemoryBytes: int64(30e6 + max(16*held, 4.5*w.nodes*w.nodes)),
		CPUSeconds:  float64(solves(len(sizes), params)) * (0.15e-6*w.cells + 4e-9*w.sums + filter),
	}
}

// estimateNative extends what Octave needs for networks of about 1,000 nodes.
func estimateNative(sizes []aligner.Size, _ aligner.Mode, params aligner.Params) aligner.Cost {
	w := newWorkload(sizes)
	seconds := 25e-6 * w.cells
	if len(sizes) > 2 {
		seconds += params.Float("numOuterIterations") * (seconds + 2e-9*w.nodes*w.nodes*w.nodes)
	}
	return aligner.Cost{MemoryBytes: int64(60e6 + 100*w.largest + 8*w.cells + 48*w.nodes*w.nodes), CPUSeconds: seconds}
}
