//go:build !amd64 || purego

package spectral

var (
	addScaled         = addScaledGo
	dot               = dotGo
	updateAndMultiply = updateAndMultiplyGo
	chebyshevStep     = chebyshevStepGo
	rootDivergences   = rootDivergencesGo
)
