// Package command makes a method of any program that a manifest describes.
package command

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/internal/methodname"
	"github.com/nabench/nabench/internal/tomlfile"
	"github.com/nabench/nabench/plugins/internal/template"
)

// manifest is the keys of a NAME.toml.
type manifest struct {
	Name      string            `toml:"name"`
	Title     string            `toml:"title"`
	Citation  string            `toml:"citation"`
	Published string            `toml:"published"`
	Kind      aligner.Kind      `toml:"kind"`
	OneToOne  bool              `toml:"one_to_one"`
	Modes     []aligner.Mode    `toml:"modes"`
	Threading aligner.Threading `toml:"threading"`
	Seeding   aligner.Seeding   `toml:"seeding"`
	Params    []param           `toml:"param"`
	// CutShortFile is where the program may say that its search was cut short.
	CutShortFile string `toml:"cut_short_file"`
	template.Template
}

// Load returns the method that the manifest at path describes. A mistake is
// reported with its line.
func Load(path string) (*aligner.Method, error) {
	mf := manifest{Modes: []aligner.Mode{aligner.Topology}}
	file, err := tomlfile.Read(path, &mf)
	if err != nil {
		return nil, err
	}
	if err := mf.check(file, strings.TrimSuffix(filepath.Base(path), ".toml")); err != nil {
		return nil, err
	}
	m := &aligner.Method{
		Name: mf.Name, Title: mf.Title, Citation: mf.Citation, Kind: mf.Kind, OneToOne: mf.OneToOne, Modes: mf.Modes,
		Native: &aligner.Engine{
			Version: mf.version(), Threading: mf.Threading, Seeding: mf.Seeding, Prepare: mf.prepare,
			Program: &aligner.Program{
				Published: mf.Published,
				Locate:    func(nativeDir string) (aligner.Installation, error) { return mf.Locate(path, nativeDir) },
			},
		},
	}
	for i, p := range mf.Params {
		if err := p.declare(m); err != nil {
			return nil, file.Errorf(fmt.Sprint("param.", i), "%w", err)
		}
	}
	return m, mf.Complete(file, path, m)
}

// version is part of each run's key, so it is raised only for the manifests
// whose input has changed: those given E-values, which may be made from bare scores.
func (mf *manifest) version() string {
	if aligner.Scale(mf.SequenceScale) == aligner.EValues {
		return "2"
	}
	return "1"
}

func (mf *manifest) check(file *tomlfile.File, stem string) error {
	switch {
	case !methodname.Valid(mf.Name):
		return file.Errorf("name", "name is %q; use lower-case letters, digits, '-' and '_'", mf.Name)
	case mf.Name != stem:
		return file.Errorf("name", "name is %q, so the file must be called %s.toml", mf.Name, mf.Name)
	case len(mf.Modes) == 0 || len(slices.Compact(slices.Sorted(slices.Values(mf.Modes)))) < len(mf.Modes):
		return file.Errorf("modes", `modes must list "T", "T+S" or both, once each`)
	case mf.CutShortFile != "" && !filepath.IsLocal(mf.CutShortFile):
		return file.Errorf("cut_short_file", "cut_short_file %q is outside the work folder; use a relative name", mf.CutShortFile)
	}
	problems := []error{
		template.Choose(file, "kind", &mf.Kind, aligner.Pairwise, aligner.Multiple),
		template.Choose(file, "threading", &mf.Threading, aligner.OneThread, aligner.Parallel, aligner.Racy),
		template.Choose(file, "seeding", &mf.Seeding, aligner.Repeatable, aligner.ClockSeeded, aligner.Unseeded),
	}
	for i := range mf.Modes {
		problems = append(problems, template.Choose(file, "modes", &mf.Modes[i], aligner.Topology, aligner.TopologySequence))
	}
	for _, err := range problems {
		if err != nil {
			return err
		}
	}
	return nil
}
