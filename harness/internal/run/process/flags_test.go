package process

import (
	"strings"
	"testing"
	"time"
)

func TestFlags(t *testing.T) {
	const ms, s = time.Millisecond, time.Second
	for _, c := range []struct {
		name string
		conditions
		want string
	}{
		{"a full core", conditions{cores: 1, wall: 10 * s, cpu: 10 * s, busy: 10100 * ms}, ""},
		{"a very short run", conditions{cores: 1, wall: 2 * ms, cpu: 20 * ms, busy: 50 * ms}, ""},
		{"a short run on many cores", conditions{cores: 64, wall: 5 * ms, cpu: 5 * ms, busy: 640 * ms}, ""},
		{"an escape", conditions{cores: 1, wall: 10 * s, cpu: 12 * s, busy: 10 * s}, "more than a grant of 1"},
		{"a rival", conditions{cores: 2, wall: 10 * s, cpu: 15 * s, busy: 20 * s}, "other work, which took 5.00 s"},
		{"a rival among 20 cores", conditions{cores: 20, wall: 100 * s, cpu: 1000 * s, busy: 1100 * s}, "other work, which took 100.00 s"},
		{"a rival among 64 cores, briefly", conditions{cores: 64, wall: 2 * s, cpu: 100 * s, busy: 102 * s}, "other work"},
		{"a rival that gets half of one of 256 cores", conditions{cores: 256, wall: 100 * s, cpu: 25550 * s, busy: 25600 * s}, "other work"},
		{"interrupts on 64 cores", conditions{cores: 64, wall: 100 * s, cpu: 6385 * s, busy: 6400 * s}, ""},
		{"an escape from 64 cores", conditions{cores: 64, wall: 100 * s, cpu: 6500 * s, busy: 6400 * s}, "more than a grant of 64"},
		{"Ctrl-Z", conditions{cores: 1, wall: 60 * s, longestGap: 50 * s}, "suspended"},
		{"a quota that binds", conditions{cores: 8, wall: 10 * s, cpu: 20 * s, quota: 2}, "allows only 2 of the 8"},
		{"a quota out of reach", conditions{cores: 8, wall: 10 * s, cpu: 10 * s, quota: 4}, ""},
	} {
		flags := c.flags()
		if len(flags) != min(len(c.want), 1) || !strings.Contains(strings.Join(flags, ""), c.want) {
			t.Errorf("%s: got %q, want %q", c.name, flags, c.want)
		}
	}
}
