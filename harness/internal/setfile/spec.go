// Package setfile turns a set.toml, or the same facts given as flags, into a
// dataset.Set. Whatever could spoil a study is reported here, before it starts.
package setfile

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nabench/nabench/harness/internal/format"
	"github.com/nabench/nabench/harness/internal/tomlfile"
)

// FileName is what a set's folder calls its description.
const FileName = "set.toml"

// TruthByNames is the Truth of a set in which equal names are truly mapped.
const TruthByNames = "names"

const defaultMaxEValue = 1e-3

// A Spec describes a set. The zero value of each optional field is its default.
type Spec struct {
	Name string `toml:"name"`
	// Truth is TruthByNames, an alignment file, or "" if it is unknown.
	Truth string `toml:"truth,omitempty"`
	// PEPairs is "all" or "first".
	PEPairs   string `toml:"pe_pairs,omitempty"`
	Simulated bool   `toml:"simulated,omitempty"`
	// MaxEValue drops weaker hits. It is 1e-3 if nil; infinity keeps all.
	MaxEValue *float64       `toml:"max_evalue,omitempty"`
	Networks  []NetworkSpec  `toml:"network"`
	Sequences []SequenceSpec `toml:"sequence,omitempty"`

	// source is nil unless the Spec was read from a file.
	source *tomlfile.File
}

// A NetworkSpec is a [[network]].
type NetworkSpec struct {
	Name string `toml:"name"`
	// Species defaults to Name.
	Species string `toml:"species,omitempty"`
	File    string `toml:"file"`
	GO      string `toml:"go,omitempty"`
	format.NetworkOptions
	format.AnnotationOptions
}

// A SequenceSpec is a [[sequence]]: the hits between two species.
type SequenceSpec struct {
	Query   string `toml:"query"`
	Subject string `toml:"subject"`
	File    string `toml:"file"`
	// MaxEValue defaults to the set's.
	MaxEValue *float64 `toml:"max_evalue,omitempty"`
	format.HitOptions
}

// SpeciesName returns Species, or its default.
func (n NetworkSpec) SpeciesName() string { return cmp.Or(n.Species, n.Name) }

// Path returns the description of the set that pathOrFolder names.
func Path(pathOrFolder string) string {
	if info, err := os.Stat(pathOrFolder); err == nil && info.IsDir() {
		return filepath.Join(pathOrFolder, FileName)
	}
	return pathOrFolder
}

// Read reads and checks a set.toml, or the one in a folder, but not the files
// that it names. Their paths come back relative to the working folder, and the
// set's name defaults to its folder's.
func Read(pathOrFolder string) (Spec, error) {
	path := Path(pathOrFolder)
	var spec Spec
	source, err := tomlfile.Read(path, &spec)
	if errors.Is(err, os.ErrNotExist) {
		return Spec{}, fmt.Errorf("%s: %w; a set is a folder with a %s, or that file", path, os.ErrNotExist, FileName)
	}
	if err != nil {
		return Spec{}, err
	}
	spec.source = source
	folder := filepath.Dir(path)
	if spec.Name == "" {
		absolute, err := filepath.Abs(folder)
		if err != nil {
			return Spec{}, err
		}
		spec.Name = filepath.Base(absolute)
	}
	resolve := func(file *string) {
		if *file != "" && !filepath.IsAbs(*file) && folder != "." {
			*file = filepath.Join(folder, *file)
		}
	}
	if spec.Truth != TruthByNames {
		resolve(&spec.Truth)
	}
	for i := range spec.Networks {
		resolve(&spec.Networks[i].File)
		resolve(&spec.Networks[i].GO)
	}
	for i := range spec.Sequences {
		resolve(&spec.Sequences[i].File)
	}
	return spec, spec.Check()
}

// Check reports the first fault that shows without opening a file.
func (s Spec) Check() error {
	switch {
	case !printable(s.Name):
		return s.source.Errorf("name", "the set's name %q holds a tab, line break or control character; remove it", s.Name)
	case s.PEPairs != "" && s.PEPairs != "all" && s.PEPairs != "first":
		return s.source.Errorf("pe_pairs", `pe_pairs cannot be %q; use "all" or "first"`, s.PEPairs)
	case len(s.Networks) < 2:
		return s.source.Errorf("network", "a set needs at least two networks but has %d; give each a name and a file", len(s.Networks))
	}
	if err := s.checkMaxEValue("max_evalue", s.MaxEValue); err != nil {
		return err
	}
	for i := range s.Networks {
		if err := s.checkNetwork(i); err != nil {
			return err
		}
	}
	for i := range s.Sequences {
		if err := s.checkSequence(i); err != nil {
			return err
		}
	}
	return nil
}

func (s Spec) checkNetwork(i int) error {
	n, name := s.Networks[i], key("network", i, "name")
	switch {
	case n.Name == "":
		return s.source.Errorf(name, `network %d has no name; give it one, such as "yeast"`, i+1)
	case strings.Contains(n.Name, ":") || !printable(n.Name):
		return s.source.Errorf(name, "the network name %q holds a colon, tab or line break, which alignment files use as separators; rename it", n.Name)
	case slices.ContainsFunc(s.Networks[:i], func(other NetworkSpec) bool { return other.Name == n.Name }):
		return s.source.Errorf(name, "two networks are named %q; rename one", n.Name)
	case n.File == "":
		return s.source.Errorf(key("network", i, "file"), "network %q has no file; give the path of its edges", n.Name)
	}
	return nil
}

func (s Spec) checkSequence(i int) error {
	sequence, species := s.Sequences[i], s.Species()
	for _, side := range [][2]string{{"query", sequence.Query}, {"subject", sequence.Subject}} {
		if !slices.Contains(species, side[1]) {
			return s.source.Errorf(key("sequence", i, side[0]), "the sequence %s %q is no network's species; use one of %s", side[0], side[1], strings.Join(species, ", "))
		}
	}
	if sequence.File == "" {
		return s.source.Errorf(key("sequence", i, "file"), "the sequence data of %s and %s has no file; give the path of the hits", sequence.Query, sequence.Subject)
	}
	return s.checkMaxEValue(key("sequence", i, "max_evalue"), sequence.MaxEValue)
}

func (s Spec) checkMaxEValue(key string, value *float64) error {
	if value == nil || *value >= 0 {
		return nil
	}
	return s.source.Errorf(key, "max_evalue cannot be %g; give a number such as 1e-5, or inf to keep every hit", *value)
}

// Species returns each species once, in the order of the networks.
func (s Spec) Species() []string {
	var species []string
	for _, n := range s.Networks {
		if !slices.Contains(species, n.SpeciesName()) {
			species = append(species, n.SpeciesName())
		}
	}
	return species
}

// blame places a reader's error at the key that named the file, or at the
// option that was wrong.
func (s Spec) blame(table string, i int, fileKey string, err error) error {
	if option, ok := errors.AsType[*format.OptionError](err); ok {
		fileKey = option.Key
	}
	return s.source.Errorf(key(table, i, fileKey), "%w", err)
}

func key(table string, i int, name string) string { return fmt.Sprintf("%s.%d.%s", table, i, name) }

func printable(name string) bool {
	return utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}
