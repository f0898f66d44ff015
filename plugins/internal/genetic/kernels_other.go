//go:build !amd64 || purego

package genetic

func transpose(image []lanes, maps [][]uint16) { transposePortable(image, maps, 0) }

func findLinks(masks []uint64, edges []edge, image []lanes, width int, adjacency adjacency) {
	findLinksPortable(masks, edges, image, width, adjacency)
}

func sumSimilarity(sums *totals, image []lanes, width int, similarity similarityMatrix) {
	sumSimilarityPortable(sums, image, width, similarity)
}

func mismatch(a, b []uint16) int { return mismatchPortable(a, b) }
