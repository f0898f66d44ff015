// Package generate writes simulated sets with a known true mapping. Equal
// options give equal files.
package generate

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// FamilyOptions describe a duplication–divergence family.
type FamilyOptions struct {
	// Name defaults to "family".
	Name     string
	Networks int
	// Nodes is the mean size of the networks.
	Nodes int
	Seed  uint64
}

const (
	maxNetworks        = 26 // they are named A to Z
	minNodes, maxNodes = 10, 1_000_000

	// The ancestor's size, and the spread of its descendants' sizes, as shares
	// of FamilyOptions.Nodes.
	ancestorShare, sizeSpread = 0.9, 0.1
	// rewiredShare of the edges change in each lineage.
	rewiredShare = 0.05
)

// Check reports options that no family can meet.
func (o FamilyOptions) Check() error {
	switch {
	case o.Networks < 2 || o.Networks > maxNetworks:
		return fmt.Errorf("a family cannot have %d networks; ask for 2 to %d", o.Networks, maxNetworks)
	case o.Nodes < minNodes || o.Nodes > maxNodes:
		return fmt.Errorf("a family's networks cannot have %d nodes; ask for %d to %d", o.Nodes, minNodes, maxNodes)
	}
	return nil
}

// Family writes a set of connected networks that descend from one ancestor,
// with annotations, sequence hits and the true mapping. It replaces files of
// the same names in dir.
func Family(dir string, options FamilyOptions) error {
	if err := options.Check(); err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(options.Seed, 0))
	ancestor := newAncestor(random, int(ancestorShare*float64(options.Nodes)))
	ancestor.assignFunctions(random)
	family := make([]*organism, options.Networks)
	for i := range family {
		offset := sizeSpread * (float64(i)/float64(len(family)-1) - 0.5)
		family[i] = ancestor.descendant(random, string(rune('A'+i)), int((1+offset)*float64(options.Nodes)+0.5))
	}

	spec := setfile.Spec{Name: cmp.Or(options.Name, "family"), Truth: "truth.tsv", Simulated: true}
	folder := folder{dir: dir}
	folder.write(spec.Truth, truthTable(family, len(ancestor.genes)))
	for i, a := range family {
		n := setfile.NetworkSpec{Name: a.name, File: "networks/" + a.name + ".tsv", GO: "go/" + a.name + ".tsv"}
		spec.Networks = append(spec.Networks, n)
		folder.write(n.File, edgeTable(a.names, a.edges()))
		folder.write(n.GO, a.annotationTable(random))
		for _, b := range family[i:] {
			s := setfile.SequenceSpec{Query: a.name, Subject: b.name, File: "sequence/" + a.name + "-" + b.name + ".tsv"}
			spec.Sequences = append(spec.Sequences, s)
			folder.write(s.File, hitTable(random, a, b))
		}
	}
	if folder.err != nil {
		return folder.err
	}
	return spec.Write(dir, fmt.Sprintf("Simulated data: nabench data generate family --networks %d --nodes %d --seed %d", options.Networks, options.Nodes, options.Seed))
}

// truthTable groups the copies of each ancestral gene.
func truthTable(family []*organism, ancestralGenes int) []byte {
	var table bytes.Buffer
	for gene := range ancestralGenes {
		for i, o := range family {
			if i > 0 {
				table.WriteByte('\t')
			}
			table.WriteString(o.name + ":" + o.names[gene])
		}
		table.WriteByte('\n')
	}
	return table.Bytes()
}

// A folder keeps the first error of its writes.
type folder struct {
	dir string
	err error
}

func (f *folder) write(name string, content []byte) {
	if f.err == nil {
		f.err = setfile.WriteFile(f.dir, name, content)
	}
}
