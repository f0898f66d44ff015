package fetch

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/nabench/nabench/harness/internal/input/ontology"
	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// A setBuilder fills one set's folder.
type setBuilder struct {
	*fetcher
	set Set
	dir string

	// spec names the files that are in place, relative to dir.
	spec    setfile.Spec
	credits []string
	gaps    []Gap
}

func (b *setBuilder) build(ctx context.Context) error {
	if err := b.addNetworks(ctx); err != nil {
		return err
	}
	for _, species := range b.spec.Species() {
		b.note(Annotations, b.addAnnotations(ctx, species), species)
	}
	b.note(Ontology, b.addOntology(ctx), b.spec.Species()...)
	if published := b.catalogue.files(hitsKind, b.set); len(published) > 0 && b.set.CopiesOf != "" && !b.OwnHits {
		b.note(Hits, b.addPublishedHits(ctx, published[0]), b.set.CopiesOf)
	} else {
		b.addOwnHits(ctx)
	}
	if err := ctx.Err(); err != nil {
		return err // what was cut off is no gap
	}
	return b.describe()
}

// note records an error as a gap in the networks of some species.
func (b *setBuilder) note(part Part, err error, species ...string) {
	if err == nil {
		return
	}
	gap := Gap{Part: part, Cause: err}
	for _, n := range b.spec.Networks {
		if slices.Contains(species, n.SpeciesName()) {
			gap.Networks = append(gap.Networks, n.Name)
		}
	}
	b.gaps = append(b.gaps, gap)
}

func (b *setBuilder) credit(files ...file) {
	for _, f := range files {
		if line := f.source.String(); !slices.Contains(b.credits, line) {
			b.credits = append(b.credits, line)
		}
	}
}

// ofSpecies returns a species' file of a kind, in a list that is empty without one.
func (b *setBuilder) ofSpecies(k kind, species string) []file {
	files := slices.DeleteFunc(b.catalogue.files(k, b.set), func(f file) bool { return f.Name != species })
	return files[:min(1, len(files))]
}

var errNotListed = errors.New("the sources list no such file")

func (b *setBuilder) addNetworks(ctx context.Context) (err error) {
	b.spec.Name = b.set.Name
	if b.set.CopiesOf != "" {
		b.spec.Truth, b.spec.PEPairs = setfile.TruthByNames, "first"
	}
	for _, f := range b.catalogue.files(networkKind, b.set) {
		entry := setfile.NetworkSpec{Name: f.Name, Species: b.set.CopiesOf, File: "networks/" + f.Name + ".gw"}
		err = errors.Join(err, b.provide(ctx, f, filepath.Join(b.dir, entry.File)))
		b.spec.Networks = append(b.spec.Networks, entry)
		b.credit(f)
	}
	return err
}

func (b *setBuilder) addAnnotations(ctx context.Context, species string) error {
	files := b.ofSpecies(annotationsKind, species)
	if len(files) == 0 {
		return errNotListed
	}
	name, err := b.derive(ctx, files[0], "go/"+species, ".tsv", plainAnnotations)
	for i, n := range b.spec.Networks {
		if n.SpeciesName() == species {
			b.spec.Networks[i].GO = name
		}
	}
	return err
}

// addOntology takes the first that can be had and read.
func (b *setBuilder) addOntology(ctx context.Context) error {
	var first error
	for _, f := range b.catalogue.files(ontologyKind, b.set) {
		extension := ".obo"
		if filepath.Ext(f.Path) == ".gz" {
			extension += ".gz"
		}
		name, err := b.derive(ctx, f, "go/ontology-"+f.Name, extension, func(path string) ([]byte, error) {
			if _, err := ontology.Read(path); err != nil {
				return nil, err
			}
			return os.ReadFile(path)
		})
		if err == nil {
			if b.spec.Ontology = name; first != nil {
				fmt.Fprintf(b.Progress, "warning: %s has the ontology of %s as a stand-in, which bears only on Resnik similarity: %v\n", b.dir, f.Name, first)
			}
			return nil
		}
		first = cmp.Or(first, err)
	}
	return cmp.Or(first, errNotListed)
}

func (b *setBuilder) addPublishedHits(ctx context.Context, f file) error {
	species := b.set.CopiesOf
	name, err := b.derive(ctx, f, "sequence/"+species+"-"+species, ".tsv", plainHits)
	if err != nil {
		return fmt.Errorf("%w; or give --own-hits to make hits from the proteome", err)
	}
	// The author's cut-off stands.
	b.spec.Sequences = []setfile.SequenceSpec{{Query: species, Subject: species, File: name, MaxEValue: new(math.Inf(1))}}
	return nil
}

// derive makes a file of the set from an original, and returns its name. That
// holds the start of the pin, so a file made from another original is never
// mistaken for it.
func (b *setBuilder) derive(ctx context.Context, f file, stem, extension string, convert func(path string) ([]byte, error)) (string, error) {
	name := stem + "." + f.pin()[:8] + extension
	path := filepath.Join(b.dir, name)
	original, err := b.original(ctx, f)
	if err != nil && b.has(name) { // a set outlives its downloads
		b.credit(f)
		return name, nil
	}
	if err != nil {
		return "", err
	}
	content, err := convert(original)
	if err != nil {
		return "", err
	}
	switch present, err := os.ReadFile(path); {
	case errors.Is(err, fs.ErrNotExist):
		if err := setfile.WriteFile(b.dir, name, content); err != nil {
			return "", err
		}
	case err != nil:
		return "", err
	case !bytes.Equal(present, content):
		return "", fmt.Errorf("%s differs from what the published file gives; move it away to have it made again", path)
	}
	b.credit(f)
	return name, nil
}

// seal is the first line of a set.toml that nobody has edited.
func seal(rest []byte) []byte {
	sum := sha256.Sum256(rest)
	return fmt.Appendf(nil, "# nabench keeps this file up to date until it is edited (%x).", sum[:8])
}

// describe writes set.toml, unless that has become the user's.
func (b *setBuilder) describe() error {
	path := filepath.Join(b.dir, setfile.FileName)
	present, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if first, rest, _ := bytes.Cut(present, []byte("\n")); err == nil && !bytes.Equal(first, seal(rest)) {
		fmt.Fprintf(b.Progress, "warning: %s was edited or is from an earlier nabench, so it is unchanged; move it away to get one with all that is fetched\n", path)
		b.gaps = nil // they are not this description's
		return nil
	}
	text, err := b.spec.Encode(b.credits...)
	if err := errors.Join(err, b.spec.Check()); err != nil {
		return err
	}
	return setfile.WriteFile(b.dir, setfile.FileName, slices.Concat(seal(text), []byte("\n"), text))
}
