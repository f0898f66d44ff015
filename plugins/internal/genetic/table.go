package genetic

// A table maps node numbers. Having a place for every uint16, it needs no
// bounds checks.
type table [maxNodes + 1]uint16

// set makes t map each from[i] to to[i]. Like apply, it is unrolled because
// loop control would cost as much as the work.
func (t *table) set(from, to []uint16) {
	i := 0
	for to = to[:len(from):len(from)]; i < len(from)-7; i += 8 {
		x, y := (*[8]uint16)(from[i:i+8:i+8]), (*[8]uint16)(to[i:i+8:i+8])
		t[x[0]] = y[0]
		t[x[1]] = y[1]
		t[x[2]] = y[2]
		t[x[3]] = y[3]
		t[x[4]] = y[4]
		t[x[5]] = y[5]
		t[x[6]] = y[6]
		t[x[7]] = y[7]
	}
	for ; i < len(from); i++ {
		t[from[i]] = to[i]
	}
}

// apply sets each to[i] to t's image of from[i]. to may be from.
func (t *table) apply(to, from []uint16) {
	i := 0
	for to = to[:len(from):len(from)]; i < len(from)-7; i += 8 {
		x, y := (*[8]uint16)(from[i:i+8:i+8]), (*[8]uint16)(to[i:i+8:i+8])
		y[0], y[1], y[2], y[3] = t[x[0]], t[x[1]], t[x[2]], t[x[3]]
		y[4], y[5], y[6], y[7] = t[x[4]], t[x[5]], t[x[6]], t[x[7]]
	}
	for ; i < len(from); i++ {
		to[i] = t[from[i]]
	}
}

// fewDifferences appends the places where a and b differ. It gives up, and
// returns false, as soon as they are too dense to be worth listing.
func fewDifferences(places, a, b []uint16) ([]uint16, bool) {
	const allowance, density = 8, 10
	for i := 0; ; i++ {
		if i += mismatch(a[i:], b[i:]); i == len(a) {
			return places, true
		}
		if places = append(places, uint16(i)); len(places) > allowance+i/density {
			return places, false
		}
	}
}

// mismatchPortable returns the first place where a and b differ, or len(a).
func mismatchPortable(a, b []uint16) int {
	b = b[:len(a)]
	for i, x := range a {
		if x != b[i] {
			return i
		}
	}
	return len(a)
}
