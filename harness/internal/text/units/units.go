// Package units reads and writes sizes and times as people do.
package units

import (
	"fmt"
	"strconv"
	"strings"
)

var byteUnits = []struct {
	suffix string
	bytes  float64
}{
	{"kib", 1 << 10}, {"mib", 1 << 20}, {"gib", 1 << 30}, {"tib", 1 << 40},
	{"kb", 1e3}, {"mb", 1e6}, {"gb", 1e9}, {"tb", 1e12},
	{"k", 1 << 10}, {"m", 1 << 20}, {"g", 1 << 30}, {"t", 1 << 40}, // as in Slurm
	{"b", 1},
}

// ParseBytes reads a size such as 8GiB or 500MB. A bare number is refused,
// since schedulers read it as megabytes and programs as bytes.
func ParseBytes(text string) (int64, error) {
	for _, unit := range byteUnits {
		if number, found := strings.CutSuffix(strings.ToLower(text), unit.suffix); found {
			x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
			if size := x * unit.bytes; err == nil && size >= 1 && size < 1<<62 {
				return int64(size), nil
			}
			break
		}
	}
	return 0, fmt.Errorf("%q is not a size; write one like 8GiB or 500MB", text)
}

// Bytes writes a size in binary units.
func Bytes(n int64) string {
	if n >= 1<<30 {
		return fmt.Sprintf("%.1f GiB", float64(n)/(1<<30))
	}
	return fmt.Sprintf("%.0f MiB", float64(n)/(1<<20))
}

// Seconds writes a time in a unit that suits it.
func Seconds(s float64) string {
	switch {
	case s < 10:
		return fmt.Sprintf("%.2f s", s)
	case s < 120:
		return fmt.Sprintf("%.0f s", s)
	case s < 7200:
		return fmt.Sprintf("%.1f min", s/60)
	}
	return fmt.Sprintf("%.1f h", s/3600)
}
