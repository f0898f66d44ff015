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

// A row is one method on one pair of networks in one mode.
type row struct{ native, builtin samples }

// samples holds a value for each repeat.
type samples struct{ correctness, conservation, cpu []float64 }

func readFolders(folders []string) (map[string]*row, error) {
	rows := map[string]*row{}
	for _, folder := range folders {
		err := errors.Join(
			readTable(folder, "runtimes", "cpu_s", rows, func(_ func(string) string, s *samples) *[]float64 { return &s.cpu }),
			readTable(folder, "scores", "value", rows, scoreSeries))
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func scoreSeries(cell func(string) string, s *samples) *[]float64 {
	switch {
	case cell("category") != "PE-P-P" && cell("category") != "PE-M-P":
		return nil
	case cell("measure") == "f_nc":
		return &s.correctness
	case cell("measure") == "ncv_gs3":
		return &s.conservation
	}
	return nil
}

// readTable adds each line's value in column to the series, if any, that series picks.
func readTable(folder, name, column string, rows map[string]*row, series func(cell func(string) string, s *samples) *[]float64) error {
	path := filepath.Join(folder, "tables", name+".csv")
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(records) == 0 {
		return fmt.Errorf("%s is damaged; write it again with nabench report", path)
	}
	for i, record := range records[1:] {
		cell := func(column string) string { return record[slices.Index(records[0], column)] }
		value, err := strconv.ParseFloat(cell(column), 64)
		label := cell("method") + " | " + cell("networks") + " | " + cell("mode")
		if rows[label] == nil {
			rows[label] = &row{}
		}
		engine := &rows[label].native
		if cell("engine") == "builtin" {
			engine = &rows[label].builtin
		}
		if values := series(cell, engine); values != nil {
			if err != nil || cell("status") != "ok" {
				return fmt.Errorf("%s:%d: the run did not succeed; mend it and use --retry-failed", path, i+2)
			}
			*values = append(*values, value)
		}
	}
	return nil
}
