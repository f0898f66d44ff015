package graphfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/harness/network"
)

// An interaction is one row of evidence in a BioGRID or MITAB file.
type interaction struct {
	names, organisms             [2]string
	publication                  string
	physical, twoHybrid, refuted bool
}

// An interactionFilter turns rows of evidence into edges.
type interactionFilter struct {
	options  Options
	organism string
	// nodes is apart from the builder's, which gets only those that keep an edge.
	nodes, publications tabular.Names
	evidence            []evidence
	organisms           map[string]int
}

type evidence struct {
	edge        network.Edge
	publication int32
}

// readInteractions applies the filters to the rows of t, each of which must
// have at least columns cells.
func (b *builder) readInteractions(t *tabular.Table, columns int, parse func(tabular.Row) interaction) error {
	options := b.options
	if err := tabular.CheckChoice("interactions", options.Interactions, "physical", "two-hybrid", "all"); err != nil {
		return err
	}
	if options.MinPublications < 0 {
		return &tabular.OptionError{Key: "min_publications", Problem: "cannot be negative; give 1 or more"}
	}
	f := interactionFilter{options: options, organism: strconv.Itoa(options.Organism), organisms: map[string]int{}}
	err := t.Each(func(r tabular.Row) error {
		if len(r.Cells) < columns {
			return fmt.Errorf("the row has %d columns but needs %d; copy or download the file again", len(r.Cells), columns)
		}
		found := parse(r)
		if cause := f.refusal(found); cause != "" {
			b.leftOut.Add(cause)
			return nil
		}
		return f.add(found)
	})
	if err != nil {
		return err
	}
	if _, present := f.organisms[f.organism]; options.Organism != 0 && !present {
		b.Notef("no row is of organism %d; the file has %s", options.Organism, f.commonestOrganisms())
	} else if options.Organism == 0 && len(f.organisms) > 1 {
		b.Warnf("the network mixes %s (%s), whose genes merge where their names are equal; choose one with organism in set.toml",
			wording.Count(len(f.organisms), "organism"), f.commonestOrganisms())
	}
	return f.addSupportedEdges(b)
}

// refusal returns why a row is left out, or "".
func (f *interactionFilter) refusal(i interaction) string {
	for _, organism := range i.organisms {
		f.organisms[organism]++
	}
	switch {
	case f.options.Organism != 0 && i.organisms != [2]string{f.organism, f.organism}:
		return "of other organisms"
	case i.refuted:
		return "marked negative"
	case f.options.Interactions != "all" && !i.physical:
		return `of genetic interactions (interactions = "all" keeps them)`
	case f.options.Interactions == "two-hybrid" && !i.twoHybrid:
		return "from methods other than two-hybrid"
	case slices.ContainsFunc(i.names[:], func(name string) bool { return name == "" || name == "-" }):
		return "in which a partner has no such name (see ids)"
	}
	return ""
}

func (f *interactionFilter) add(i interaction) error {
	u, v, err := f.nodes.AddPair(i.names[0], i.names[1])
	if err != nil {
		return err
	}
	// Rows that name no publication count as one together.
	publication, err := f.publications.Add(cmp.Or(strings.Trim(strings.ToValidUTF8(i.publication, "?"), "-"), "none"))
	if err == nil {
		f.evidence = append(f.evidence, evidence{network.Edge{U: min(u, v), V: max(u, v)}, publication})
	}
	return err
}

func (f *interactionFilter) addSupportedEdges(b *builder) error {
	slices.SortFunc(f.evidence, func(x, y evidence) int {
		return cmp.Or(cmp.Compare(x.edge.U, y.edge.U), cmp.Compare(x.edge.V, y.edge.V), cmp.Compare(x.publication, y.publication))
	})
	support := map[network.Edge]int{}
	for i, e := range f.evidence {
		if i == 0 || e != f.evidence[i-1] {
			support[e.edge]++
		}
	}
	tooFew := fmt.Sprintf("of pairs with fewer than %d publications", f.options.MinPublications)
	for _, e := range f.evidence {
		if support[e.edge] < f.options.MinPublications {
			b.leftOut.Add(tooFew)
		} else if err := b.addEdge(f.nodes.List[e.edge.U], f.nodes.List[e.edge.V]); err != nil {
			return err
		}
	}
	return nil
}

func (f *interactionFilter) commonestOrganisms() string {
	return wording.Examples(slices.SortedFunc(maps.Keys(f.organisms), func(a, b string) int {
		return cmp.Or(cmp.Compare(f.organisms[b], f.organisms[a]), cmp.Compare(a, b))
	}))
}
