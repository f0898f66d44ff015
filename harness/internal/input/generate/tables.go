package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/network"
)

const (
	// annotationRecall of the true annotations are known.
	annotationRecall = 0.8
	// A search finds hitRecall of the related pairs of genes, and one
	// unrelated pair for every genesPerSpuriousHit genes.
	hitRecall           = 0.88
	genesPerSpuriousHit = 5
	// A paralog's score is on average paralogFactor times an ortholog's, and
	// each score has log-normal noise, so a paralog is sometimes the best hit.
	paralogFactor, scoreNoise = 0.7, 0.25
	bitsPerResidue            = 2
	// E = 2^(searchSpaceBits - bits), so leastBits pass the default cut-off.
	searchSpaceBits, leastBits = 32, 43
)

// sortedTable sorts the rows, or their order would give the mapping away.
func sortedTable(header string, rows []string) []byte {
	slices.Sort(rows)
	return []byte(header + strings.Join(rows, ""))
}

func edgeTable(names []string, edges []network.Edge) []byte {
	rows := make([]string, len(edges))
	for i, e := range edges {
		rows[i] = tabular.Quote(min(names[e.U], names[e.V])) + "\t" + tabular.Quote(max(names[e.U], names[e.V])) + "\n"
	}
	return sortedTable("source\ttarget\n", rows)
}

func (o *organism) annotationTable(random *rand.Rand) []byte {
	var rows []string
	for u, g := range o.genes {
		for _, term := range g.terms {
			if rows == nil || random.Float64() < annotationRecall {
				rows = append(rows, fmt.Sprintf("%s\tSIM:%07d\n", o.names[u], term+1))
			}
		}
	}
	return sortedTable("protein\tterm\n", rows)
}

// hitTable simulates a search of a's sequences against b's.
func hitTable(random *rand.Rand, a, b *organism) []byte {
	var rows []string
	add := func(u, v int32, bits float64) {
		bits = max(bits, leastBits)
		rows = append(rows, fmt.Sprintf("%s\t%s\t%.2g\t%.1f\n", a.names[u], b.names[v], math.Exp2(searchSpaceBits-bits), bits))
	}
	for i, g := range a.genes {
		u, selfScore := int32(i), bitsPerResidue*g.length
		if a != b && g.family >= a.ancestralFamilies {
			continue // the family arose in this lineage
		}
		for _, v := range b.families[g.family] {
			bits := selfScore * g.conservation * math.Exp(scoreNoise*random.NormFloat64())
			if u != v || i >= a.ancestralGenes {
				bits *= paralogFactor
			}
			if a == b && u == v {
				add(u, v, selfScore)
			} else if random.Float64() < hitRecall {
				add(u, v, min(bits, selfScore))
			}
		}
	}
	for range len(a.genes) / genesPerSpuriousHit {
		add(random.Int32N(int32(len(a.genes))), random.Int32N(int32(len(b.genes))), leastBits+10*random.ExpFloat64())
	}
	return sortedTable("query\tsubject\tevalue\tbitscore\n", rows)
}
