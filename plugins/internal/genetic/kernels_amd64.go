//go:build !purego

package genetic

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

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

// findLinks takes a run of edges from one node at a time, so that the kernels
// can keep eight lanes' rows in registers. Their plain loads beat gather
// instructions, by a factor of three where microcode guards those against the
// Downfall attack.
func findLinks(masks []uint64, edges []edge, image []lanes, width int, adjacency adjacency) {
	if !cpu.X86.HasAVX2 {
		findLinksPortable(masks, edges, image, width, adjacency)
		return
	}
	_ = edges[:len(edges)+1] // the kernels look one edge ahead
	clear(masks[:len(edges)])
	for first, end := 0, 0; first < len(edges); first = end {
		for end < len(edges) && edges[end].u == edges[first].u {
			end++
		}
		if adjacency.bits != nil {
			probeBitsAVX2(&masks[first], edges[first:end], &image[0], width, &adjacency.bits[0], adjacency.rowBytes)
		} else {
			probeOwnersAVX2(&masks[first], edges[first:end], &image[0], width, &adjacency.owners[0], &adjacency.starts[0])
		}
	}
}

// differences lists where a and b differ, in places, which is at least as long.
func differences(places, a, b []uint16) []uint16 {
	count, done := 0, 0
	if cpu.X86.HasAVX2 && len(a) >= 16 {
		done = len(a) &^ 15
		count = differencesAVX2(places[:done], a, b[:done], clearBits)
	}
	return differencesPortable(places, a, b, count, done)
}

// clearBits lists the places of each byte's zeros.
var clearBits = func() *[256][8]uint16 {
	var lists [256][8]uint16
	for mask := range lists {
		for i, rest := 0, ^uint8(mask); rest != 0; i, rest = i+1, rest&(rest-1) {
			lists[mask][i] = uint16(bits.TrailingZeros8(rest))
		}
	}
	return &lists
}()

func setCounting(t *table, from, to []uint16) (moved int) {
	done := 0
	if cpu.X86.HasAVX2 && len(from) >= 16 {
		done = len(from) &^ 15
		moved = setCountingAVX2(t, from[:done], to[:done])
	}
	return moved + setCountingPortable(t, from[done:], to[done:])
}

func digest(values []uint16) int32 {
	if !cpu.X86.HasAVX2 || len(values) < 16 {
		return digestPortable(values, 0)
	}
	done := len(values) &^ 15
	return digestAVX2(values[:done], &digestWeights) + digestPortable(values, done)
}

// digestWeights is the weights of the first 16 places, and then what each gains
// in the next 16.
var digestWeights = func() (weights [2][16]uint16) {
	for i := range uint16(16) {
		weights[0][i], weights[1][i] = (2*i+1)*digestFactor, 32*digestFactor%(1<<16)
	}
	return weights
}()

func mismatch(a, b []uint16) int {
	if !cpu.X86.HasAVX2 || len(a) < 16 {
		return mismatchPortable(a, b)
	}
	return mismatchAVX2(a, b[:len(a)])
}

// prefetch starts to bring values into cache.
//
//go:noescape
func prefetch(values []uint16)

//go:noescape
func mismatchAVX2(a, b []uint16) int

//go:noescape
func transposeAVX2(image []lanes, maps [][]uint16)

//go:noescape
func probeOwnersAVX2(masks *uint64, run []edge, image *lanes, width int, owners *uint16, starts *uint32)

//go:noescape
func probeBitsAVX2(masks *uint64, run []edge, image *lanes, width int, matrix *byte, rowBytes int)

//go:noescape
func differencesAVX2(places, a, b []uint16, clearBits *[256][8]uint16) int

//go:noescape
func setCountingAVX2(t *table, from, to []uint16) int

//go:noescape
func digestAVX2(values []uint16, weights *[2][16]uint16) int32
