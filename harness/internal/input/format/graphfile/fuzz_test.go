package graphfile

import (
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/internal/input/format/readtest"
	"github.com/nabench/nabench/harness/internal/input/format/table"
)

// checkNetwork writes whatever was read as an edge list, and reads that back.
func checkNetwork(t *testing.T, text string) {
	n, err := readtest.Parse(Parse, text, Options{})
	if readtest.Refused(t, err) {
		return
	}
	edgeList := "source\ttarget\n"
	for _, name := range n.Names {
		edgeList += table.Quote(name) + "\t" + table.Quote(name) + "\n"
	}
	for _, e := range n.Graph.Edges() {
		edgeList += table.Quote(n.Names[e.U]) + "\t" + table.Quote(n.Names[e.V]) + "\n"
	}
	again, err := readtest.Parse(Parse, edgeList, Options{Format: "edges", Delimiter: "tab"})
	if err != nil || !slices.Equal(again.Names, n.Names) || !slices.Equal(again.Graph.Edges(), n.Graph.Edges()) {
		t.Errorf("%q came back as %+v, %v", edgeList, again, err)
	}
}

func FuzzNetworkTable(f *testing.F) {
	tab, mitab := evidenceFiles()
	for _, text := range append([]string{tab, mitab}, triangleEdgeLists...) {
		f.Add(text)
	}
	for text, format := range triangleFiles {
		if format == "sif" || format == "string" {
			f.Add(text)
		}
	}
	f.Fuzz(checkNetwork)
}

func FuzzNetworkMarkup(f *testing.F) {
	for text, format := range triangleFiles {
		if format != "sif" && format != "string" {
			f.Add(text)
		}
	}
	f.Fuzz(checkNetwork)
}
