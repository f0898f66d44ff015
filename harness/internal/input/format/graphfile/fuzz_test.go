package graphfile

import (
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/internal/input/format/readtest"
	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

// checkNetwork writes whatever was read as an edge list, and reads that back.
func checkNetwork(t *testing.T, text string) {
	n, err := readtest.Parse(Parse, text, Options{})
	if readtest.Refused(t, err) {
		return
	}
	edgeList := ""
	for _, name := range n.Names {
		edgeList += tabular.Quote(name) + "\t" + tabular.Quote(name) + "\n"
	}
	for _, e := range n.Graph.Edges() {
		edgeList += tabular.Quote(n.Names[e.U]) + "\t" + tabular.Quote(n.Names[e.V]) + "\n"
	}
	again, err := readtest.Parse(Parse, edgeList, Options{Format: "edges", Delimiter: "tab", Header: new(false), Columns: "1,2"})
	if err != nil || !slices.Equal(again.Names, n.Names) || !slices.Equal(again.Graph.Edges(), n.Graph.Edges()) {
		t.Errorf("%q came back as %+v, %v", edgeList, again, err)
	}
}

func FuzzNetworkTable(f *testing.F) {
	tab, mitab := evidenceFiles()
	fuzzFormats(f, append([]string{tab, mitab}, triangleEdgeLists...), "sif", "string")
}

func FuzzNetworkMarkup(f *testing.F) { fuzzFormats(f, nil, "leda", "gml") }
func FuzzXML(f *testing.F)           { fuzzFormats(f, nil, "graphml", "gexf", "xgmml") }
func FuzzJSON(f *testing.F)          { fuzzFormats(f, nil, "json") }
func FuzzPajek(f *testing.F)         { fuzzFormats(f, nil, "pajek") }
func FuzzAdjacency(f *testing.F)     { fuzzFormats(f, nil, "adjacency") }
func FuzzMatrix(f *testing.F)        { fuzzFormats(f, numberedPaths[5:], "matrix") }
func FuzzMatrixMarket(f *testing.F)  { fuzzFormats(f, numberedPaths[:4]) }

// fuzzFormats starts from the seeds, and from the triangle in these formats.
func fuzzFormats(f *testing.F, seeds []string, formats ...string) {
	for text, format := range triangleFiles {
		if slices.Contains(formats, format) {
			f.Add(text)
		}
	}
	for _, text := range seeds {
		f.Add(text)
	}
	f.Fuzz(checkNetwork)
}
