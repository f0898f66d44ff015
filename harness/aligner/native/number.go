package native

import "strconv"

// appendSimilarity appends text that reads back as the same float32. A dense
// file has millions of them, and the time to write them is charged to the
// method, so the usual values take a short cut: from 1/64 up, nine decimals
// tell any two apart.
func appendSimilarity(text []byte, value float32) []byte {
	switch {
	case value == 0:
		return append(text, '0')
	case value == 1:
		return append(text, '1')
	case !(value >= 1.0/64 && value < 1):
		return strconv.AppendFloat(text, float64(value), 'g', -1, 32)
	}
	// The conversion forbids a fused multiply-add, which rounds otherwise.
	billionths := uint32(float64(float64(value)*1e9) + 0.5)
	high, middle, low := &triples[billionths/1e6], &triples[billionths/1e3%1e3], &triples[billionths%1e3]
	text = append(text, '0', '.', high[0], high[1], high[2], middle[0], middle[1], middle[2], low[0], low[1], low[2])
	for text[len(text)-1] == '0' {
		text = text[:len(text)-1]
	}
	return text
}

// triples holds the digits of 000 to 999.
var triples = func() (digits [1000][3]byte) {
	for n := range digits {
		digits[n] = [3]byte{'0' + byte(n/100), '0' + byte(n/10%10), '0' + byte(n%10)}
	}
	return digits
}()
