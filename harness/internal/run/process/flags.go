package process

import (
	"fmt"
	"math"
	"time"
)

// conditions are the circumstances of one measurement.
type conditions struct {
	cores     int
	wall, cpu time.Duration
	// busy is all work on the tree's physical cores, its own included.
	busy time.Duration
	// longestGap is the longest time for which the harness took no sample.
	longestGap time.Duration
	// quota is the number of CPUs' worth of time that a cgroup allows, or 0.
	quota float64
}

const (
	// tolerance is the share of each core's time that is overlooked, up to
	// mostOverlooked of one core in all: a rival that takes turns with one of the
	// run's threads gets only half a core, and must show however many there are.
	tolerance, mostOverlooked = 0.05, 0.25
	// noise is allowed on top. The kernel counts in steps of 10 ms, so without it
	// very short runs would be flagged at random. The cores' errors are
	// independent, so their sum grows as the root of their number.
	noise = 100 * time.Millisecond
	// stall is far above the longest pause between samples.
	stall = 5 * time.Second
)

func (c conditions) flags() []string {
	var flags []string
	if c.longestGap > stall {
		flags = append(flags, fmt.Sprintf("the harness was suspended or starved for %.0f s, so the times may be too long", c.longestGap.Seconds()))
	}
	if c.cores == 0 {
		return flags
	}
	cores := float64(c.cores)
	capacity := cores * c.wall.Seconds()
	margin := min(tolerance*cores, mostOverlooked)*c.wall.Seconds() + math.Sqrt(cores)*noise.Seconds()
	if c.cpu.Seconds() > capacity+margin {
		flags = append(flags, fmt.Sprintf("used %.2f s of CPU in %.2f s, more than a grant of %d allows", c.cpu.Seconds(), c.wall.Seconds(), c.cores))
	}
	if other := (c.busy - c.cpu).Seconds(); other > margin {
		flags = append(flags, fmt.Sprintf("shared its cores with other work, which took %.2f s of CPU in %.2f s", other, c.wall.Seconds()))
	}
	if c.quota > 0 && c.quota < cores && c.cpu.Seconds() > c.quota*max(c.wall.Seconds()/2, noise.Seconds()) {
		flags = append(flags, fmt.Sprintf("a CPU quota allows only %.3g of the %d cores granted, so the run may have been throttled", c.quota, c.cores))
	}
	return flags
}
