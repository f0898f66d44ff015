package measure

import (
	"math/rand/v2"
	"testing"
)

func checkCriticalCount(t *testing.T, population, marked, draws int) {
	t.Helper()
	x := int(criticalCount(int64(population), int64(marked), int64(draws)))
	if !unlikely(population, marked, draws, x) || unlikely(population, marked, draws, x-1) {
		t.Errorf("criticalCount(%d, %d, %d) = %d, which is not the least unlikely count", population, marked, draws, x)
	}
}

// Among these are tails of exactly 1/20, such as H(20, 1, 1, 1) and H(16, 4, 2, 2).
func TestCriticalCountOfEverySmallCase(t *testing.T) {
	for population := 1; population <= 42; population++ {
		for marked := range population + 1 {
			for draws := range population + 1 {
				checkCriticalCount(t, population, marked, draws)
			}
		}
	}
}

func TestCriticalCountOfLargePopulations(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		population := 1000 + r.IntN(1<<(10+r.IntN(21)))
		checkCriticalCount(t, population, r.IntN(population)>>r.IntN(8), r.IntN(200))
	}
	checkCriticalCount(t, 60_000_000, 12_000_000, 4000) // a common term of two large networks
	for _, marked := range []int{99_999_999, 100_000_000} {
		checkCriticalCount(t, 2_000_000_000, marked, 1)
	}
}
