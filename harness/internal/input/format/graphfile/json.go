package graphfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/internal/textfile"
)

// A jsonReader finds the lists of nodes and edges in Cytoscape.js, CX and
// node-link files, and holds one item of them at a time.
type jsonReader struct {
	markupGraph
	stream  *textfile.Stream
	source  *io.LimitedReader
	decoder *json.Decoder
	weights int
	// found says that the file has such a list.
	found bool
}

// A jsonItem is a node or an edge. It is no struct because keys must match
// exactly: an attribute "Source" is not the edge's source.
type jsonItem map[string]json.RawMessage

// bareElements matches Cytoscape.js's list of elements with nothing around it.
// CX is a list too, but of aspects.
var bareElements = regexp.MustCompile(`^\s*\[\s*\{\s*"(data|group)"`)

func (b *builder) readJSON() error {
	j := jsonReader{stream: b.file.Stream()}
	j.source = &io.LimitedReader{R: j.stream}
	j.decoder = json.NewDecoder(j.source)
	top := ""
	if bareElements.MatchString(head(b.file)) {
		top = "elements"
	}
	err := j.walk(top, 0, true)
	if err == nil && j.decoder.More() {
		err = errors.New("more follows the end of the network")
	}
	switch {
	case err != nil && j.source.N == 0:
		return b.file.Errorf(j.stream.Line, "a value is longer than the limit of %d MiB; check for an unclosed quote", maxTokenBytes>>20)
	case err != nil:
		return b.file.Errorf(j.stream.Line, "the JSON cannot be read (%w); export the network again", err)
	case !j.found:
		return b.file.Errorf(0, `the JSON has no list of "nodes", "edges" or "elements"; export the network as Cytoscape.js JSON or CX`)
	}
	b.weights = j.weights
	return b.addMarkup(j.markupGraph, j.hasSerialIDs())
}

// walk passes a value that stands under key. Only one that is sought may hold
// the graph, since styles and attributes also speak of nodes.
func (j *jsonReader) walk(key string, depth int, sought bool) error {
	if depth > maxNesting {
		return fmt.Errorf("values are nested deeper than the limit of %d", maxNesting)
	}
	j.source.N = maxTokenBytes
	token, err := j.decoder.Token()
	opening, nested := token.(json.Delim)
	if !nested {
		return err
	}
	isList := sought && opening == '[' && slices.Contains([]string{"nodes", "edges", "links", "elements"}, key)
	j.found = j.found || isList
	for err == nil && j.decoder.More() {
		j.source.N = maxTokenBytes
		switch {
		case isList:
			err = j.addItem(key)
		case opening == '[':
			err = j.walk(key, depth+1, sought && depth == 0)
		default:
			if token, err = j.decoder.Token(); err == nil {
				inner, _ := token.(string)
				err = j.walk(inner, depth+1, sought && (key == "" || key == "elements"))
			}
		}
	}
	if err == nil {
		_, err = j.decoder.Token()
	}
	return err
}

func (j *jsonReader) addItem(list string) error {
	var item jsonItem
	if j.decoder.Decode(&item) != nil {
		return fmt.Errorf("an item of %q is cut short or is no object", list)
	}
	// Cytoscape.js keeps all in "data", and CX2 the attributes in "v".
	var attributes jsonItem
	if json.Unmarshal(item["data"], &attributes) == nil && attributes.text("id", "source") != "" {
		item = attributes
	} else if json.Unmarshal(item["v"], &attributes) != nil {
		attributes = item
	}
	source, target := item.text("source", "s"), item.text("target", "t")
	if list == "nodes" || list == "elements" && (source == "" || target == "") {
		label := attributes.text("name", "label", "shared_name", "n")
		j.nodes = append(j.nodes, markupNode{j.stream.Line, cmp.Or(item.text("id", "@id"), label), label})
		return nil
	}
	if attributes.text("weight") != "" {
		j.weights++
	}
	j.edges = append(j.edges, markupEdge{j.stream.Line, source, target})
	return nil
}

// text returns the first string or number under these keys.
func (item jsonItem) text(keys ...string) string {
	for _, key := range keys {
		var text string
		if raw := item[key]; tabular.IsNumber(string(raw)) {
			return string(raw)
		} else if json.Unmarshal(raw, &text) == nil && tabular.Trim(text) != "" {
			return tabular.Trim(text)
		}
	}
	return ""
}
