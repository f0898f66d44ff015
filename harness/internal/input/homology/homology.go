// Package homology makes a set's sequence files from FASTA files, with
// DIAMOND or BLAST+.
package homology

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/hitfile"
	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/input/setfile"
	"github.com/nabench/nabench/harness/network"
)

// Options say what to search.
type Options struct {
	// Set is a set.toml or its folder.
	Set string
	// FASTA holds the file of each species.
	FASTA map[string]string
	// Synonyms holds, for some species, a GAF file with their genes' other names.
	Synonyms map[string]string
	// Tool is one of Tools.
	Tool    string
	Threads int
	// Progress gets notices and a line for each search.
	Progress io.Writer
}

// Make searches each pair of species, a species with itself included, that
// the set has no hits for yet. It adds each file to set.toml as soon as it is
// written, so an interrupted call can be repeated, and returns their paths.
func Make(ctx context.Context, options Options) (written []string, err error) {
	spec, err := setfile.Read(options.Set)
	if err != nil {
		return nil, err
	}
	t, err := NewTool(options.Tool, spec, options.Threads)
	if err != nil {
		return nil, err
	}
	proteomes, err := readProteomes(spec, options)
	if err != nil {
		return nil, err
	}
	done, total := 0, len(proteomes)*(len(proteomes)+1)/2
	for i, query := range proteomes {
		for _, subject := range proteomes[i:] {
			done++
			fmt.Fprintf(options.Progress, "[%d/%d] %s against %s: ", done, total, query.species, subject.species)
			if hasSequence(spec, query.species, subject.species) {
				fmt.Fprintln(options.Progress, "set.toml has these hits already; remove their [[sequence]] to search again")
				continue
			}
			fmt.Fprintln(options.Progress, "searching with", t.Name)
			path, err := addSearch(ctx, t, setfile.Path(options.Set), query, subject)
			if err != nil {
				return written, err
			}
			if path == "" {
				fmt.Fprintf(options.Progress, "note: %s and %s have no hit with an E-value up to %g, so they get no file\n", query.species, subject.species, t.maxEValue)
				continue
			}
			written = append(written, path)
		}
	}
	return written, nil
}

func hasSequence(spec setfile.Spec, a, b string) bool {
	return slices.ContainsFunc(spec.Sequences, func(s setfile.SequenceSpec) bool {
		return s.Query == a && s.Subject == b || s.Query == b && s.Subject == a
	})
}

// readProteomes returns the species that have a file, in the set's order.
func readProteomes(spec setfile.Spec, options Options) ([]*Proteome, error) {
	for _, files := range []map[string]string{options.FASTA, options.Synonyms} {
		for _, species := range slices.Sorted(maps.Keys(files)) {
			if !slices.Contains(spec.Species(), species) {
				return nil, fmt.Errorf("the set has no species %q; use one of %s", species, strings.Join(spec.Species(), ", "))
			}
		}
	}
	set, err := setfile.Load(spec.NetworksOnly(), true)
	if err != nil {
		return nil, err
	}
	var proteomes []*Proteome
	for _, species := range spec.Species() {
		path, given := options.FASTA[species]
		if !given {
			fmt.Fprintf(options.Progress, "note: %s has no FASTA file and is not searched\n", species)
			continue
		}
		p, notice, err := ReadProteome(set, species, path, options.Synonyms[species])
		if err != nil {
			return nil, err
		}
		fmt.Fprintln(options.Progress, "note:", notice)
		proteomes = append(proteomes, p)
	}
	return proteomes, nil
}

// addSearch returns the path of the new file, or "" if nothing was found.
func addSearch(ctx context.Context, t Tool, setPath string, query, subject *Proteome) (string, error) {
	table, err := t.Hits(ctx, query, subject)
	if err != nil || table == nil {
		return "", err
	}
	dir := filepath.Dir(setPath)
	entry := setfile.SequenceSpec{Query: query.species, Subject: subject.species, File: freeName(dir, query.species+"-"+subject.species)}
	if err := setfile.WriteFile(dir, entry.File, table); err != nil {
		return "", err
	}
	return filepath.Join(dir, entry.File), setfile.AppendSequence(setPath, entry)
}

var unsafeInFileName = regexp.MustCompile(`[^\pL\pN_-]+`)

// freeName returns a name for a sequence file that replaces nothing in dir.
func freeName(dir, stem string) string {
	stem = "sequence/" + unsafeInFileName.ReplaceAllString(stem, "_")
	name := stem + ".tsv.gz"
	for copies := 2; ; copies++ {
		if _, err := os.Lstat(filepath.Join(dir, name)); err != nil {
			return name
		}
		name = fmt.Sprintf("%s.%d.tsv.gz", stem, copies)
	}
}

// Hits searches, and returns the content of a sequence file, which is gzipped.
// It is nil if nothing was found.
func (t Tool) Hits(ctx context.Context, query, subject *Proteome) ([]byte, error) {
	comment, err := t.describe(ctx, len(subject.names))
	if err != nil {
		return nil, err
	}
	found, err := t.search(ctx, query, subject)
	if err != nil || len(found.Hits.Rows) == 0 {
		return nil, err
	}
	return hitTable(found, query, subject, comment)
}

// hitTable returns the best hit of each pair under the nodes' names, gzipped.
func hitTable(found *hitfile.File, query, subject *Proteome, comment []string) ([]byte, error) {
	numbers := make([]int32, len(found.IDs))
	for i, id := range found.IDs {
		number, err := strconv.ParseUint(strings.TrimPrefix(id, idPrefix), 10, 31)
		if err != nil {
			return nil, fmt.Errorf("the search returned the unknown id %q; try the other --tool", id)
		}
		numbers[i] = int32(number)
	}
	hits := network.Hits{}
	for _, hit := range found.Hits.Rows {
		if hit.Query, hit.Subject = numbers[hit.Query], numbers[hit.Subject]; int(hit.Query) >= len(query.names) || int(hit.Subject) >= len(subject.names) {
			return nil, fmt.Errorf("the search returned a sequence that it was not given; try the other --tool")
		}
		hits.Rows = append(hits.Rows, hit)
	}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	fmt.Fprintf(packer, "# %s\nquery\tsubject\tevalue\tbitscore\n", strings.Join(comment, "\n# "))
	for _, hit := range hits.Tidied().Rows {
		fmt.Fprintf(packer, "%s\t%s\t%g\t%g\n", tabular.Quote(query.names[hit.Query]), tabular.Quote(subject.names[hit.Subject]), hit.EValue, hit.BitScore)
	}
	err := packer.Close()
	return packed.Bytes(), err
}
