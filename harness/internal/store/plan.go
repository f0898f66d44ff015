package store

import (
	"slices"

	"github.com/nabench/nabench/harness/aligner"
)

// A Plan is every run of the study as last asked for, finished or not.
type Plan struct {
	Format  int      `json:"format"`
	Sets    []SetRef `json:"sets"`
	Methods []Method `json:"methods"`
	Runs    []Run    `json:"runs"`

	Modes  []aligner.Mode `json:"modes"`
	Preset aligner.Preset `json:"preset"`
	// Alignments of the first core count are scored; the others are timed only.
	Cores   []int  `json:"cores"`
	Repeats int    `json:"repeats"`
	Seed    uint64 `json:"seed"`
	// Draws is the number of random alignments behind each p-value.
	Draws int `json:"draws"`
	// Notices say what was not planned, and why.
	Notices []string `json:"notices,omitempty"`
}

// Method returns the named method of one of the plan's runs.
func (p *Plan) Method(name string) Method {
	return p.Methods[slices.IndexFunc(p.Methods, func(m Method) bool { return m.Name == name })]
}

// Set returns the named set of one of the plan's runs.
func (p *Plan) Set(name string) SetRef {
	return p.Sets[slices.IndexFunc(p.Sets, func(s SetRef) bool { return s.Name == name })]
}

// A SetRef names the folder's own copy of a set.
type SetRef struct {
	Name string `json:"name"`
	// SHA256 covers all of the set, annotations and true mapping included.
	SHA256 string `json:"sha256"`
	// Notices say what reading the set left out, changed or found suspect.
	Notices []string `json:"notices,omitempty"`
}

// A Method is a method as it takes part in a study.
type Method struct {
	Name     string       `json:"name"`
	Title    string       `json:"title"`
	Citation string       `json:"citation,omitempty"`
	Kind     aligner.Kind `json:"kind"`
	OneToOne bool         `json:"one_to_one"`
	Engine   Engine       `json:"engine"`
	// Bundled is false for a user's own plugin, manifest or alignments.
	Bundled bool `json:"bundled"`
	// File is the executable or manifest of an outside method.
	File string `json:"file,omitempty"`
	// Plugin and Program say how to run it.
	Plugin  Plugin               `json:"plugin"`
	Program aligner.Installation `json:"installation"`
}

// A Plugin is how to start a plugin process.
type Plugin struct {
	Argv []string `json:"argv"`
}
