package process

import (
	"strconv"
	"strings"
	"time"
)

// psColumns asks ps for the process table where there is no /proc.
const psColumns = "pid=,ppid=,state=,rss=,time="

func parsePS(output string) []entry {
	var table []entry
	for line := range strings.Lines(output) {
		f := strings.Fields(line)
		if len(f) != 5 {
			continue
		}
		seconds := 0.0
		for part := range strings.SplitSeq(f[4], ":") { // [hours:]minutes:seconds
			x, _ := strconv.ParseFloat(part, 64)
			seconds = 60*seconds + x
		}
		table = append(table, entry{
			pid: int(number(f[0])), parent: int(number(f[1])), zombie: f[2][0] == 'Z', stopped: f[2][0] == 'T',
			rssBytes: 1024 * number(f[3]), ownCPU: time.Duration(seconds * float64(time.Second)),
		})
	}
	return table
}
