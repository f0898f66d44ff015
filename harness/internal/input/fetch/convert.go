package fetch

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/internal/textfile"
)

// plainAnnotations turns a table with a row for each term into one with a row
// for each protein and term. The networks name proteins by upper-cased symbol,
// so a name that then stands for two genes, as the fly's Dl and dl do, is left out.
func plainAnnotations(path string) ([]byte, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	first, _ := r.Next()
	header := strings.Split(first.Text, "\t")
	termAt, idsAt, symbolsAt := slices.Index(header, "go_id"), slices.Index(header, "gene_ids"), slices.Index(header, "gene_symbols")
	if min(termAt, idsAt, symbolsAt) < 0 {
		return nil, r.Errorf(first.Number, "the headings go_id, gene_ids and gene_symbols are not all there; pin a table that has them")
	}
	terms, geneOf, ambiguous := map[string][]string{}, map[string]string{}, map[string]bool{}
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		row := strings.Split(line.Text, "\t")
		if len(row) != len(header) || strings.Count(row[idsAt], "|") != strings.Count(row[symbolsAt], "|") {
			return nil, r.Errorf(line.Number, "the row does not have a symbol for each gene id; pin a table that is whole")
		}
		ids := strings.Split(row[idsAt], "|")
		for i, name := range strings.Split(strings.ToUpper(row[symbolsAt]), "|") {
			if other, seen := geneOf[name]; seen && other != ids[i] {
				ambiguous[name] = true
			}
			geneOf[name], terms[name] = ids[i], append(terms[name], row[termAt])
		}
	}
	out := bytes.NewBufferString("protein\tgo\n")
	for _, name := range slices.Sorted(maps.Keys(terms)) {
		if ambiguous[name] {
			continue
		}
		for _, term := range terms[name] {
			fmt.Fprintf(out, "%s\t%s\n", tabular.Quote(name), tabular.Quote(term))
		}
	}
	return out.Bytes(), r.Err()
}

// plainHits gives rows of query, subject and E-value their headings, so that
// nothing is left to guess.
func plainHits(path string) ([]byte, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	out := bytes.NewBufferString("query\tsubject\tevalue\n")
	for line, ok := r.Next(); ok; line, ok = r.Next() {
		row := strings.Fields(line.Text)
		if len(row) != 3 {
			return nil, r.Errorf(line.Number, "the row is not a query, a subject and an E-value; pin a file of such rows")
		}
		fmt.Fprintf(out, "%s\t%s\t%s\n", tabular.Quote(row[0]), tabular.Quote(row[1]), row[2])
	}
	return out.Bytes(), r.Err()
}
