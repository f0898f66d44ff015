package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// cut writes the comparison's set into dir: the parts, with links to all other
// files of the whole set in source.
func (c comparison) cut(source, dir string) error {
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(dir, "networks"), 0o755); err != nil {
		return err
	}
	var kept []string
	for _, p := range c.parts {
		name := filepath.Join("networks", p.network+".tsv")
		edges, err := readEdges(filepath.Join(source, name))
		if err != nil {
			return err
		}
		// Noisy copies must share their nodes to have a true mapping.
		if c.set != "yeast-lc" {
			kept = nil
		}
		if kept = grow(edges, kept, p.nodes); len(kept) < p.nodes {
			return fmt.Errorf("%s has no connected part of %d nodes", filepath.Join(source, name), p.nodes)
		}
		if err := os.WriteFile(filepath.Join(dir, name), induced(edges, kept), 0o644); err != nil {
			return err
		}
	}
	return linkMissing(source, dir)
}

type edge [2]string

func readEdges(path string) (edges []edge, err error) {
	text, err := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		ends := strings.Fields(line)
		if len(ends) != 2 {
			return nil, fmt.Errorf("%s:%d: %d columns; give two names a line", path, len(edges)+1, len(ends))
		}
		edges = append(edges, edge(ends))
	}
	return edges, err
}

// grow extends nodes, or else an end of a random edge, to a connected set of
// the given size, by crossing random edges that leave it.
func grow(edges []edge, nodes []string, size int) []string {
	random := rand.New(rand.NewPCG(1, 0))
	neighbors := map[string][]string{}
	for _, e := range edges {
		neighbors[e[0]], neighbors[e[1]] = append(neighbors[e[0]], e[1]), append(neighbors[e[1]], e[0])
	}
	var frontier []string
	inside := map[string]bool{}
	for _, node := range nodes {
		inside[node], frontier = true, append(frontier, neighbors[node]...)
	}
	if len(nodes) == 0 && len(edges) > 0 {
		frontier = []string{edges[random.IntN(len(edges))][0]}
	}
	for len(nodes) < size && len(frontier) > 0 {
		at := random.IntN(len(frontier))
		node := frontier[at]
		if frontier = slices.Delete(frontier, at, at+1); !inside[node] {
			inside[node], nodes, frontier = true, append(nodes, node), append(frontier, neighbors[node]...)
		}
	}
	return nodes
}

func induced(edges []edge, nodes []string) (text []byte) {
	nodes = slices.Sorted(slices.Values(nodes))
	has := func(node string) bool {
		_, found := slices.BinarySearch(nodes, node)
		return found
	}
	for _, e := range edges {
		if has(e[0]) && has(e[1]) {
			text = fmt.Appendf(text, "%s\t%s\n", e[0], e[1])
		}
	}
	return text
}

// linkMissing links to each entry of source that dir lacks, in folders that both have too.
func linkMissing(source, dir string) error {
	entries, err := os.ReadDir(source)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		from, to := filepath.Join(source, entry.Name()), filepath.Join(dir, entry.Name())
		switch info, absent := os.Stat(to); {
		case absent != nil:
			err = os.Symlink(from, to)
		case info.IsDir():
			err = linkMissing(from, to)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
