package graphfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// Matrix Market and Pajek files count their nodes, and refer to them by number.

// nextCells returns the words of the next line that has any and is no comment,
// or nil at the end.
func (b *builder) nextCells() (line int, cells []string) {
	for next, ok := b.file.Next(); ok; next, ok = b.file.Next() {
		if text := tabular.Trim(next.Text); tabular.IsData(text) && text[0] != '%' {
			if cells = tabular.Blanks.Split(text); len(cells) > 0 {
				return next.Number, cells
			}
		}
	}
	return 0, nil
}

// wholeNumbers returns the numbers with which cells start.
func wholeNumbers(cells []string) (numbers []int) {
	for _, cell := range cells {
		if !tabular.IsWhole(cell) {
			break
		}
		number, _ := strconv.Atoi(cell)
		numbers = append(numbers, number)
	}
	return numbers
}

// addNumberedEdge takes the numbers of two of size nodes, and perhaps a weight,
// of which 0 means no edge.
func (b *builder) addNumberedEdge(cells []string, size int, name func(int) string) error {
	ends := wholeNumbers(cells[:min(len(cells), 2)])
	if len(ends) < 2 || min(ends[0], ends[1]) < 1 || max(ends[0], ends[1]) > size {
		return fmt.Errorf("expected two numbers from 1 to %d but found %.40q; correct the line", size, strings.Join(cells, " "))
	}
	if weight, weighted := tabular.ParseNumber(tabular.Row{Cells: cells}.Cell(2)); weighted && weight == 0 {
		b.leftOut.Add("with the value 0")
		return nil
	} else if weighted && weight != 1 {
		b.weights++
	}
	return b.addEdge(name(ends[0]), name(ends[1]))
}

func (b *builder) noteUnlisted(size int) {
	if unlisted := size - len(b.nodes.List); unlisted > 0 {
		b.Notef("left out %s that the file counts but never names", wording.Count(unlisted, "node"))
	}
}
