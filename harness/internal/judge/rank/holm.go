package rank

import (
	"cmp"
	"math"
	"slices"
)

// Holm corrects p-values for their number by Holm's step-down method, which
// holds however they depend on each other. A NaN stays, and is not counted.
func Holm(p []float64) []float64 {
	var order []int
	for i := range p {
		if !math.IsNaN(p[i]) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(p[i], p[j]) })
	corrected, floor := slices.Clone(p), 0.0
	for smaller, i := range order {
		floor = max(floor, min(1, float64(len(order)-smaller)*p[i]))
		corrected[i] = floor
	}
	return corrected
}
