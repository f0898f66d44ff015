// Command enginetable prints the table of docs/engines.md: each built-in engine
// beside its native program, from the results folders given as arguments.
package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
)

func main() {
	rows, err := readFolders(os.Args[1:])
	if err == nil {
		err = printTable(os.Stdout, rows)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "enginetable:", err)
		os.Exit(1)
	}
}

// printTable gives medians over the repeats, then the extremes and the mean.
func printTable(out io.Writer, rows map[string]*row) error {
	if len(rows) == 0 {
		return errors.New("give the results folders of both engines")
	}
	fmt.Fprintln(out, "| method | networks | mode | F-NC native | built-in | NCV-GS3 native | built-in | CPU s native | built-in | faster |")
	fmt.Fprintln(out, "|---|---|---|--:|--:|--:|--:|--:|--:|--:|")
	logSum, least, shortfall := 0.0, math.Inf(1), 0.0
	for _, label := range slices.Sorted(maps.Keys(rows)) {
		native, builtin := rows[label].native, rows[label].builtin
		if len(native.cpu) == 0 || len(native.cpu) != len(builtin.cpu) {
			return fmt.Errorf("%s has %d native and %d built-in runs; give the folders of both engines", label, len(native.cpu), len(builtin.cpu))
		}
		fmt.Fprintf(out, "| %s |", label)
		for _, pair := range [][2][]float64{{native.correctness, builtin.correctness}, {native.conservation, builtin.conservation}} {
			if len(pair[0]) == 0 {
				fmt.Fprint(out, " | |")
				continue
			}
			fmt.Fprintf(out, " %.3f | %.3f |", median(pair[0]), median(pair[1]))
			shortfall = max(shortfall, median(pair[0])-median(pair[1]))
		}
		ratio := median(native.cpu) / median(builtin.cpu)
		logSum, least = logSum+math.Log(ratio), min(least, ratio)
		fmt.Fprintf(out, " %.3g | %.3g | %.1f× |\n", median(native.cpu), median(builtin.cpu), ratio)
	}
	fmt.Fprintf(out, "\nLargest shortfall in quality: %.3f. Speed-up: least %.1f×, geometric mean %.1f×.\n", shortfall, least, math.Exp(logSum/float64(len(rows))))
	return nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
