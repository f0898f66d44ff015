package units

import "testing"

func TestParseBytes(t *testing.T) {
	for text, want := range map[string]int64{
		"8GiB": 8 << 30, "500MB": 500e6, "1.5 gib": 3 << 29, "2G": 2 << 30, "64B": 64,
		"8": 0, "GiB": 0, "-1GB": 0, "NaNGB": 0, "1e30GB": 0, "8 parsecs": 0,
	} {
		if got, err := ParseBytes(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("ParseBytes(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}
