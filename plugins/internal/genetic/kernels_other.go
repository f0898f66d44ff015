//go:build !amd64 || purego

package genetic

func transpose(image []lanes, maps [][]uint16) { transposePortable(image, maps, 0) }

func findLinks(masks []uint64, edges []edge, image []lanes, width int, adjacency adjacency) {
	findLinksPortable(masks, edges, image, width, adjacency)
}

func differences(places, a, b []uint16) []uint16 { return differencesPortable(places, a, b, 0, 0) }

func setCounting(t *table, from, to []uint16) int { return setCountingPortable(t, from, to) }

func prefetch([]uint16) {}

func digest(values []uint16) int32 { return digestPortable(values, 0) }

func mismatch(a, b []uint16) int { return mismatchPortable(a, b) }

type rowPlan struct{}

func newRowPlan([]edge, int) *rowPlan { return nil }

func (*rowPlan) findLinks([]uint64, [][]uint16, adjacency) bool { return false }
