package graphfile

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

const (
	maxNesting = 100
	// maxTokenBytes bounds one tag, text or value, which may span many lines.
	maxTokenBytes = 16 << 20
)

// A markupGraph collects the nodes and edges of GML, XML and JSON, in which an
// edge may come before its nodes and ids may or may not be names.
type markupGraph struct {
	nodes []markupNode
	edges []markupEdge
}

type markupNode struct {
	line      int
	id, label string
}

type markupEdge struct {
	line           int
	source, target string
}

// addMarkup names the nodes by their labels if useLabels is set and every
// label is there and distinct, and otherwise by their ids.
func (b *builder) addMarkup(g markupGraph, useLabels bool) error {
	names := make(map[string]string, len(g.nodes))
	labels := make(map[string]bool, len(g.nodes))
	var unusable []string
	for _, n := range g.nodes {
		if _, repeated := names[n.id]; repeated || n.id == "" {
			return b.file.Errorf(n.line, "the node's id %q is empty or taken; give each node an id of its own", n.id)
		}
		if name := cmp.Or(n.label, n.id); labels[name] {
			unusable = append(unusable, name)
		} else {
			labels[name] = true
		}
		names[n.id] = cmp.Or(n.label, n.id)
	}
	if useLabels && len(unusable) > 0 {
		b.Warnf("nodes are named by their ids, since labels repeat (%s)", wording.Examples(unusable))
	}
	for _, n := range g.nodes {
		if !useLabels || len(unusable) > 0 {
			names[n.id] = n.id
		}
		if _, err := b.nodes.Add(names[n.id]); err != nil {
			return b.file.Errorf(n.line, "%w", err)
		}
	}
	for _, e := range g.edges {
		ends := [2]string{e.source, e.target}
		for i, id := range ends {
			if name, declared := names[id]; declared {
				ends[i] = name
			} else if len(g.nodes) > 0 {
				return b.file.Errorf(e.line, "the edge names %q, which is no node's id; add that node or remove the edge", id)
			}
		}
		if err := b.addEdge(ends[0], ends[1]); err != nil {
			return b.file.Errorf(e.line, "%w", err)
		}
	}
	return nil
}

// warnUnclosed lets pass a file that ends after a whole node or edge, since
// published files do.
func (b *builder) warnUnclosed() {
	b.Warnf("the graph is never closed; some programs write it so, but check the number of edges in case the file was cut short")
}

// hasSerialIDs reports whether the ids are like 17 or n17, and so no names.
func (g markupGraph) hasSerialIDs() bool {
	return tabular.All(g.nodes, func(n markupNode) bool {
		_, err := strconv.Atoi(strings.TrimPrefix(n.id, "n"))
		return err == nil
	})
}
