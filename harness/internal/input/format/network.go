package format

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/internal/textfile"
)

// A Network is the content of a network file. Nodes are numbered in bytewise
// name order, and edges are sorted with U < V.
type Network struct {
	Format string
	Names  []string
	Graph  *network.Graph
	// Loops and Repeats count the edges that Graph leaves out.
	Loops, Repeats int
	Notices        []string
}

// NetworkOptions are the keys of a [[network]] that say how to read its file.
// The zero value recognises the format and keeps every physical interaction.
type NetworkOptions struct {
	Format    string `toml:"format,omitempty"`
	Delimiter string `toml:"delimiter,omitempty"`
	// Header says whether the first row of an edge list is a header.
	Header *bool `toml:"header,omitempty"`
	// Columns gives the two columns of an edge list's names, counted from 1.
	Columns []int `toml:"columns,omitempty"`
	// Organism is the NCBI taxonomy id that both partners must have.
	Organism int `toml:"organism,omitempty"`
	// Interactions is "physical", "two-hybrid" or "all".
	Interactions    string `toml:"interactions,omitempty"`
	MinPublications int    `toml:"min_publications,omitempty"`
	// MinScore is on STRING's scale of 0 to 1000.
	MinScore float64 `toml:"min_score,omitempty"`
	// IDs says what names the nodes of a BioGRID or MITAB file.
	IDs string `toml:"ids,omitempty"`
}

// An OptionError is a fault in an option and not in a file's content.
type OptionError struct {
	Key     string // as in set.toml
	Problem string
}

func (e *OptionError) Error() string { return e.Key + " " + e.Problem }

// checkChoice accepts the empty string, which asks for the default.
func checkChoice(key, value string, choices ...string) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	return &OptionError{key, fmt.Sprintf("cannot be %q; use one of %s", value, strings.Join(choices, ", "))}
}

// formatKeys lists the options that each format obeys. Any other is refused,
// because a filter that did nothing would go unnoticed.
var formatKeys = map[string][]string{
	"edges":   {"delimiter", "header", "columns"},
	"sif":     {"delimiter"},
	"leda":    nil,
	"gml":     nil,
	"graphml": nil,
	"biogrid": {"delimiter", "organism", "interactions", "min_publications", "ids"},
	"mitab":   {"delimiter", "organism", "interactions", "min_publications", "ids"},
	"string":  {"delimiter", "min_score"},
}

func (o NetworkOptions) check(format string) error {
	for _, option := range []struct {
		key string
		set bool
	}{
		{"delimiter", o.Delimiter != ""}, {"header", o.Header != nil}, {"columns", o.Columns != nil},
		{"organism", o.Organism != 0}, {"interactions", o.Interactions != ""}, {"ids", o.IDs != ""},
		{"min_publications", o.MinPublications != 0}, {"min_score", o.MinScore != 0},
	} {
		if option.set && !slices.Contains(formatKeys[format], option.key) {
			return &OptionError{option.key, fmt.Sprintf("does not apply to a file in the %s format; remove the key, or set format if that is wrong", format)}
		}
	}
	return nil
}

// ReadNetwork reads a network file in any known format. The graph may have no
// edges.
func ReadNetwork(path string, options NetworkOptions) (*Network, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return ParseNetwork(r, options)
}

// ParseNetwork is ReadNetwork for a file that is already open.
func ParseNetwork(r *textfile.Reader, options NetworkOptions) (*Network, error) {
	if err := checkChoice("format", options.Format, slices.Sorted(maps.Keys(formatKeys))...); err != nil {
		return nil, err
	}
	if err := checkChoice("delimiter", options.Delimiter, slices.Sorted(maps.Keys(delimiterNames))...); err != nil {
		return nil, err
	}
	b := &graphBuilder{file: r}
	format, err := b.read(options)
	if err != nil {
		return nil, err
	}
	return b.finish(format), r.Err()
}

func (b *graphBuilder) read(options NetworkOptions) (format string, err error) {
	var t *table
	if format = cmp.Or(options.Format, markupFormat(b.file)); !slices.Contains([]string{"leda", "gml", "graphml"}, format) {
		t = newTable(b.file, delimiterNames[options.Delimiter])
		if format == "" {
			if format, err = tableFormat(t, options); err != nil {
				return "", err
			}
		}
		defer func() { b.notices = append(t.notices, b.notices...) }()
	}
	if err := options.check(format); err != nil {
		return "", err
	}
	switch format {
	case "leda":
		return format, b.readLEDA()
	case "gml":
		return format, b.readGML()
	case "graphml":
		return format, b.readGraphML()
	case "sif":
		return format, b.readSIF(t, options.Format != "")
	case "biogrid":
		return format, b.readBioGRID(t, options)
	case "mitab":
		return format, b.readMITAB(t, options)
	case "string":
		return format, b.readSTRING(t, options.MinScore)
	}
	return format, b.readEdgeList(t, options)
}
