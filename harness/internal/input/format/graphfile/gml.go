package graphfile

import (
	"html"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/internal/textfile"
)

// A gmlScanner splits GML into brackets, words and quoted strings.
type gmlScanner struct {
	file *textfile.Reader
	line int
	rest string
}

// next returns "" at the end of the file. A string keeps its quotes; if it
// spans lines, only its first line is returned.
func (s *gmlScanner) next() string {
	for s.rest = tabular.Trim(s.rest); s.rest == "" || s.rest[0] == '#'; s.rest = tabular.Trim(s.rest) {
		if !s.nextLine() {
			return ""
		}
	}
	end := 1
	switch s.rest[0] {
	case '[', ']':
	case '"':
		return s.quoted()
	default:
		if end = strings.IndexAny(s.rest, " \t[]\""); end < 0 {
			end = len(s.rest)
		}
	}
	token := s.rest[:end]
	s.rest = s.rest[end:]
	return token
}

func (s *gmlScanner) quoted() string {
	text, rest, closed := strings.Cut(s.rest[1:], `"`)
	for !closed {
		if !s.nextLine() {
			return ""
		}
		_, rest, closed = strings.Cut(s.rest, `"`)
	}
	s.rest = rest
	return `"` + text + `"`
}

func (s *gmlScanner) nextLine() bool {
	line, ok := s.file.Next()
	if s.rest = line.Text; ok {
		s.line = line.Number
	}
	return ok
}

func (b *builder) readGML() error {
	s := gmlScanner{file: b.file}
	var g markupGraph
	var open []string // the keys of the lists around this point
	graphs := 0
	for key := s.next(); key != ""; key = s.next() {
		if key == "]" && len(open) > 0 {
			open = open[:len(open)-1]
			continue
		}
		switch value := s.next(); {
		case value == "" || value == "]" || strings.ContainsAny(key, `[]"`):
			return b.file.Errorf(s.line, "expected a GML key and its value at %.40q; check the brackets and quotes, and that the file is complete", key)
		case value == "[":
			if open = append(open, key); len(open) > maxNesting {
				return b.file.Errorf(s.line, "lists are nested deeper than the limit of %d; check the brackets", maxNesting)
			}
			if len(open) == 1 && key == "graph" {
				if graphs++; graphs > 1 {
					return b.file.Errorf(s.line, "a second graph starts here; give each network a file of its own")
				}
			} else if len(open) == 2 && open[0] == "graph" {
				g.startGMLItem(key, s.line)
			}
		case len(open) == 2 && open[0] == "graph":
			if open[1] == "edge" && (key == "weight" || key == "value") {
				b.weights++
			}
			g.setGMLValue(open[1], key, value)
		}
	}
	if len(open) == 1 && open[0] == "graph" {
		b.warnUnclosed()
	} else if len(open) > 0 || graphs == 0 {
		return b.file.Errorf(s.line, "the GML file ends without a complete graph [ … ]; copy or export it again")
	}
	return b.addMarkup(g, true)
}

func (g *markupGraph) startGMLItem(item string, line int) {
	switch item {
	case "node":
		g.nodes = append(g.nodes, markupNode{line: line})
	case "edge":
		g.edges = append(g.edges, markupEdge{line: line})
	}
}

func (g *markupGraph) setGMLValue(item, key, value string) {
	if value[0] == '"' {
		value = tabular.Trim(html.UnescapeString(value[1 : len(value)-1]))
	}
	switch item + " " + key {
	case "node id":
		g.nodes[len(g.nodes)-1].id = value
	case "node label":
		g.nodes[len(g.nodes)-1].label = value
	case "node name": // igraph's word for it
		if n := &g.nodes[len(g.nodes)-1]; n.label == "" {
			n.label = value
		}
	case "edge source":
		g.edges[len(g.edges)-1].source = value
	case "edge target":
		g.edges[len(g.edges)-1].target = value
	}
}
