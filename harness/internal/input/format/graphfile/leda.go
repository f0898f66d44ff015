package graphfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/internal/textfile"
)

// readLEDA reads a .gw file. Its counts are checked, never allocated.
func (b *builder) readLEDA() error {
	line, err := b.ledaLine("the line LEDA.GRAPH")
	for err == nil && !strings.Contains(line.Text, "LEDA.GRAPH") {
		line, err = b.ledaLine("the line LEDA.GRAPH")
	}
	for range 3 { // the two types, then the direction or the count
		if err == nil {
			line, err = b.ledaLine("the number of nodes")
		}
	}
	if err == nil && line.Text == "-" {
		b.Notef(`read the "-" on line %d as the mark of an undirected graph, "-2"`, line.Number)
	}
	if err == nil && slices.Contains([]string{"-", "-1", "-2"}, line.Text) {
		line, err = b.ledaLine("the number of nodes")
	}
	if err != nil {
		return err
	}
	if err := b.readLEDASection(line, "node", b.addLEDANode); err != nil {
		return err
	}
	if line, err = b.ledaLine("the number of edges"); err != nil {
		return err
	}
	if err := b.readLEDASection(line, "edge", b.addLEDAEdge); err != nil {
		return err
	}
	if extra, err := b.ledaLine(""); err == nil {
		return b.file.Errorf(extra.Number, "the file goes on after the %s edges that line %d promises; correct that number", line.Text, line.Number)
	}
	return nil
}

// ledaLine returns the next line that is not blank or a comment.
func (b *builder) ledaLine(expected string) (textfile.Line, error) {
	for line, ok := b.file.Next(); ok; line, ok = b.file.Next() {
		if line.Text = tabular.Trim(line.Text); tabular.IsData(line.Text) {
			return line, nil
		}
	}
	return textfile.Line{}, b.file.Errorf(0, "the LEDA file ends before %s; copy or download it again", expected)
}

func (b *builder) readLEDASection(header textfile.Line, item string, add func(textfile.Line) error) error {
	count, err := strconv.Atoi(header.Text)
	if err != nil || count < 0 {
		return b.file.Errorf(header.Number, "expected the number of %ss but found %.40q; check the file's counts against its lines", item, header.Text)
	}
	expected := fmt.Sprintf("the last of the %d %ss that line %d promises", count, item, header.Number)
	for range count {
		line, err := b.ledaLine(expected)
		if err != nil {
			return err
		}
		if err := add(line); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addLEDANode(line textfile.Line) error {
	label, opens := strings.CutPrefix(line.Text, "|{")
	label, closes := strings.CutSuffix(label, "}|")
	if !opens || !closes {
		return b.file.Errorf(line.Number, "expected a node such as |{name}| but found %.40q; check the number of nodes above", line.Text)
	}
	count := len(b.nodes.List)
	if label = tabular.Trim(label); label == "" {
		label = strconv.Itoa(count + 1)
	}
	node, err := b.nodes.Add(label)
	if err != nil {
		return b.file.Errorf(line.Number, "%w", err)
	}
	if int(node) != count {
		return b.file.Errorf(line.Number, "nodes %d and %d are both named %q; give each node a name of its own", node+1, count+1, label)
	}
	return nil
}

func (b *builder) addLEDAEdge(line textfile.Line) error {
	numbers, label, _ := strings.Cut(line.Text, "|{")
	fields := append(strings.Fields(numbers), "", "")
	var ends [2]int32
	for i := range ends {
		number, err := strconv.Atoi(fields[i])
		if err != nil || number < 1 || number > len(b.nodes.List) {
			return b.file.Errorf(line.Number, "expected an edge between nodes 1 to %d, such as 1 2 0 |{}|, but found %.40q; correct the line", len(b.nodes.List), line.Text)
		}
		ends[i] = int32(number - 1)
	}
	if weight, ok := tabular.ParseNumber(strings.TrimSuffix(label, "}|")); ok && weight != 0 {
		b.weights++
	}
	b.edges = append(b.edges, network.Edge{U: ends[0], V: ends[1]})
	return nil
}
