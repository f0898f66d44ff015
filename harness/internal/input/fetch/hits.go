package fetch

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/homology"
	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// A search makes a set's hits from its species' proteomes. What an earlier
// call found is kept, and needs neither the proteomes nor the program.
type search struct {
	*setBuilder
	toolName string
	// networks and proteomes are read when first needed.
	networks  *dataset.Set
	proteomes map[string]*homology.Proteome
	// lacking holds the species that must go without hits.
	lacking map[string]bool
}

// addOwnHits gives a species all of its hits or none, since methods use those
// within a species too and would quietly do without.
func (b *setBuilder) addOwnHits(ctx context.Context) {
	s := search{setBuilder: b, toolName: b.earlierTool(), proteomes: map[string]*homology.Proteome{}, lacking: map[string]bool{}}
	species := b.spec.Species()
	tool, noTool := homology.NewTool(s.toolName, b.spec, b.Threads)
	if noTool == nil {
		s.toolName = tool.Name
	}
	var found []setfile.SequenceSpec
	for i, query := range species {
		for _, subject := range species[i:] {
			entry := setfile.SequenceSpec{Query: query, Subject: subject, File: s.fileName(query, subject)}
			if !s.has(entry.File) {
				if b.NoSearch {
					return
				}
				err := noTool
				if err == nil {
					err = s.make(ctx, tool, entry)
				}
				if err != nil {
					b.note(Hits, err, species...)
					return
				}
			}
			found = append(found, entry)
		}
	}
	for _, entry := range found {
		if s.has(entry.File) && !s.lacking[entry.Query] && !s.lacking[entry.Subject] {
			b.spec.Sequences = append(b.spec.Sequences, entry)
			b.credit(s.inputs(entry.Query, entry.Subject)...)
		}
	}
}

// earlierTool resolves auto to the program that made the set's hits so far, so
// that a set never mixes two.
func (b *setBuilder) earlierTool() string {
	for _, name := range homology.Tools {
		if b.Tool == "auto" && b.has("sequence/"+name) {
			return name
		}
	}
	return b.Tool
}

func (b *setBuilder) has(name string) bool {
	_, err := os.Stat(filepath.Join(b.dir, name))
	return err == nil
}

// inputs returns the files with the sequences and names of these species.
func (s *search) inputs(species ...string) (files []file) {
	for _, name := range species {
		files = slices.Concat(files, s.ofSpecies(proteomeKind, name), s.ofSpecies(synonymsKind, name))
	}
	return files
}

// fileName holds a hash of all that the hits are made from.
func (s *search) fileName(query, subject string) string {
	hash := sha256.New()
	for _, f := range append(s.catalogue.files(networkKind, s.set), s.inputs(query, subject)...) {
		fmt.Fprintln(hash, f.pin())
	}
	return fmt.Sprintf("sequence/%s/%s-%s.%x.tsv.gz", s.toolName, query, subject, hash.Sum(nil)[:4])
}

// make writes the entry's file, unless a species has no proteome or nothing is found.
func (s *search) make(ctx context.Context, tool homology.Tool, entry setfile.SequenceSpec) error {
	query, subject := s.proteome(ctx, entry.Query), s.proteome(ctx, entry.Subject)
	if query == nil || subject == nil {
		return nil
	}
	fmt.Fprintf(s.Progress, "%s: searching %s against %s with %s\n", s.set.Name, entry.Query, entry.Subject, tool.Name)
	table, err := tool.Hits(ctx, query, subject)
	if err != nil || table == nil {
		return err
	}
	return setfile.WriteFile(s.dir, entry.File, table)
}

// proteome returns nil, and notes the gap, if it cannot be had.
func (s *search) proteome(ctx context.Context, species string) *homology.Proteome {
	if s.proteomes[species] == nil && !s.lacking[species] {
		p, err := s.readProteome(ctx, species)
		s.proteomes[species], s.lacking[species] = p, err != nil
		s.note(Hits, err, species)
	}
	return s.proteomes[species]
}

func (s *search) readProteome(ctx context.Context, species string) (_ *homology.Proteome, err error) {
	paths := map[kind]string{}
	for _, f := range s.inputs(species) {
		var problem error
		paths[f.Kind], problem = s.original(ctx, f)
		err = errors.Join(err, problem)
	}
	if err == nil && paths[proteomeKind] == "" {
		err = errNotListed
	}
	if err == nil && s.networks == nil {
		spec := s.spec.NetworksOnly()
		for i, n := range spec.Networks {
			spec.Networks[i].File = filepath.Join(s.dir, n.File)
		}
		s.networks, err = setfile.Load(spec, true)
	}
	if err != nil {
		return nil, err
	}
	p, notice, err := homology.ReadProteome(s.networks, species, paths[proteomeKind], paths[synonymsKind])
	if err == nil {
		fmt.Fprintln(s.Progress, "note:", notice)
	}
	return p, err
}
