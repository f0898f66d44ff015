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

func findLinks(masks []uint64, edges []edge, image []lanes, width int, adjacency adjacency) {
	if width < laneCount {
		clear(masks[:len(edges)])
	}
	findLinksSSE2(masks[:len(edges)], edges, image, width, adjacency.owners, adjacency.starts)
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

//go:noescape
func mismatchAVX2(a, b []uint16) int

//go:noescape
func transposeAVX2(image []lanes, maps [][]uint16)

//go:noescape
func findLinksSSE2(masks []uint64, edges []edge, image []lanes, width int, owners []uint16, starts []uint32)

//go:noescape
func differencesAVX2(places, a, b []uint16, clearBits *[256][8]uint16) int

//go:noescape
func digestAVX2(values []uint16, weights *[2][16]uint16) int32
