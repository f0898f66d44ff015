package rank

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Wilcoxon is the paired, one-sided signed-rank test of whether x tends to be
// lower than y. It returns the rank sum of the positive differences x-y and the
// p-value, by the normal approximation with tie and continuity corrections.
// Without any difference p is 1. It panics if the lengths differ.
func Wilcoxon(x, y []float64) (v, p float64) {
	if len(x) != len(y) {
		panic(fmt.Sprintf("rank: cannot pair %d ranks with %d", len(x), len(y)))
	}
	var differences []float64
	for i := range x {
		if x[i] != y[i] {
			differences = append(differences, x[i]-y[i])
		}
	}
	if len(differences) == 0 {
		return 0, 1
	}
	slices.SortFunc(differences, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })

	n := float64(len(differences))
	variance := n * (n + 1) * (2*n + 1) / 24
	for start, end := 0, 0; start < len(differences); start = end {
		end = start + 1
		for end < len(differences) && math.Abs(differences[end]) == math.Abs(differences[start]) {
			end++
		}
		for _, difference := range differences[start:end] {
			if difference > 0 {
				v += float64(start+1+end) / 2
			}
		}
		tied := float64(end - start)
		variance -= (tied*tied*tied - tied) / 48
	}
	return v, distuv.UnitNormal.CDF((v - n*(n+1)/4 + 0.5) / math.Sqrt(variance))
}
