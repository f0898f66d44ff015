package assign

import (
	"math"
	"slices"
)

// relaxColumnsGo shortens the distance of each column that is nearer by way of
// this row, and returns the least distance.
func relaxColumnsGo(costs []float32, price, distance []float64, reachedBy []int32, offset float64, row int32) float64 {
	price, distance, reachedBy = price[:len(costs)], distance[:len(costs)], reachedBy[:len(costs)]
	least := math.Inf(1)
	for col, c := range costs {
		d := distance[col]
		if through := float64(c) - price[col] + offset; through < d {
			d, distance[col], reachedBy[col] = through, through, row
		}
		if d < least {
			least = d
		}
	}
	return least
}

func leastValueGo(values []float64) float64 {
	least := math.Inf(1)
	for _, v := range values {
		if v < least {
			least = v
		}
	}
	return least
}

// The vector kernels take whole blocks of 8 values, and give the same results
// as the portable loops that finish the rest.
func vectorPart(n int) int {
	if !hasDenseKernels {
		return 0
	}
	return n &^ 7
}

func relaxColumns(costs []float32, price, distance []float64, reachedBy []int32, offset float64, row int32) float64 {
	n := vectorPart(len(costs))
	least := relaxColumnsGo(costs[n:], price[n:], distance[n:], reachedBy[n:], offset, row)
	if n > 0 {
		least = min(least, relaxColumnsAVX2(&costs[0], &price[0], &distance[0], &reachedBy[0], n, offset, row))
	}
	return least
}

func leastValue(values []float64) float64 {
	n := vectorPart(len(values))
	least := leastValueGo(values[n:])
	if n > 0 {
		least = min(least, leastValueAVX2(&values[0], n))
	}
	return least
}

func indexOfValue(values []float64, value float64) int {
	skipped := 0
	if n := vectorPart(len(values)); n > 0 {
		skipped = blockOfValueAVX2(&values[0], n, value)
	}
	if i := slices.Index(values[skipped:], value); i >= 0 {
		return skipped + i
	}
	return -1
}
