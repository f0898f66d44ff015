package wave

import "github.com/nabench/nabench/harness/aligner"

// The constants here are rounded from runs on the study's networks. What orbit
// counting costs depends on hubs and triangles, which sizes do not show.

func estimateBuiltin(sizes []aligner.Size, _ aligner.Mode, _ aligner.Params) aligner.Cost {
	small, large := nodeCounts(sizes)
	// A similarity takes 4 bytes. Votes take 8 more, if every row has some at once.
	return withOrbits(sizes, 12*small*large, 25e-9*small*large)
}

func estimateNative(sizes []aligner.Size, _ aligner.Mode, _ aligner.Params) aligner.Cost {
	small, large := nodeCounts(sizes)
	// The program allocates square matrices of the larger size, but touches
	// only a part. It parses every pair once, and scans them all at each step.
	return withOrbits(sizes,
		32*small*large+2*large*large+20e3*large,
		1.2e-6*small*large+4e-9*large*large+1e-9*small*small*large)
}

func nodeCounts(sizes []aligner.Size) (small, large float64) {
	a, b := float64(sizes[0].Nodes), float64(sizes[1].Nodes)
	return min(a, b), max(a, b)
}

func withOrbits(sizes []aligner.Size, bytes, seconds float64) aligner.Cost {
	for _, size := range sizes {
		bytes += 3e3*float64(size.Nodes) + 600*float64(size.Edges)
		seconds += 15e-6 * float64(size.Edges)
	}
	return aligner.Cost{MemoryBytes: int64(bytes), CPUSeconds: seconds}
}
