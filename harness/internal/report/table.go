package report

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
)

// A table is stored as tables/NAME.csv.
type table struct {
	name    string
	columns []string
	rows    [][]cell
}

// A cell is text, which may be a user's, or a number.
type cell struct {
	text    string
	numeric bool
}

func text[T ~string](s T) cell { return cell{text: string(s)} }

func whole[T int | int64](n T) cell { return cell{strconv.FormatInt(int64(n), 10), true} }

// number keeps every digit. An undefined number is an empty cell.
func number(x float64) cell {
	if math.IsNaN(x) {
		return cell{numeric: true}
	}
	return cell{strconv.FormatFloat(x, 'g', -1, 64), true}
}

func (t *table) add(cells ...cell) { t.rows = append(t.rows, cells) }

func (t *table) csv() []byte {
	records := [][]string{t.columns}
	for _, row := range t.rows {
		record := make([]string, len(row))
		for i, c := range row {
			record[i] = c.text
			// A spreadsheet would run such text as a formula.
			if !c.numeric && c.text != "" && strings.ContainsAny(c.text[:1], "=+-@\t\r") {
				record[i] = "'" + c.text
			}
		}
		records = append(records, record)
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(records) // a buffer takes every write
	return out.Bytes()
}
