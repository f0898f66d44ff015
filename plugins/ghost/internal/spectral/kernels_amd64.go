//go:build !purego

package spectral

import "golang.org/x/sys/cpu"

var (
	addScaled         = fastest(addScaledAVX2, addScaledGo)
	dot               = fastest(dotAVX2, dotGo)
	updateAndMultiply = fastest(updateAndMultiplyAVX2, updateAndMultiplyGo)
	chebyshevStep     = fastest(chebyshevStepAVX2, chebyshevStepGo)
	rootDivergences   = fastest(rootDivergencesAVX2, rootDivergencesGo)
)

func fastest[Kernel any](vector, portable Kernel) Kernel {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return vector
	}
	return portable
}

// None of these checks bounds or accepts empty input.

//go:noescape
func addScaledAVX2(dst, src []float32, factor float32)

//go:noescape
func dotAVX2(x, y []float32) float32

//go:noescape
func updateAndMultiplyAVX2(matrix, v, w, u, p []float32, rows int)

//go:noescape
func chebyshevStepAVX2(rows []chebyshevRow, neighbors []int32, previous, current []probeValues) (cross, square float32)

//go:noescape
func rootDivergencesAVX2(one *spectrum, many []spectrum, out *[blockRows]float32)
