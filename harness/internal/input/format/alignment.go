package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/alignment"
	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/internal/textfile"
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
	var notices []string
	groups, err := readNativeGroups(bytes.NewReader(text), name, networks)
	if err != nil {
		if groups, notices, err = readForeignGroups(text, name, networks); err != nil {
			return nil, nil, err
		}
	}
	if len(groups.cut) > 0 {
		notices = append(notices, fmt.Sprintf("left out %s outside the largest component (%s); --whole keeps them",
			wording.Count(len(groups.cut), "node"), wording.Examples(groups.cut)))
	}
	lone := 0
	for _, group := range groups.groups {
		if len(group) == 1 {
			lone++
		}
	}
	if lone > 0 {
		notices = append(notices, fmt.Sprintf("left out %s with only one node", wording.Count(lone, "group")))
	}
	a, err := groups.finish()
	return a, wording.About(name, notices), err
}

func readForeignGroups(text []byte, name string, networks []*dataset.Network) (*groupList, []string, error) {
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
	if err := cmp.Or(t.Err(), t.checkComments(func(cell string) bool { return namesNode(networks, cell) })); err != nil {
		return nil, nil, err
	}
	if len(rows) == 0 {
		return newGroupList(networks), t.notices, nil
	}
	groups, err := readGroups(t, rows, networks, order)
	return groups, t.notices, err
}

// namesNode reports whether a cell is a node's name or starts with a network's.
func namesNode(networks []*dataset.Network, cell string) bool {
	prefix, _, tagged := strings.Cut(cell, ":")
	return tagged && networkNamed(networks, prefix) >= 0 || len(owners(networks, cell)) > 0
}

// alignmentHeader skips the title and header. If the header names the
// networks, it returns the network of each column.
func alignmentHeader(t *table, networks []*dataset.Network) (order []int) {
	isNode := func(cell string) bool { return namesNode(networks, cell) }
	for i, r := range t.sample[:min(len(t.sample), maxTitleRows)] {
		// The networks' names may be node names too, but not twice in a column.
		repeated := slices.ContainsFunc(t.sample[i+1:], func(below row) bool { return below.cell(0) == r.cell(0) })
		exact := all(r.cells, func(cell string) bool { return networkNamed(networks, cell) >= 0 })
		if order := columnOrder(networks, r.cells); order != nil && (!slices.ContainsFunc(r.cells, isNode) || exact && (repeated || !all(r.cells, isNode))) {
			t.skipTitle(i)
			t.skipRows(1)
			return order
		}
		if slices.ContainsFunc(r.cells, isNode) {
			break
		}
	}
	// A first row of unknown names must stay an error, so only headings and
	// sentences are passed over.
	t.skipTitleAbove(func(r row) bool {
		heading := all(r.cells, func(cell string) bool { return endHeading.MatchString(columnKey(cell)) })
		words := strings.Fields(strings.Join(r.cells, " "))
		sentence := len(words) > len(r.cells) && len(r.cells) < t.width || len(words) > max(t.width, len(networks))
		return slices.ContainsFunc(r.cells, isNode) || slices.ContainsFunc(words, isNode) || !heading && !sentence
	})
	for _, comment := range slices.Backward(t.preamble) {
		if order := columnOrder(networks, comment.cells); order != nil {
			return order
		}
	}
	return nil
}

// columnOrder returns the network of each heading, or nil unless they name
// each network once.
func columnOrder(networks []*dataset.Network, header []string) (order []int) {
	for _, name := range header {
		position := networkNamed(networks, name)
		if position < 0 {
			position = slices.IndexFunc(networks, func(n *dataset.Network) bool { return strings.EqualFold(n.Name, name) })
		}
		if position < 0 || slices.Contains(order, position) {
			return nil
		}
		order = append(order, position)
	}
	if len(order) < len(networks) {
		return nil
	}
	return order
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
