package cli

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/format/alignfile"
	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// inputFlags are the flags with which align and score describe a set.
type inputFlags struct {
	networks, sequences, annotations []string
	truth, ontology                  string
	tables                           tableFlags
	// alignment is the file that score reads, if any.
	alignment        string
	alignmentOptions alignfile.Options
	excludeTerms     []string
}

func (in *inputFlags) addNetworkFlag(flags *pflag.FlagSet) {
	flags.StringArrayVar(&in.networks, "network", nil, "a network, as `NAME=FILE` (two or more)")
	in.tables.add(flags, "the alignment, if one is read")
}

func (in *inputFlags) load(name string, whole bool) (*dataset.Set, error) {
	if len(in.networks) < 2 {
		return nil, usageErrorf("give two or more networks, each as --network NAME=FILE")
	}
	spec := setfile.Spec{Name: name, Truth: in.truth, Ontology: in.ontology, ExcludeTerms: in.excludeTerms}
	var names []string
	for _, value := range in.networks {
		name, file, err := splitAssignment("network", "NAME=FILE", value)
		if err != nil {
			return nil, err
		}
		if slices.Contains(names, name) {
			return nil, usageErrorf("two networks are named %q; give each its own name", name)
		}
		names = append(names, name)
		spec.Networks = append(spec.Networks, setfile.NetworkSpec{Name: name, File: file})
	}
	for _, value := range in.annotations {
		name, file, err := splitAssignment("go", "NAME=FILE", value)
		if err != nil {
			return nil, err
		}
		i := slices.Index(names, name)
		if i < 0 || spec.Networks[i].GO != "" {
			return nil, usageErrorf("--go %q: give one file for each of the networks %s", value, strings.Join(names, ", "))
		}
		spec.Networks[i].GO = file
	}
	for _, value := range in.sequences {
		pair, file, err := splitAssignment("sequence", "A,B=FILE", value)
		if err != nil {
			return nil, err
		}
		query, subject, _ := strings.Cut(pair, ",")
		if !slices.Contains(names, query) || !slices.Contains(names, subject) {
			return nil, usageErrorf("--sequence %q: write A,B=FILE with A and B among the networks %s", value, strings.Join(names, ", "))
		}
		spec.Sequences = append(spec.Sequences, setfile.SequenceSpec{Query: query, Subject: subject, File: file})
	}
	if err := in.tables.apply(in.alignment, in.files(&spec)...); err != nil {
		return nil, err
	}
	return setfile.Load(spec, whole)
}

func (in *inputFlags) files(spec *setfile.Spec) []tableFile {
	files := []tableFile{
		{in.alignment, &in.alignmentOptions.Columns, &in.alignmentOptions.SkipMalformed},
		{spec.Truth, &spec.TruthColumns, &spec.TruthSkipMalformed},
	}
	for i := range spec.Networks {
		n := &spec.Networks[i]
		files = append(files, tableFile{n.File, &n.Columns, &n.SkipMalformed}, tableFile{n.GO, &n.GOColumns, &n.GOSkipMalformed})
	}
	for i := range spec.Sequences {
		s := &spec.Sequences[i]
		files = append(files, tableFile{s.File, &s.Columns, &s.SkipMalformed})
	}
	return files
}
