package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/dataset"
)

// An alignmentForm is one way to read the cells of a row.
type alignmentForm struct {
	add    func(g *groupList, column int, cell string) error
	notice string
}

// readGroups reads the rows in the first form that fits them all. If none
// does, it reports the fault of the form that fitted the most cells.
func readGroups(t *table, rows []row, networks []*dataset.Network, order []int) (*groupList, error) {
	const enoughFaults = 1000
	var fault error
	mostFitted := -1
	for _, form := range alignmentForms(rows, networks, order) {
		groups := newGroupList(networks)
		var first error
		fitted, failed := 0, 0
		for _, r := range rows {
			groups.start(r.line)
			for column, cell := range r.cells {
				if cell == "" || cell == "-" {
					continue
				}
				if err := form.add(groups, column, cell); err == nil {
					fitted++
				} else if failed++; first == nil {
					first = t.Errorf(r.line, "%w", err)
				}
			}
			if failed > enoughFaults {
				break
			}
		}
		if first == nil {
			if form.notice != "" {
				t.noticef("%s", form.notice)
			}
			return groups, nil
		}
		if fitted > mostFitted {
			fault, mostFitted = first, fitted
		}
	}
	return nil, fault
}

func alignmentForms(rows []row, networks []*dataset.Network, order []int) []alignmentForm {
	tokens := alignmentForm{add: func(g *groupList, _ int, cell string) error { return g.addToken(cell) }}
	if order != nil {
		return []alignmentForm{columnForm(networks, order), tokens}
	}
	for i := range networks {
		order = append(order, i)
	}
	columns := columnForm(networks, order)
	columns.notice = "read the columns as " + networkNames(networks) + "; if their order is another, head them with the networks' names"
	forms := []alignmentForm{tokens}
	if slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) > 0 && !strings.Contains(r.cells[0], ":") }) {
		forms = nil
	}
	// A short row does not say which column it lacks.
	if len(networks) == 2 || all(rows, func(r row) bool { return len(r.cells) == len(networks) }) || !slices.ContainsFunc(rows, lacksColumn(networks)) {
		forms = append(forms, columns)
	}
	forms = append(forms, alignmentForm{(*groupList).addBare, "read each line as a cluster, taking each name's network from the name"})
	if len(networks) == 2 {
		swapped := columnForm(networks, []int{1, 0})
		swapped.notice = fmt.Sprintf("read the columns as %s, %s, since only that order fits the names", networks[1].Name, networks[0].Name)
		forms = append(forms, swapped)
	}
	return append(forms, tokens)
}

// lacksColumn reports whether a row is short and has no gap to show that its
// cells stand in columns.
func lacksColumn(networks []*dataset.Network) func(row) bool {
	return func(r row) bool {
		return len(r.cells) < len(networks) && !slices.Contains(r.cells, "") && !slices.Contains(r.cells, "-")
	}
}

func columnForm(networks []*dataset.Network, order []int) alignmentForm {
	return alignmentForm{add: func(g *groupList, column int, cell string) error {
		if column >= len(order) {
			return fmt.Errorf("the row has more columns than the %d networks; remove the others, or write each node as network:node", len(networks))
		}
		return g.add(order[column], cell)
	}}
}

func (g *groupList) addBare(_ int, name string) error {
	switch found := owners(g.networks, name); len(found) {
	case 0:
		return fmt.Errorf("no network has a node %.60q; use the names of the network files", name)
	case 1:
		return g.add(found[0], name)
	default:
		return fmt.Errorf("networks %s and %s both have a node %q; write each node as network:node, or give a column per network with - for gaps",
			g.networks[found[0]].Name, g.networks[found[1]].Name, name)
	}
}
