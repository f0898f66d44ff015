package graphfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

var sifRelations = strings.Fields("pp pd pr rc cr gl pm mp ppi interacts interactswith interaction binds activates inhibits")

// isSIF reports whether the second column holds kinds of interaction.
func isSIF(t *tabular.Table) bool {
	rows := slices.DeleteFunc(slices.Clone(t.Sample), func(r tabular.Row) bool { return len(r.Cells) < 2 })
	if len(rows) == 0 || slices.ContainsFunc(t.Top(), func(r tabular.Row) bool { return isEdgeHeader(t, r) }) {
		return false
	}
	sources, relations := map[string]bool{}, map[string]bool{}
	for _, r := range rows {
		sources[r.Cell(0)], relations[r.Cell(1)] = true, true
	}
	long, known, secondIsNode, thirdIsNode := 0, 0, 0, 0
	for _, r := range rows {
		if len(r.Cells) > 2 {
			long++
		}
		if slices.Contains(sifRelations, tabular.HeadingKey(r.Cell(1))) {
			known++
		}
		if sources[r.Cell(1)] {
			secondIsNode++
		}
		if sources[r.Cell(2)] && r.Cell(2) != r.Cell(0) && (!tabular.IsNumber(r.Cell(2)) || !tabular.IsNumber(r.Cell(1))) {
			thirdIsNode++
		}
	}
	named := strings.EqualFold(filepath.Ext(strings.TrimSuffix(t.Name(), ".gz")), ".sif")
	guessed := thirdIsNode > 0 && 2*len(relations) <= len(rows) && !isWideAndEven(t)
	return 2*long > len(rows) && (2*known > len(rows) || secondIsNode == 0 && (named || guessed))
}

// isWideAndEven reports whether the rows are too much alike for lists of partners.
func isWideAndEven(t *tabular.Table) bool {
	const enoughRows = 5
	return t.Width > 3 && len(t.Sample) >= enoughRows && tabular.All(t.Sample, func(r tabular.Row) bool { return len(r.Cells) == t.Width })
}

// readSIF reads rows of a node, a kind of interaction and its partners.
func (b *builder) readSIF(t *tabular.Table) error {
	t.FindHeader(func(cells []string) bool {
		from, to, found := tabular.EndColumns(cells)
		return found && from == 0 && to == 2 && !t.Recurs(cells[:1])
	})
	t.SkipTitleAbove(func(r tabular.Row) bool {
		return slices.Contains(sifRelations, tabular.HeadingKey(r.Cell(1))) || t.Recurs(r.Cells) || len(r.Cells) == t.Width || len(r.Cells) == 1 && !strings.Contains(r.Cells[0], " ")
	})
	if b.options.Format == "" && isWideAndEven(t) {
		return t.Errorf(t.Sample[0].Line, `every row has %d columns, so those after the third could be SIF partners or remarks; set format = "sif" for partners, or columns = [1, 3] for remarks`, t.Width)
	}
	var relations tabular.Names
	err := t.Each(func(r tabular.Row) error {
		switch len(r.Cells) {
		case 1:
			return b.addStar(r.Cells[0], nil)
		case 2:
			return errors.New(`a SIF row is a node, a kind of interaction and partners, but this has two columns; complete it, or set format = "edges"`)
		}
		for _, partner := range r.Cells[3:] {
			if tabular.IsNumber(partner) && !tabular.IsNumber(r.Cells[0]) && partner != r.Cells[2] {
				return fmt.Errorf("%q would be a partner in SIF but looks like a weight; remove it, or set columns = [1, 3] in set.toml", partner)
			}
		}
		if _, err := relations.Add(r.Cells[1]); err != nil {
			return err
		}
		return b.addStar(r.Cells[0], r.Cells[2:])
	})
	if err != nil {
		return err
	}
	if len(relations.List) > 1 {
		b.Notef("every kind of interaction (%s) counts as an edge", wording.Examples(relations.List))
	}
	return t.CheckComments(b.nodes.Has)
}
