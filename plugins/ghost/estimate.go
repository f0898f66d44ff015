package ghost

import (
	"math"

	"github.com/nabench/nabench/harness/aligner"
)

// ballShare guesses how much of a protein interaction network lies within a
// radius of a node. Hubs decide that, and a size does not show them, so the
// times below give only the order of magnitude.
func ballShare(size aligner.Size, radius int) float64 {
	withinThree := min(math.Sqrt(float64(size.Edges)/200_000), 1)
	return math.Pow(withinThree, math.Pow(3, float64(3-radius)))
}

func estimateNative(sizes []aligner.Size, _ aligner.Mode, params aligner.Params) aligner.Cost {
	const bytesPerPair, secondsPerPair, secondsPerCubedBall = 540, 25e-6, 1e-9
	pairs := float64(sizes[0].Nodes) * float64(sizes[1].Nodes)
	seconds := secondsPerPair * pairs
	for _, size := range sizes {
		for radius := 1; radius <= params.Int("hops"); radius++ {
			nodes := float64(size.Nodes)
			seconds += secondsPerCubedBall * nodes * math.Pow(nodes*ballShare(size, radius), 3)
		}
	}
	return aligner.Cost{MemoryBytes: int64(bytesPerPair * pairs), CPUSeconds: seconds}
}

func estimateBuiltin(sizes []aligner.Size, _ aligner.Mode, params aligner.Params) aligner.Cost {
	const (
		// A pair has a float32 distance; the rest is room for a hub's assignment.
		baseBytes, bytesPerPair, bytesPerBall      = 64 << 20, 5, 2000
		secondsPerDivergence, secondsPerEdgeOfBall = 70e-9, 100e-9
	)
	hops := params.Int("hops")
	pairs := float64(sizes[0].Nodes) * float64(sizes[1].Nodes)
	bytes, seconds := baseBytes+bytesPerPair*pairs, secondsPerDivergence*pairs*float64(hops)
	for _, size := range sizes {
		for radius := 1; radius <= hops; radius++ {
			bytes += bytesPerBall * float64(size.Nodes)
			seconds += secondsPerEdgeOfBall * float64(size.Nodes) * float64(size.Edges) * ballShare(size, radius)
		}
	}
	return aligner.Cost{MemoryBytes: int64(bytes), CPUSeconds: seconds}
}
