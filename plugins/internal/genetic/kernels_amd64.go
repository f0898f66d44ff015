//go:build !purego

package genetic

import "golang.org/x/sys/cpu"

// Each kernel does what its portable namesake does. The number of maps and the
// width must be positive multiples of laneGroup.

func transpose(image []lanes, maps [][]uint16) {
	done := 0
	if cpu.X86.HasAVX2 && len(image) >= 16 {
		done = len(image) &^ 15
		transposeAVX2(image[:done], maps)
	}
	transposePortable(image, maps, done)
}

func findLinks(masks []uint64, edges []edge, image []lanes, width int, adjacency adjacency) {
	if !cpu.X86.HasAVX2 {
		findLinksPortable(masks, edges, image, width, adjacency)
		return
	}
	findLinksAVX2(masks[:len(edges)], edges, image, width, adjacency.owners, adjacency.starts)
}

func sumSimilarity(sums *totals, image []lanes, width int, similarity similarityMatrix) {
	if !cpu.X86.HasAVX2 {
		sumSimilarityPortable(sums, image, width, similarity)
		return
	}
	sumSimilarityAVX2(sums, image, width, similarity.values, similarity.columns)
}

func mismatch(a, b []uint16) int {
	if !cpu.X86.HasAVX2 || len(a) < 16 {
		return mismatchPortable(a, b)
	}
	return mismatchAVX2(a, b[:len(a)])
}

//go:noescape
func mismatchAVX2(a, b []uint16) int

//go:noescape
func transposeAVX2(image []lanes, maps [][]uint16)

//go:noescape
func findLinksAVX2(masks []uint64, edges []edge, image []lanes, width int, owners []uint16, starts []uint32)

//go:noescape
func sumSimilarityAVX2(sums *totals, image []lanes, width int, values []uint16, columns int)
