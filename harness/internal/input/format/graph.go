package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/internal/textfile"
)

// A graphBuilder collects what a network reader finds.
type graphBuilder struct {
	file    *textfile.Reader
	nodes   nameList
	edges   []network.Edge
	leftOut wording.Tally
	// weights counts the edges that came with a number.
	weights int
	notices []string
}

func (b *graphBuilder) addNode(line int, name string) (int32, error) {
	node, err := b.nodes.add(name)
	if err != nil {
		return 0, b.file.Errorf(line, "%w", err)
	}
	return node, nil
}

func (b *graphBuilder) addEdge(line int, from, to string) error {
	u, err := b.addNode(line, from)
	if err != nil {
		return err
	}
	v, err := b.addNode(line, to)
	b.edges = append(b.edges, network.Edge{U: u, V: v})
	return err
}

func (b *graphBuilder) noticef(format string, args ...any) {
	b.notices = append(b.notices, fmt.Sprintf(format, args...))
}

// finish numbers the nodes in name order and sorts the edges.
func (b *graphBuilder) finish(format string) *Network {
	names := slices.Sorted(slices.Values(b.nodes.names))
	renumbered := make([]int32, len(names))
	for i, name := range names {
		renumbered[b.nodes.numbers[name]] = int32(i)
	}
	n := &Network{Format: format, Names: names}
	edges := b.edges[:0]
	for _, e := range b.edges {
		if u, v := renumbered[e.U], renumbered[e.V]; u != v {
			edges = append(edges, network.Edge{U: min(u, v), V: max(u, v)})
		}
	}
	n.Loops = len(b.edges) - len(edges)
	slices.SortFunc(edges, func(x, y network.Edge) int { return cmp.Or(cmp.Compare(x.U, y.U), cmp.Compare(x.V, y.V)) })
	distinct := slices.Compact(edges)
	n.Repeats = len(edges) - len(distinct)
	n.Graph = network.NewGraph(len(names), distinct)

	b.notices = append(b.notices, b.leftOut.Notices("row")...)
	if n.Loops > 0 {
		b.noticef("left out %s (an edge from a node to itself)", wording.Count(n.Loops, "loop"))
	}
	if n.Repeats > 0 {
		b.noticef("left out %s", wording.Count(n.Repeats, "repeated or reversed edge"))
	}
	if b.weights > 0 {
		b.noticef("ignored %s; every edge counts alike", wording.Count(b.weights, "edge weight"))
	}
	n.Notices = wording.About(b.file.Name(), append(b.notices, suspectNames(names)...))
	return n
}
