package tomlfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// A keyIndex finds the line of each dotted key. Keys are in lower case,
// because the decoder ignores case too.
type keyIndex struct {
	lineEnds []int
	lines    map[string]int
	// tables counts the entries so far of each array of tables.
	tables map[string]int
}

// keyLines indexes a document that is known to be valid.
func keyLines(text []byte) map[string]int {
	index := keyIndex{lines: map[string]int{}, tables: map[string]int{}}
	for offset, b := range text {
		if b == '\n' {
			index.lineEnds = append(index.lineEnds, offset)
		}
	}
	var parser unstable.Parser
	parser.Reset(text)
	table := ""
	for parser.NextExpression() {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			index.addValue(index.addKey(table, node), node.Value())
		} else {
			table = index.addKey("", node)
		}
	}
	return index.lines
}

func (x *keyIndex) addKey(path string, node *unstable.Node) string {
	for parts := node.Key(); parts.Next(); {
		part := parts.Node()
		path = x.add(path, strings.ToLower(string(part.Data)), part)
		if node.Kind == unstable.ArrayTable && parts.IsLast() {
			x.tables[path]++
		}
		if count := x.tables[path]; count > 0 {
			path = x.add(path, strconv.Itoa(count-1), part)
		}
	}
	return path
}

func (x *keyIndex) addValue(path string, value *unstable.Node) {
	position := 0
	for children := value.Children(); children.Next(); position++ {
		if child := children.Node(); child.Kind == unstable.KeyValue {
			x.addValue(x.addKey(path, child), child.Value())
		} else {
			x.addValue(x.add(path, strconv.Itoa(position), child), child)
		}
	}
}

func (x *keyIndex) add(parent, name string, at *unstable.Node) (path string) {
	path = name
	if parent != "" {
		path = parent + "." + name
	}
	if _, seen := x.lines[path]; !seen && at.Raw.Length > 0 {
		before, _ := slices.BinarySearch(x.lineEnds, int(at.Raw.Offset))
		x.lines[path] = before + 1
	}
	return path
}
