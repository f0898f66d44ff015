package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/network"
)

const (
	// A duplicate keeps each interaction of its original with this chance.
	edgeRetention = 0.35
	// It binds its original with this chance, and always if it kept nothing.
	selfBinding = 0.5
	// It gains a random partner with this chance.
	newPartner = 0.3
	// Its sequence stays recognisably related with this chance.
	paralogChance  = 0.6
	maxFamilyGenes = 6
)

type gene struct {
	partners []int32
	terms    []int
	// family numbers the genes with related sequences.
	family int
	// length is in residues, and conservation is the share of a self-hit's
	// score that a hit to an ortholog reaches.
	length, conservation float64
}

// An organism is a connected network of genes. A descendant's first genes are
// its ancestor's, in the same order.
type organism struct {
	name     string
	names    []string
	genes    []gene
	families [][]int32
	// ancestralFamilies and ancestralGenes count what was inherited.
	ancestralFamilies, ancestralGenes int
}

func newAncestor(random *rand.Rand, size int) *organism {
	const founders = 4
	o := &organism{}
	for u := range int32(founders) {
		o.addGene(random, -1)
		for v := range u {
			o.link(u, v)
		}
	}
	o.grow(random, size)
	return o
}

// descendant returns a copy that has evolved to the given size. Its names say
// nothing of its genes' descent.
func (o *organism) descendant(random *rand.Rand, name string, size int) *organism {
	d := &organism{name: name, genes: slices.Clone(o.genes), ancestralFamilies: len(o.families), ancestralGenes: len(o.genes)}
	for i := range d.genes {
		d.genes[i].partners = slices.Clone(d.genes[i].partners)
	}
	for _, members := range o.families {
		d.families = append(d.families, slices.Clone(members))
	}
	d.grow(random, size)
	d.rewire(random)
	for _, number := range random.Perm(len(d.genes)) {
		d.names = append(d.names, fmt.Sprintf("%s%0*d", strings.ToLower(name), len(strconv.Itoa(len(d.genes))), number+1))
	}
	return d
}

func (o *organism) grow(random *rand.Rand, size int) {
	for len(o.genes) < size {
		original := random.Int32N(int32(len(o.genes)))
		duplicate := o.addGene(random, original)
		for _, partner := range o.genes[original].partners {
			if random.Float64() < edgeRetention {
				o.link(duplicate, partner)
			}
		}
		if len(o.genes[duplicate].partners) == 0 || random.Float64() < selfBinding {
			o.link(duplicate, original)
		}
		if random.Float64() < newPartner {
			o.link(duplicate, random.Int32N(duplicate))
		}
	}
}

// addGene adds a duplicate of original, or a founder if that is negative.
func (o *organism) addGene(random *rand.Rand, original int32) int32 {
	g := gene{family: len(o.families), length: 150 + 650*random.Float64(), conservation: 0.1 + 0.6*random.Float64()}
	if original >= 0 {
		parent := o.genes[original]
		if random.Float64() < paralogChance && len(o.families[parent.family]) < maxFamilyGenes {
			g.family, g.length, g.conservation, g.terms = parent.family, parent.length, parent.conservation, parent.terms
		}
	}
	if g.family == len(o.families) {
		o.families = append(o.families, nil)
	}
	number := int32(len(o.genes))
	o.genes = append(o.genes, g)
	o.families[g.family] = append(o.families[g.family], number)
	return number
}

func (o *organism) link(u, v int32) {
	if u != v && !slices.Contains(o.genes[u].partners, v) {
		o.genes[u].partners = append(o.genes[u].partners, v)
		o.genes[v].partners = append(o.genes[v].partners, u)
	}
}

// rewire moves edges to random places. Each gene keeps an edge to an older
// one, so the network stays connected.
func (o *organism) rewire(random *rand.Rand) {
	size := int32(len(o.genes))
	for _, e := range o.edges() {
		older, younger := &o.genes[e.U], &o.genes[e.V]
		anchored := slices.ContainsFunc(younger.partners, func(w int32) bool { return w < e.V && w != e.U })
		if anchored && random.Float64() < 2*rewiredShare { // about half can move
			older.partners = slices.DeleteFunc(older.partners, func(w int32) bool { return w == e.V })
			younger.partners = slices.DeleteFunc(younger.partners, func(w int32) bool { return w == e.U })
			o.link(random.Int32N(size), random.Int32N(size))
		}
	}
}

func (o *organism) edges() []network.Edge {
	var edges []network.Edge
	for u, g := range o.genes {
		for _, v := range g.partners {
			if int32(u) < v {
				edges = append(edges, network.Edge{U: int32(u), V: v})
			}
		}
	}
	return edges
}

// assignFunctions gives each term to the genes along a short random walk, as
// the members of a complex share a function.
func (o *organism) assignFunctions(random *rand.Rand) {
	const genesPerTerm, leastSteps, extraSteps = 3, 5, 6
	for term := range len(o.genes) / genesPerTerm {
		g := &o.genes[random.IntN(len(o.genes))]
		for range leastSteps + random.IntN(extraSteps) {
			if !slices.Contains(g.terms, term) {
				g.terms = append(g.terms, term)
			}
			g = &o.genes[g.partners[random.IntN(len(g.partners))]]
		}
	}
}
