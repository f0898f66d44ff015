package testkit

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

// Named returns a network that keeps the names of a recorded run, so that what
// a wrapper writes and reads can be held against that run's files. Each edge
// is two names. If names is nil, the nodes are the edges' ends, sorted.
func Named(position int, names []string, edges [][]string) aligner.Network {
	if names == nil {
		names = slices.Compact(slices.Sorted(slices.Values(slices.Concat(edges...))))
	}
	index := indexOf(names)
	numbered := make([]network.Edge, len(edges))
	for i, e := range edges {
		numbered[i] = network.Edge{U: index[e[0]], V: index[e[1]]}
	}
	return aligner.Network{Graph: network.NewGraph(len(names), numbered), Position: int32(position), Names: names}
}

// NamedLEDA is Named for a .gw file.
func NamedLEDA(t testing.TB, position int, path string) aligner.Network {
	t.Helper()
	var names []string
	var edges [][]string
	for _, row := range Rows(t, path) {
		switch {
		case len(row) == 1 && row[0][0] == '|':
			names = append(names, row[0][2:len(row[0])-2])
		case len(row) == 4:
			edges = append(edges, []string{names[int(Number(t, row[0]))-1], names[int(Number(t, row[1]))-1]})
		}
	}
	return Named(position, names, edges)
}

// Script returns a stand-in program: a shell script with this body.
func Script(t testing.TB, body string) aligner.Installation {
	t.Helper()
	path := filepath.Join(t.TempDir(), "program")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	return aligner.Installation{Path: path}
}
