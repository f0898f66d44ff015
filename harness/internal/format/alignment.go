package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nabench/nabench/harness/internal/alignment"
	"github.com/nabench/nabench/harness/internal/dataset"
	"github.com/nabench/nabench/harness/internal/textfile"
	"github.com/nabench/nabench/harness/internal/wording"
)

const maxAlignmentBytes = 1 << 30

// ReadAlignment reads an alignment of these networks: network:node tokens, a
// column per network with "-" for gaps, or clusters of bare names. Nodes that
// were cut from their network are left out, with a notice.
func ReadAlignment(path string, networks []*dataset.Network) (a alignment.Alignment, notices []string, err error) {
	text, err := textfile.ReadAll(path, maxAlignmentBytes)
	if err != nil {
		return nil, nil, err
	}
	return parseAlignment(text, path, networks)
}

func parseAlignment(text []byte, name string, networks []*dataset.Network) (alignment.Alignment, []string, error) {
	// Our own files come first, since their names may look like comments.
	if a, err := ReadNativeAlignment(bytes.NewReader(text), name, networks); err == nil {
		return a, nil, nil
	}
	r, err := textfile.NewReader(bytes.NewReader(text), name)
	if err != nil {
		return nil, nil, err
	}
	t := newTable(r, 0)
	order := alignmentHeader(t, networks)
	var rows []row
	for r, ok := t.next(); ok; r, ok = t.next() {
		for i, cell := range r.cells {
			r.cells[i] = norm.NFC.String(cell)
		}
		rows = append(rows, row{r.line, slices.Clone(r.cells)})
	}
	if err := t.Err(); err != nil {
		return nil, nil, err
	}
	groups, err := readGroups(t, rows, networks, order)
	if err != nil {
		return nil, nil, err
	}
	if len(groups.cut) > 0 {
		t.noticef("left out %s outside the largest component (%s); --whole keeps them", wording.Count(len(groups.cut), "node"), wording.Examples(groups.cut))
	}
	a, err := groups.finish()
	return a, wording.About(name, t.notices), err
}

// alignmentHeader skips the title and header. If the header names the
// networks, it returns the network of each column.
func alignmentHeader(t *table, networks []*dataset.Network) (order []int) {
	namesNode := func(cell string) bool {
		prefix, _, tagged := strings.Cut(cell, ":")
		return tagged && networkNamed(networks, prefix) >= 0 || len(owners(networks, cell)) > 0
	}
	namesNetworks := func(cells []string) bool {
		return len(cells) == len(networks) && all(networks, func(n *dataset.Network) bool { return slices.Contains(cells, n.Name) })
	}
	for i, r := range t.sample[:min(len(t.sample), maxTitleRows)] {
		// The networks' names may be node names too, but not twice.
		if namesNetworks(r.cells) && (!all(r.cells, namesNode) || recurs(t, r)) {
			t.skipTitle(i)
			t.skipRows(1)
			return columnOrder(networks, r.cells)
		}
		if slices.ContainsFunc(r.cells, namesNode) {
			break
		}
	}
	// A first row of unknown names must stay an error, so only headings and
	// sentences are passed over.
	t.skipTitleAbove(func(r row) bool {
		heading := all(r.cells, func(cell string) bool { return endHeading.MatchString(columnKey(cell)) })
		words := len(strings.Fields(strings.Join(r.cells, " ")))
		sentence := words > len(networks) && (words > len(r.cells) || t.delimiter == ' ' && words > t.width)
		return slices.ContainsFunc(r.cells, namesNode) || !heading && !sentence
	})
	for _, comment := range slices.Backward(t.preamble) {
		if namesNetworks(comment.cells) {
			return columnOrder(networks, comment.cells)
		}
	}
	return nil
}

func columnOrder(networks []*dataset.Network, header []string) []int {
	order := make([]int, len(header))
	for i, name := range header {
		order[i] = networkNamed(networks, name)
	}
	return order
}

// An alignmentForm is one way to read the cells of a row.
type alignmentForm struct {
	add    func(g *groupList, column int, cell string) error
	notice string
}

// readGroups reads the rows in the first form that fits them all. If none
// does, it reports the fault of the form that fitted the most cells.
func readGroups(t *table, rows []row, networks []*dataset.Network, order []int) (*groupList, error) {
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
			if failed > sampleLines {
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
	forms = append(forms, alignmentForm{add: (*groupList).addBare})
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

// locate returns a name's position among n.Names followed by n.Cut.
func locate(n *dataset.Network, name string) (index int, found bool) {
	if index, found := n.Index(name); found {
		return int(index), true
	}
	index, found = slices.BinarySearch(n.Cut, name)
	return len(n.Names) + index, found
}

// owners returns the networks that have a node of this name.
func owners(networks []*dataset.Network, name string) (positions []int) {
	for i, n := range networks {
		if _, found := locate(n, name); found {
			positions = append(positions, i)
		}
	}
	return positions
}

func networkNamed(networks []*dataset.Network, name string) int {
	return slices.IndexFunc(networks, func(n *dataset.Network) bool { return n.Name == name })
}

func networkNames(networks []*dataset.Network) string {
	names := make([]string, len(networks))
	for i, n := range networks {
		names[i] = n.Name
	}
	return strings.Join(names, ", ")
}
