package genetic

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomPermutation(random *rand.Rand, n int) []uint16 {
	f := make([]uint16, n)
	for i, x := range random.Perm(n) {
		f[i] = uint16(x)
	}
	return f
}

// cyclesBetween lists the cycles of C, where C(a(i)) = b(i), fixed points included.
func cyclesBetween(a, b []uint16) (cycles [][]uint16) {
	seen := make([]bool, len(a))
	for first := range a {
		var cycle []uint16
		for x := uint16(first); !seen[x]; x = b[slices.Index(a, x)] {
			seen[x], cycle = true, append(cycle, x)
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

func crossByDefinition(a, b []uint16, cut int) []uint16 {
	d, evens := make([]uint16, len(a)), 0
	for _, cycle := range slices.Backward(cyclesBetween(a, b)) {
		n := len(cycle)
		h := (n - 1) / 2
		if n%2 == 0 {
			h = n/2 - evens%2
			evens++
		}
		var kept []uint16
		for i := range n {
			if x := cycle[(cut+1+i)%n]; i < h {
				d[x] = x
			} else {
				kept = append(kept, x)
			}
		}
		for i, x := range kept {
			d[x] = kept[(i+1)%len(kept)]
		}
	}
	child := make([]uint16, len(a))
	for i, x := range a {
		child[i] = d[x]
	}
	return child
}

func TestCrossoverOfAWorkedExample(t *testing.T) {
	// The cycles are (0 1 2 3 4), (5 6) and (7 8). The last is dropped, the
	// middle one kept, and the first loses the two elements after place 3.
	a, b := []uint16{0, 1, 2, 3, 4, 5, 6, 7, 8}, []uint16{1, 2, 3, 4, 0, 6, 5, 8, 7}
	child := make([]uint16, len(a))
	newCrosser(len(a)).cross(child, a, b, 13)
	if want := []uint16{0, 2, 3, 1, 4, 6, 5, 7, 8}; !slices.Equal(child, want) {
		t.Errorf("child is %v, want %v", child, want)
	}
}

func TestCrossoverFollowsTheDefinitionAndIsAMidpoint(t *testing.T) {
	random, crosser := rand.New(rand.NewPCG(1, 1)), newCrosser(900)
	swaps := func(a, b []uint16) int { return len(a) - len(cyclesBetween(a, b)) }
	for range 2000 {
		n := 1 + random.IntN(900>>random.IntN(3))
		a := randomPermutation(random, n)
		b, child := slices.Clone(a), make([]uint16, n)
		for range random.IntN(1 << random.IntN(12)) {
			i, j := random.IntN(n), random.IntN(n)
			b[i], b[j] = b[j], b[i]
		}
		cut := random.Int32()
		crosser.cross(child, a, b, uint32(cut))
		if want := crossByDefinition(a, b, int(cut)); !slices.Equal(child, want) {
			t.Fatalf("%v × %v at %d is %v, want %v", a, b, cut, child, want)
		}
		if toA, toB := swaps(a, child), swaps(child, b); toA+toB != swaps(a, b) || max(toA, toB)-min(toA, toB) > 1 {
			t.Fatalf("parents %d swaps apart have a child %d and %d swaps away", swaps(a, b), toA, toB)
		}
	}
}

func TestCrossoverOfTheLargestPermutation(t *testing.T) {
	a, b, child := make([]uint16, maxNodes), make([]uint16, maxNodes), make([]uint16, maxNodes)
	for i := range a {
		a[i], b[i] = uint16(i), uint16((i+1)%maxNodes)
	}
	newCrosser(maxNodes).cross(child, a, b, 0)
	want := slices.Concat([]uint16{maxNodes/2 + 1}, a[1:maxNodes/2+1], b[maxNodes/2+1:])
	if !slices.Equal(child, want) {
		t.Errorf("the child is wrong from place %d", mismatch(child, want))
	}
}
