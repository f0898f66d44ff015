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

// setCountingPortable is set, and returns how many values do not map to themselves.
func setCountingPortable(t *table, from, to []uint16) (moved int) {
	t.set(from, to)
	for i, x := range from {
		moved += int(1 - equal(x, to[i]))
	}
	return moved
}

// setAt is set for the given places of from and to.
func (t *table) setAt(places, from, to []uint16) {
	to = to[:len(from)]
	for _, i := range places {
		t[from[i]] = to[i]
	}
}

// applyAt replaces the values at the given places with their images.
func (t *table) applyAt(places, values []uint16) {
	for _, i := range places {
		values[i] = t[values[i]]
	}
}

// differencesPortable adds to count places those, from first on, where a and b
// differ.
func differencesPortable(places, a, b []uint16, count, first int) []uint16 {
	for i := first; i < len(a); i++ {
		places[count] = uint16(i)
		count += int(1 - equal(a[i], b[i]))
	}
	return places[:count]
}

// digestFactor is odd, and near 2¹⁶ divided by the golden ratio.
const digestFactor = 40503

// digestPortable adds up an arbitrary worth for each value in its place, from
// first on.
func digestPortable(values []uint16, first int) (sum int32) {
	for i := first; i < len(values); i++ {
		sum += int32(int16(uint16(2*i+1) * digestFactor * values[i]))
	}
	return sum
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
