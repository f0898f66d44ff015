//go:build !amd64 || purego

package lgraal

func sumRatios(x, y *profile) float64 { return sumRatiosGo(x, y) }
