package homology

import (
	"slices"
	"strings"

	"github.com/nabench/nabench/internal/textfile"
)

// The columns of a GAF file that name a gene.
const gafAccession, gafSymbol, gafSynonyms = 1, 2, 10

// readSynonyms returns the position of the node that each accession or symbol
// of a GAF file stands for. A node must be the symbol, or failing that a
// synonym, of one gene only, and that gene must be no other node's.
func readSynonyms(path string, nodes []string) (map[string]int, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	// A gene goes by its symbol; the first two hold genes by upper-cased name.
	withSymbol, withSynonym, accessions := map[string][]string{}, map[string][]string{}, map[string][]string{}
	add := func(index map[string][]string, key, value string) {
		if !slices.Contains(index[key], value) {
			index[key] = append(index[key], value)
		}
	}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		if line.Text == "" || line.Text[0] == '!' {
			continue
		}
		fields := strings.Split(line.Text, "\t")
		if len(fields) <= gafSynonyms {
			return nil, r.Errorf(line.Number, "there is no column %d, which holds the synonyms; give a GAF file", gafSynonyms+1)
		}
		gene := fields[gafSymbol]
		add(accessions, gene, fields[gafAccession])
		add(withSymbol, strings.ToUpper(gene), gene)
		for synonym := range strings.SplitSeq(fields[gafSynonyms], "|") {
			add(withSynonym, strings.ToUpper(synonym), gene)
		}
	}
	ownNodes, otherNodes := map[string][]int{}, map[string][]int{}
	for i, node := range nodes {
		name := strings.ToUpper(node)
		if genes := withSymbol[name]; len(genes) == 1 {
			ownNodes[genes[0]] = append(ownNodes[genes[0]], i)
		} else if synonymOf := withSynonym[name]; genes == nil && len(synonymOf) == 1 {
			otherNodes[synonymOf[0]] = append(otherNodes[synonymOf[0]], i)
		}
	}
	renamed := map[string]int{}
	for gene, ids := range accessions {
		claimants := ownNodes[gene]
		if claimants == nil {
			claimants = otherNodes[gene]
		}
		if len(claimants) == 1 {
			for _, name := range append(ids, gene) {
				renamed[name] = claimants[0]
			}
		}
	}
	return renamed, r.Err()
}
