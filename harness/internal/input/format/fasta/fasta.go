// Package fasta reads protein sequences.
package fasta

import (
	"regexp"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/internal/textfile"
)

// maxResidues is far above titin's 35,000.
const maxResidues = 1_000_000

// A Sequence is one protein of a FASTA file.
type Sequence struct {
	ID string
	// Genes holds the gene names and ids that the description gives.
	Genes    []string
	Residues []byte
}

// geneField matches the descriptions of UniProt, Ensembl, WormBase, NCBI and SGD.
var geneField = regexp.MustCompile(`[ \[](?:GN=|gene_symbol:|gene:|gene=|locus=|locus_tag=|GeneID=)([^\s\]]+)|^ (\S+) SGDID:`)

// Parse passes each protein to each, in upper case and without gaps.
func Parse(r *textfile.Reader, each func(Sequence)) error {
	var current Sequence
	residues, bases := 0, 0
	finish := func() {
		if len(current.Residues) > 0 {
			each(current)
		}
	}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		text := tabular.Trim(line.Text)
		if title, isTitle := strings.CutPrefix(text, ">"); isTitle {
			finish()
			if current = titledSequence(title); current.ID == "" {
				return r.Errorf(line.Number, "the sequence has no id; write one after the >")
			}
			continue
		}
		if text == "" || text[0] == ';' || text[0] == '#' {
			continue
		}
		if current.ID == "" {
			return r.Errorf(line.Number, "expected a line that starts with >; give a FASTA file of proteins")
		}
		for _, c := range []byte(strings.ToUpper(text)) {
			switch {
			case 'A' <= c && c <= 'Z':
				current.Residues = append(current.Residues, c)
				if residues++; strings.IndexByte("ACGTUN", c) >= 0 {
					bases++
				}
			case strings.IndexByte("*-. \t", c) < 0:
				return r.Errorf(line.Number, "%q is no amino acid; remove it from the sequence of %.60s", c, current.ID)
			}
		}
		if len(current.Residues) > maxResidues {
			return r.Errorf(line.Number, "%.60s is longer than the limit of %d residues; give proteins, not a genome", current.ID, maxResidues)
		}
	}
	finish()
	switch {
	case residues == 0:
		return r.Errorf(0, "the file has no sequences; give a FASTA file of proteins")
	case 10*bases > 9*residues:
		return r.Errorf(0, "the sequences are DNA or RNA; give their proteins")
	}
	return r.Err()
}

func titledSequence(title string) Sequence {
	id, description, _ := strings.Cut(strings.ReplaceAll(tabular.Trim(title), "\t", " "), " ")
	s := Sequence{ID: id}
	for _, match := range geneField.FindAllStringSubmatch(" "+description, -1) {
		s.Genes = append(s.Genes, match[1]+match[2])
	}
	return s
}
