package homology

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/format/fasta"
	"github.com/nabench/nabench/harness/internal/input/setfile"
	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/internal/textfile"
)

// A Proteome is one sequence for each node of a species that has one.
type Proteome struct {
	species  string
	names    []string
	residues [][]byte
}

// How well a sequence's title fits a node's name; higher is better.
const (
	bySynonym = 1 + iota
	byGeneInAnyCase
	byGene
	byID
)

type candidate struct {
	fit      int
	reviewed bool // in Swiss-Prot
	residues []byte
	// gene is the name that fitted. If two fit in any case, the node is
	// ambiguous: case tells some fly genes apart.
	gene      string
	ambiguous bool
}

func (c *candidate) consider(other candidate) {
	ambiguous := other.fit == byGeneInAnyCase && c.fit == byGeneInAnyCase && (c.ambiguous || c.gene != other.gene)
	switch {
	case other.fit > c.fit,
		other.fit == c.fit && other.reviewed && !c.reviewed,
		other.fit == c.fit && other.reviewed == c.reviewed && len(other.residues) > len(c.residues):
		*c = other
	}
	c.ambiguous = c.fit == byGeneInAnyCase && (c.ambiguous || ambiguous)
}

// ReadProteome picks the sequences of a species' nodes from a FASTA file, and
// says how many it found. synonymFile is a GAF file, or "".
func ReadProteome(set *dataset.Set, species, path, synonymFile string) (p *Proteome, notice string, err error) {
	var nodes []string
	for _, n := range set.Networks {
		if n.Species == species {
			nodes = append(nodes, n.Names...)
		}
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	var renamed map[string]int
	if synonymFile != "" {
		if renamed, err = readSynonyms(synonymFile, nodes); err != nil {
			return nil, "", err
		}
	}
	return readProteome(path, species, nodes, renamed)
}

// readProteome takes renamed from readSynonyms.
func readProteome(path, species string, nodes []string, renamed map[string]int) (p *Proteome, notice string, err error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, "", err
	}
	defer r.Close()
	exact, folded := map[string][]int{}, map[string][]int{}
	for i, name := range nodes {
		for _, key := range slices.Compact([]string{name, setfile.WithoutTaxon(name)}) {
			exact[key] = append(exact[key], i)
			folded[strings.ToUpper(key)] = append(folded[strings.ToUpper(key)], i)
		}
	}
	best := make([]candidate, len(nodes))
	var examples []string
	err = fasta.Parse(r, func(s fasta.Sequence) {
		taken := false
		offer := func(matches []int, fit int, gene string) {
			for _, i := range matches {
				taken = true
				best[i].consider(candidate{fit: fit, reviewed: strings.HasPrefix(s.ID, "sp|"), residues: s.Residues, gene: gene})
			}
		}
		for _, spelling := range setfile.SpellingsOf(s.ID) {
			offer(exact[spelling], byID, "")
		}
		for _, gene := range s.Genes {
			for _, spelling := range setfile.SpellingsOf(gene) {
				offer(exact[spelling], byGene, gene)
			}
			offer(folded[strings.ToUpper(gene)], byGeneInAnyCase, gene)
		}
		for _, name := range append(setfile.SpellingsOf(s.ID), s.Genes...) {
			if i, found := renamed[name]; found && !taken {
				offer([]int{i}, bySynonym, "")
			}
		}
		if len(examples) < 4 {
			examples = append(append(examples, s.ID), s.Genes...)
		}
	})
	if err != nil {
		return nil, "", err
	}
	p = &Proteome{species: species}
	var lacking, loose []string
	for i, c := range best {
		if c.fit == bySynonym {
			loose = append(loose, nodes[i])
		}
		if c.fit == 0 || c.ambiguous {
			lacking = append(lacking, nodes[i])
		} else {
			p.names, p.residues = append(p.names, nodes[i]), append(p.residues, c.residues)
		}
	}
	if len(p.names) == 0 {
		return nil, "", fmt.Errorf("%s: no sequence is named after a node of %s: the networks have %s and the file has %s; use the same kind of name in both",
			path, species, wording.Examples(nodes), wording.Examples(examples))
	}
	notice = fmt.Sprintf("%s: found sequences for %d of the %d nodes of %s", path, len(p.names), len(nodes), species)
	if loose != nil {
		notice += fmt.Sprintf(", %d of them by a synonym (%s)", len(loose), wording.Examples(loose))
	}
	if lacking != nil {
		notice += fmt.Sprintf(" (none for %s; the file has names such as %s)", wording.Examples(lacking), wording.Examples(examples))
	}
	return p, notice, nil
}

const idPrefix = "seq"

// fasta numbers the sequences, since the programs reinterpret some names.
func (p *Proteome) fasta() []byte {
	var text bytes.Buffer
	for i, residues := range p.residues {
		fmt.Fprintf(&text, ">%s%d\n%s\n", idPrefix, i, residues)
	}
	return text.Bytes()
}
