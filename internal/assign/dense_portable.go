//go:build !amd64 || purego

package assign

const hasDenseKernels = false

func relaxColumnsAVX2(*float32, *float64, *float64, *int32, int, float64, int32) float64 {
	panic("no vector kernels")
}

func leastValueAVX2(*float64, int) float64 { panic("no vector kernels") }

func blockOfValueAVX2(*float64, int, float64) int { panic("no vector kernels") }
