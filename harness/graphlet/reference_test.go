package graphlet

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/network"
)

func TestYeastMatchesORCA(t *testing.T) {
	g, index := sharedNetwork(t, "yeast-lc", "yeast0")
	got, err := Count(t.Context(), g, 2)
	if err != nil {
		t.Fatal(err)
	}
	rows := sharedRows(t, "reference", "yeast0.orbits.tsv")
	if len(rows) != len(got) {
		t.Fatalf("%d vectors for %d reference rows", len(got), len(rows))
	}
	for _, row := range rows {
		for orbit, count := range got[index[row[0]]] {
			if want := row[1+orbit]; strconv.FormatUint(count, 10) != want {
				t.Fatalf("%s, orbit %d: got %d, want %s", row[0], orbit, count, want)
			}
		}
	}
}

func sharedNetwork(t testing.TB, set, name string) (*network.Graph, map[string]int32) {
	index := map[string]int32{}
	var edges []network.Edge
	for _, row := range sharedRows(t, "data", set, "networks", name+".tsv") {
		for _, node := range row[:2] {
			if _, known := index[node]; !known {
				index[node] = int32(len(index))
			}
		}
		edges = append(edges, network.Edge{U: index[row[0]], V: index[row[1]]})
	}
	return network.NewGraph(len(index), edges), index
}

func sharedRows(t testing.TB, path ...string) (rows [][]string) {
	root := os.Getenv("NABENCH_SHARED")
	if root == "" {
		t.Skip("NABENCH_SHARED does not name the folder with the paper's networks")
	}
	text, err := os.ReadFile(filepath.Join(root, filepath.Join(path...)))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Fields(line))
	}
	return rows
}
