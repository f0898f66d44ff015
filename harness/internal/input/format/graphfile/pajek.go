package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

// A pajekReader follows the sections of a Pajek file.
type pajekReader struct {
	*builder
	section string
	// size counts the vertices; firstMode those of a two-mode network's first kind.
	size, firstMode int
	// labels holds the vertices that have a line.
	labels map[int]string
	// cell counts the values of a *Matrix, whose rows may span lines.
	cell int
	// ended says that a project file has gone on to partitions or vectors.
	ended bool
}

func (b *builder) readPajek() error {
	p := pajekReader{builder: b, labels: map[int]string{}}
	for line, cells := b.nextCells(); cells != nil; line, cells = b.nextCells() {
		if err := p.follow(cells); err != nil {
			return b.file.Errorf(line, "%w", err)
		}
	}
	if err := p.endSection(); err != nil {
		return b.file.Errorf(0, "%w", err)
	}
	b.noteUnlisted(p.size)
	return nil
}

func (p *pajekReader) follow(cells []string) error {
	switch {
	case strings.HasPrefix(cells[0], "*"):
		return cmp.Or(p.endSection(), p.startSection(strings.ToLower(cells[0]), wholeNumbers(cells[1:])))
	case p.ended, p.section == "":
		return nil
	}
	switch p.section {
	case "*vertices":
		return p.addVertex(cells)
	case "*edges", "*arcs":
		return p.addPair(cells)
	case "*edgeslist", "*arcslist":
		for _, partner := range cells[1:] {
			if err := p.addPair([]string{cells[0], partner}); err != nil {
				return err
			}
		}
		return nil
	case "*matrix":
		return p.addValues(cells)
	}
	return errors.New("expected *Vertices and its number; export the network again")
}

func (p *pajekReader) startSection(section string, numbers []int) error {
	p.section, p.cell = section, 0
	switch section {
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		p.ended = true
	case "*network", "*vertices":
		switch {
		case p.ended && section == "*vertices":
		case p.size > 0:
			return errors.New("a second graph starts here; give each network a file of its own")
		case section == "*network":
			p.ended = false
		case len(numbers) == 0 || numbers[0] > math.MaxInt32 || len(numbers) > 1 && numbers[1] >= numbers[0]:
			return errors.New("the number of vertices is missing or wrong; write it after *Vertices")
		default:
			p.size, p.firstMode = numbers[0], append(numbers, 0)[1]
		}
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
	default:
		return fmt.Errorf("nabench does not read the section %.40q; remove it", section)
	}
	return nil
}

func (p *pajekReader) matrixShape() (rows, columns int) {
	return cmp.Or(p.firstMode, p.size), p.size - p.firstMode
}

func (p *pajekReader) endSection() error {
	if rows, columns := p.matrixShape(); p.section == "*matrix" && p.cell != rows*columns {
		return fmt.Errorf("the matrix has %d values, not %d by %d; export the network again", p.cell, rows, columns)
	}
	return nil
}

func (p *pajekReader) name(vertex int) string { return cmp.Or(p.labels[vertex], strconv.Itoa(vertex)) }

func (p *pajekReader) addVertex(cells []string) error {
	numbers := wholeNumbers(cells[:1])
	if len(numbers) == 0 || numbers[0] < 1 || numbers[0] > p.size || p.labels[numbers[0]] != "" {
		return fmt.Errorf("expected a new vertex number from 1 to %d but found %.40q; correct the line", p.size, cells[0])
	}
	name := strings.Clone(cmp.Or(tabular.Row{Cells: cells}.Cell(1), cells[0]))
	if p.nodes.Has(name) {
		return fmt.Errorf("two vertices are named %q; give each a name of its own", name)
	}
	p.labels[numbers[0]] = name
	_, err := p.nodes.Add(name)
	return err
}

// addPair drops the sign that Pajek allows before a vertex's number.
func (p *pajekReader) addPair(cells []string) error {
	if strings.HasSuffix(cells[0], ":") && len(cells) > 1 { // the number of a relation
		cells = cells[1:]
	}
	for i := range min(len(cells), 2) {
		cells[i] = strings.TrimPrefix(cells[i], "-")
	}
	return p.addNumberedEdge(cells, p.size, p.name)
}

func (p *pajekReader) addValues(cells []string) error {
	_, columns := p.matrixShape()
	for _, cell := range cells {
		value, ok := tabular.ParseNumber(cell)
		if !ok || columns == 0 {
			return fmt.Errorf("expected a value of the matrix but found %.40q; correct the line", cell)
		}
		row, column := p.cell/columns+1, p.firstMode+p.cell%columns+1
		if p.cell++; value == 0 {
			continue
		}
		if err := p.addPair([]string{strconv.Itoa(row), strconv.Itoa(column), cell}); err != nil {
			return err
		}
	}
	return nil
}
