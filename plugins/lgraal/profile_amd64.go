//go:build !purego

package lgraal

import "golang.org/x/sys/cpu"

func sumRatios(x, y *profile) float64 {
	if cpu.X86.HasAVX {
		return sumRatiosAVX(x, y)
	}
	return sumRatiosGo(x, y)
}

//go:noescape
func sumRatiosAVX(x, y *profile) float64
