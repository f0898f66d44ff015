// Package fetch makes the paper's network sets from pinned sources. Nothing is
// kept that does not match its checksum, nothing of the user's is replaced, and
// a file that cannot be had costs only what depends on it.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// downloadsDir is the folder, beside the sets, for the files that they are made from.
const downloadsDir = "downloads"

// Options say what to fetch.
type Options struct {
	// Dir gets a folder for each set.
	Dir string
	// Server is DefaultServer or a mirror with the same paths.
	Server string
	// OwnHits makes hits from the proteome even for a set that has published ones.
	OwnHits bool
	// NoSearch leaves out the hits that would take a search.
	NoSearch bool
	// Tool is one of homology.Tools, and Threads its number of cores.
	Tool    string
	Threads int
	// Progress gets each source's credit and terms, and a line for each step.
	Progress io.Writer
}

// A Fetched is a set that can be run.
type Fetched struct {
	Dir string
	// Gaps is empty if the set is complete.
	Gaps []Gap
}

// Part is a part of a set that it can be run without.
type Part string

// The parts.
const (
	Annotations Part = "annotations"
	Hits        Part = "sequence hits"
	Ontology    Part = "ontology"
)

// A Gap is a part that some networks lack.
type Gap struct {
	Part     Part
	Networks []string
	Cause    error
}

// Select returns the catalogue with only the named sets; no names mean all.
func (c Catalogue) Select(names []string) (Catalogue, error) {
	for _, name := range names {
		if !slices.Contains(c.SetNames(), name) {
			return c, fmt.Errorf("there is no set %q; choose among %s", name, strings.Join(c.SetNames(), ", "))
		}
	}
	c.Sets = slices.DeleteFunc(slices.Clone(c.Sets), func(set Set) bool { return len(names) > 0 && !slices.Contains(names, set.Name) })
	return c, nil
}

// Fetch completes each set's folder as far as it can, and warns of the gaps.
// A set that lacks a network is an error, which does not hold up the others.
func (c Catalogue) Fetch(ctx context.Context, options Options) (fetched []Fetched, err error) {
	f := &fetcher{c, options, newDownloader(options.Server, options.Progress), map[*source]bool{}}
	for _, set := range c.Sets {
		b := &setBuilder{fetcher: f, set: set, dir: filepath.Join(options.Dir, set.Name)}
		switch problem := b.build(ctx); {
		case ctx.Err() != nil:
			return fetched, ctx.Err()
		case problem != nil:
			err = errors.Join(err, problem)
		default:
			fetched = append(fetched, Fetched{b.dir, b.gaps})
		}
	}
	for _, set := range fetched {
		for _, gap := range set.Gaps {
			fmt.Fprintf(options.Progress, "warning: %s has no %s for %s: %v\n", set.Dir, gap.Part, strings.Join(gap.Networks, ", "), gap.Cause)
		}
		if len(set.Gaps) > 0 {
			fmt.Fprintf(options.Progress, "warning: %s is incomplete; the same command completes it later\n", set.Dir)
		}
	}
	return fetched, err
}

// A fetcher holds what the sets of one call share.
type fetcher struct {
	catalogue Catalogue
	Options
	downloader *downloader
	credited   map[*source]bool
}

// provide shows the terms of a file's source before the file is at path.
func (f *fetcher) provide(ctx context.Context, wanted file, path string) error {
	if !f.credited[wanted.source] {
		f.credited[wanted.source] = true
		fmt.Fprintln(f.Progress, "source:", wanted.source)
	}
	return f.downloader.provide(ctx, wanted, path)
}

// original returns the path of a file that sets are made from.
func (f *fetcher) original(ctx context.Context, wanted file) (string, error) {
	path := filepath.Join(f.Dir, downloadsDir, wanted.pin()[:8]+"-"+filepath.Base(wanted.Path))
	return path, f.provide(ctx, wanted, path)
}
