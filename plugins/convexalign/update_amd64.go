//go:build !purego

package convexalign

import "golang.org/x/sys/cpu"

// vectorConstants holds each constant of the kernel eight times over.
type vectorConstants struct {
	least, base, shift [8]float32
	terms              [len(exp2Terms)][8]float32
}

var kernelConstants = func() *vectorConstants {
	var c vectorConstants
	for i := range 8 {
		c.least[i], c.base[i], c.shift[i] = leastCell, baseScore, rounder
		for power, term := range exp2Terms {
			c.terms[power][i] = term
		}
	}
	return &c
}()

func (u *update) apply() {
	rows := len(u.x)
	if !cpu.X86.HasAVX2 || rows == 0 {
		u.applyPortable()
		return
	}
	if min(len(u.y), len(u.edgesX), len(u.edgesY), len(u.rowScales), len(u.rowSizes), len(u.rowSums)) < rows {
		panic("convexalign: an update's slices are shorter than x")
	}
	updateAVX2(u, kernelConstants)
}

//go:noescape
func updateAVX2(u *update, c *vectorConstants)
