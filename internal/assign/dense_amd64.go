//go:build !purego

package assign

import "golang.org/x/sys/cpu"

var hasDenseKernels = cpu.X86.HasAVX2

//go:noescape
func relaxColumnsAVX2(costs *float32, price, distance *float64, reachedBy *int32, n int, offset float64, row int32) float64

//go:noescape
func leastValueAVX2(values *float64, n int) float64

// blockOfValueAVX2 returns the start of the first block that holds value, or n.
//
//go:noescape
func blockOfValueAVX2(values *float64, n int, value float64) int
