// Package fetch downloads the paper's network sets from pinned sources.
// Nothing is kept that does not match its checksum, and nothing is replaced.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// Options say what to fetch.
type Options struct {
	// Sets holds names from SetNames; none means all.
	Sets []string
	// Dir gets a folder for each set.
	Dir string
	// Server is DefaultServer or a mirror with the same paths.
	Server string
	// Progress gets a line for each file.
	Progress io.Writer
}

// A Fetched is a set that is ready to run.
type Fetched struct {
	Dir string
	// Advice says what the set still lacks.
	Advice []string
}

// SetNames returns the sets that Fetch knows.
func SetNames() []string { return paper.names() }

// Fetch downloads the files that the sets' folders lack, and writes each
// set.toml that is not there yet. On an error it returns the sets so far.
func Fetch(ctx context.Context, options Options) ([]Fetched, error) { return paper.fetch(ctx, options) }

func (c catalogue) names() []string {
	var names []string
	for _, set := range c.sets {
		names = append(names, set.name)
	}
	return names
}

func (c catalogue) fetch(ctx context.Context, options Options) ([]Fetched, error) {
	for _, name := range options.Sets {
		if !slices.Contains(c.names(), name) {
			return nil, fmt.Errorf("there is no set %q; choose among %s", name, strings.Join(c.names(), ", "))
		}
	}
	sets := slices.DeleteFunc(slices.Clone(c.sets), func(set publishedSet) bool {
		return len(options.Sets) > 0 && !slices.Contains(options.Sets, set.name)
	})
	d := downloader{server: options.Server, progress: options.Progress, patience: defaultPatience, verified: map[string][]byte{}}
	for _, set := range sets {
		d.total += len(set.networks) + 1
	}
	var fetched []Fetched
	for _, set := range sets {
		done, err := c.fetchSet(ctx, &d, set, filepath.Join(options.Dir, set.name))
		if err != nil {
			return fetched, err
		}
		fetched = append(fetched, done)
	}
	return fetched, nil
}

const yeastGOFile = "go/yeast.tsv"

func (c catalogue) fetchSet(ctx context.Context, d *downloader, set publishedSet, dir string) (Fetched, error) {
	spec := set.spec()
	for i, n := range set.networks {
		if err := d.provide(ctx, n, dir, spec.Networks[i].File); err != nil {
			return Fetched{}, err
		}
	}
	if err := d.provide(ctx, c.yeastGO, dir, yeastGOFile); err != nil {
		return Fetched{}, err
	}
	if _, err := os.Lstat(filepath.Join(dir, setfile.FileName)); !errors.Is(err, fs.ErrNotExist) {
		return Fetched{dir, []string{"its set.toml was there already and is unchanged"}}, err
	}
	return Fetched{dir, advice(spec, dir)}, spec.Write(dir, Credit...)
}

func (set publishedSet) spec() setfile.Spec {
	spec := setfile.Spec{Name: set.name}
	if set.copies {
		spec.Truth, spec.PEPairs = setfile.TruthByNames, "first"
	}
	for _, n := range set.networks {
		entry := setfile.NetworkSpec{Name: n.name, File: "networks/" + n.name + ".gw"}
		if set.copies {
			entry.Species = "yeast"
		}
		if entry.SpeciesName() == "yeast" {
			entry.GO = yeastGOFile
		}
		spec.Networks = append(spec.Networks, entry)
	}
	return spec
}

func advice(spec setfile.Spec, dir string) []string {
	command := "nabench data similarity " + dir
	var unannotated []string
	for _, species := range spec.Species() {
		command += fmt.Sprintf(" --fasta %s=%s.fasta", species, species)
		if species != "yeast" {
			unannotated = append(unannotated, species)
		}
	}
	lines := []string{"for T+S, download each species' proteome from UniProt and run: " + command}
	if unannotated != nil {
		lines = append(lines, fmt.Sprintf(`for functional scores, download GAF files for %s from geneontology.org and add go = "FILE" to their networks in set.toml`, strings.Join(unannotated, ", ")))
	}
	return lines
}
