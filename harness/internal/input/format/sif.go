package format

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/text/wording"
)

var sifRelations = strings.Fields("pp pd pr rc cr gl pm mp ppi interacts interactswith interaction binds activates inhibits")

// isSIF reports whether the second column holds kinds of interaction.
func isSIF(t *table) bool {
	rows := slices.DeleteFunc(slices.Clone(t.sample), func(r row) bool { return len(r.cells) < 2 })
	if len(rows) == 0 || slices.ContainsFunc(rows[:min(len(rows), maxTitleRows)], func(r row) bool { return isEdgeHeader(t, r) }) {
		return false
	}
	sources, relations := map[string]bool{}, map[string]bool{}
	for _, r := range rows {
		sources[r.cell(0)], relations[r.cell(1)] = true, true
	}
	long, known, secondIsNode, thirdIsNode := 0, 0, 0, 0
	for _, r := range rows {
		if len(r.cells) > 2 {
			long++
		}
		if slices.Contains(sifRelations, columnKey(r.cell(1))) {
			known++
		}
		if sources[r.cell(1)] {
			secondIsNode++
		}
		if sources[r.cell(2)] && (!isNumber(r.cell(2)) || !isNumber(r.cell(1))) {
			thirdIsNode++
		}
	}
	named := strings.EqualFold(filepath.Ext(strings.TrimSuffix(t.Name(), ".gz")), ".sif")
	return 2*long > len(rows) && (2*known > len(rows) || secondIsNode == 0 && (named || thirdIsNode > 0 && 2*len(relations) <= len(rows)))
}

// readSIF reads rows of a node, a kind of interaction and its partners.
func (b *graphBuilder) readSIF(t *table, declared bool) error {
	t.findHeader(func(cells []string) bool {
		from, to, found := endColumns(cells)
		return found && from == 0 && to == 2 && !recurs(t, row{cells: cells[:1]})
	})
	t.skipTitleAbove(func(r row) bool {
		return slices.Contains(sifRelations, columnKey(r.cell(1))) || recurs(t, r) || len(r.cells) == t.width || len(r.cells) == 1 && !strings.Contains(r.cells[0], " ")
	})
	const enoughRows = 5
	if !declared && t.width > 3 && len(t.sample) >= enoughRows && all(t.sample, func(r row) bool { return len(r.cells) == t.width }) {
		return t.Errorf(t.sample[0].line, `every row has %d columns, so those after the third could be SIF partners or remarks; set format = "sif" for partners, or columns = [1, 3] for remarks`, t.width)
	}
	var relations nameList
	for r, ok := t.next(); ok; r, ok = t.next() {
		if len(r.cells) == 2 {
			return t.Errorf(r.line, `a SIF row is a node, a kind of interaction and partners, but this has two columns; complete it, or set format = "edges"`)
		}
		if len(r.cells) == 1 {
			if _, err := b.addNode(r.line, r.cells[0]); err != nil {
				return err
			}
			continue
		}
		if _, err := relations.add(r.cells[1]); err != nil {
			return t.Errorf(r.line, "%w", err)
		}
		for _, partner := range r.cells[2:] {
			if isNumber(partner) && !isNumber(r.cells[0]) && len(r.cells) > 3 && partner != r.cells[2] {
				return t.Errorf(r.line, "%q would be a partner in SIF but looks like a weight; remove it, or set columns = [1, 3] in set.toml", partner)
			}
			if err := b.addEdge(r.line, r.cells[0], partner); err != nil {
				return err
			}
		}
	}
	if len(relations.names) > 1 {
		b.noticef("every kind of interaction (%s) counts as an edge", wording.Examples(relations.names))
	}
	return t.checkComments(b.nodes.has)
}
