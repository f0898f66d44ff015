package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// The measures are node correctness, coverage, edge conservation and GO correctness.
var (
	pairMeasures = []string{"f_nc", "ncv", "gs3", "gc"}
	setMeasures  = []string{"mnc", "ncv", "ciq", "gc"}
)

// measuresOf leaves out the categories that are derived from other runs.
var measuresOf = map[string][]string{"PE-P-P": pairMeasures, "PE-M-P": pairMeasures, "ME-M-M": setMeasures}

// A pairing is both engines of a method on the same networks in one mode.
type pairing struct {
	method, comparison, networks, mode string
	cpu                                series
	scores                             []*series
}

// A series holds a measure's value for each blinding.
type series struct {
	measure         string
	native, builtin []float64
}

func (p *pairing) series(measure string) *series {
	if i := slices.IndexFunc(p.scores, func(s *series) bool { return s.measure == measure }); i >= 0 {
		return p.scores[i]
	}
	p.scores = append(p.scores, &series{measure: measure})
	return p.scores[len(p.scores)-1]
}

// readPairings refuses folders in which a run failed or lacks its counterpart.
func readPairings(comparison string, folders ...string) (found []*pairing, err error) {
	pairingOf := func(cell cellFunc) *pairing {
		method, networks, mode := cell("method"), cell("networks"), cell("mode")
		if i := slices.IndexFunc(found, func(p *pairing) bool { return p.method == method && p.networks == networks && p.mode == mode }); i >= 0 {
			return found[i]
		}
		found = append(found, &pairing{method: method, comparison: comparison, networks: networks, mode: mode})
		return found[len(found)-1]
	}
	for _, folder := range folders {
		err := errors.Join(
			readTable(folder, "runtimes", "cpu_s", func(cell cellFunc) *series { return &pairingOf(cell).cpu }),
			readTable(folder, "scores", "value", func(cell cellFunc) *series {
				// A measure has no value where it is undefined, as GC is without annotated pairs.
				if !slices.Contains(measuresOf[cell("category")], cell("measure")) || cell("value") == "" {
					return nil
				}
				return pairingOf(cell).series(cell("measure"))
			}))
		if err != nil {
			return nil, err
		}
	}
	for _, p := range found {
		if len(p.cpu.native) != len(p.cpu.builtin) {
			return nil, fmt.Errorf("%s, %s has %d native and %d built-in runs; finish them with -data", p.method, p, len(p.cpu.native), len(p.cpu.builtin))
		}
		for _, s := range p.scores {
			if len(s.native) == 0 || len(s.builtin) == 0 {
				return nil, fmt.Errorf("%s, %s: only one engine has a value for %s", p.method, p, s.measure)
			}
		}
	}
	return found, nil
}

// A cellFunc returns a line's text in the named column.
type cellFunc func(column string) string

// readTable adds each line's value in column to the series, if any, that pick returns.
func readTable(folder, name, column string, pick func(cellFunc) *series) error {
	path := filepath.Join(folder, "tables", name+".csv")
	text, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("%w; do the runs with -data", err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(records) == 0 {
		return fmt.Errorf("%s is damaged; write it again with nabench report", path)
	}
	for i, record := range records[1:] {
		cell := func(column string) string { return record[slices.Index(records[0], column)] }
		s := pick(cell)
		if s == nil {
			continue
		}
		value, err := strconv.ParseFloat(cell(column), 64)
		switch {
		case err != nil || cell("status") != "ok":
			return fmt.Errorf("%s:%d: the run did not succeed; mend it and use --retry-failed", path, i+2)
		case cell("engine") == "builtin":
			s.builtin = append(s.builtin, value)
		default:
			s.native = append(s.native, value)
		}
	}
	return nil
}
