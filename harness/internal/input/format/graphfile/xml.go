package graphfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

// xmlFormats gives the format that each root element starts.
var xmlFormats = map[string]string{"graphml": "graphml", "gexf": "gexf", "graph": "xgmml"}

// labelAttributes are the node attributes that may hold a name, best first.
var labelAttributes = []string{"name", "label", "shared name", "canonicalname"}

// An xmlReader follows the elements of a GraphML, GEXF or XGMML file.
type xmlReader struct {
	markupGraph
	format string
	// attributes holds the name of each <key>.
	attributes map[string]string
	open       []string
	graphs     int
	weights    int
	// labelRank is the place in labelAttributes of the current node's label;
	// inLabel says that text belongs to it.
	labelRank int
	inLabel   bool
}

func (b *builder) readXML() error {
	source := &io.LimitedReader{R: b.file.Stream(), N: maxTokenBytes}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = decodeCharset
	g := xmlReader{attributes: map[string]string{}}
	for {
		source.N = maxTokenBytes
		start := decoder.InputOffset()
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch {
		case source.N == 0:
			return b.file.Errorf(line, "a tag or text is longer than the limit of %d MiB; check for an unclosed quote or comment", maxTokenBytes>>20)
		case errors.Is(err, io.EOF) && g.graphs == 0:
			return b.file.Errorf(0, "the file has no <graph>; export the network again")
		case isUnexpectedEnd(err) && decoder.InputOffset() == start && slices.Equal(g.open, []string{"graphml", "graph"}):
			b.warnUnclosed()
			fallthrough
		case errors.Is(err, io.EOF):
			b.format, b.weights = g.format, g.weights
			return b.addMarkup(g.markupGraph, g.format != "graphml" || g.hasSerialIDs())
		case err != nil:
			return b.file.Errorf(line, "%w; export the network again, in UTF-8", err)
		}
		if err := g.follow(token, line); err != nil {
			return b.file.Errorf(line, "%w", err)
		}
	}
}

func isUnexpectedEnd(err error) bool {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	return ok && syntax.Msg == "unexpected EOF"
}

// decodeCharset leaves Unicode alone, since textfile has decoded it.
func decodeCharset(charset string, input io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(charset), "utf") {
		return input, nil
	}
	encoding, err := htmlindex.Get(charset)
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(input), nil
}

func (g *xmlReader) follow(token xml.Token, line int) error {
	switch token := token.(type) {
	case xml.StartElement:
		if g.open = append(g.open, token.Name.Local); len(g.open) > maxNesting {
			return fmt.Errorf("elements are nested deeper than the limit of %d; check the closing tags", maxNesting)
		}
		return g.start(token, line)
	case xml.EndElement:
		if g.inLabel {
			n := &g.nodes[len(g.nodes)-1]
			n.label, g.inLabel = tabular.Trim(n.label), false
		}
		g.open = g.open[:len(g.open)-1]
	case xml.CharData:
		if g.inLabel && len(g.nodes[len(g.nodes)-1].label) <= tabular.MaxNameBytes {
			g.nodes[len(g.nodes)-1].label += string(token)
		}
	}
	return nil
}

func (g *xmlReader) start(element xml.StartElement, line int) error {
	attribute := func(name string) string {
		if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return tabular.Trim(element.Attr[i].Value)
		}
		return ""
	}
	if len(g.open) == 1 {
		if g.format = xmlFormats[g.open[0]]; g.format == "" {
			return fmt.Errorf("this is <%.40s>, not GraphML, GEXF or XGMML; export the network as one of them", g.open[0])
		}
		if g.format != "xgmml" {
			return nil
		}
	}
	switch strings.Join(g.open[max(0, len(g.open)-2):], " ") {
	case "graphml key":
		g.attributes[attribute("id")] = strings.ToLower(attribute("attr.name"))
	case "graphml graph", "gexf graph", "graph":
		if g.graphs++; g.graphs > 1 {
			return errors.New("a second graph starts here; give each network a file of its own")
		}
	case "graph node", "nodes node":
		if attribute("href") != "" { // a group's reference to its member
			g.labelRank = 0
			break
		}
		g.nodes = append(g.nodes, markupNode{line, attribute("id"), attribute("label")})
		if g.labelRank = len(labelAttributes); attribute("label") != "" {
			g.labelRank = slices.Index(labelAttributes, "label")
		}
	case "graph edge", "edges edge":
		if attribute("href") == "" {
			g.edges = append(g.edges, markupEdge{line, attribute("source"), attribute("target")})
		}
		if attribute("weight") != "" {
			g.weights++
		}
	case "node att":
		if rank := slices.Index(labelAttributes, strings.ToLower(attribute("name"))); rank >= 0 && rank < g.labelRank && attribute("value") != "" {
			g.labelRank, g.nodes[len(g.nodes)-1].label = rank, attribute("value")
		}
	case "graph hyperedge":
		return errors.New("hyperedges cannot be aligned; replace them with edges")
	case "edge data":
		if g.attributes[attribute("key")] == "weight" {
			g.weights++
		}
	case "node data":
		if rank := slices.Index(labelAttributes, g.attributes[attribute("key")]); rank >= 0 && rank < g.labelRank {
			g.labelRank, g.inLabel, g.nodes[len(g.nodes)-1].label = rank, true, ""
		}
	}
	return nil
}
