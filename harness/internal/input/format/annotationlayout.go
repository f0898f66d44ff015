package format

import (
	"regexp"
	"slices"
	"strings"
)

// An annotationLayout gives the column of each fact, or -1.
type annotationLayout struct {
	format                                                    string
	id, term, symbol, synonyms, evidence, qualifier, organism int
	// goIDs says that terms are GO ids and not free labels.
	goIDs bool
	// termsFillRow says that a row may go on with further GO ids.
	termsFillRow bool
	// maxCells, if not 0, refuses longer rows, in which a label may be split.
	maxCells int
}

var (
	gafLayout     = annotationLayout{format: "gaf", id: 1, symbol: 2, qualifier: 3, term: 4, evidence: 6, synonyms: 10, organism: 12, goIDs: true}
	gene2goLayout = annotationLayout{format: "gene2go", organism: 0, id: 1, term: 2, evidence: 3, qualifier: 4, symbol: -1, synonyms: -1, goIDs: true}

	termHeadings = strings.Fields("goid goids gotermaccession geneontologyids go goterm goterms termid term terms annotation annotations function label")
	// proteinHeading matches the columnKey of "gene" or "Protein ID".
	proteinHeading = regexp.MustCompile(`^(protein|gene|node|name|id|symbol|orf|entry|uniprot|entrez|accession|locus|stable|product|db|object)+$`)
)

func isGAFRow(r row) bool {
	return goTerm.MatchString(r.cell(4)) && len(r.cells) >= 13 && isEvidenceCode(r.cell(6))
}

func isGene2goRow(r row) bool {
	return isNumber(r.cell(0)) && isNumber(r.cell(1)) && goTerm.MatchString(r.cell(2)) && isEvidenceCode(r.cell(3))
}

func isOntologyRow(r row) bool { return strings.HasPrefix(r.cell(0), "format-version:") }

func isAnnotationHeader(cells []string) bool {
	return !hasGOTerm(row{cells: cells}) && findColumn(cells, termHeadings...) >= 0 && proteinColumn(cells) >= 0
}

func hasGOTerm(r row) bool { return slices.ContainsFunc(r.cells, goTermList.MatchString) }

// findAnnotationLayout skips the title and header.
func findAnnotationLayout(t *table) (annotationLayout, error) {
	head := t.sample[:min(len(t.sample), maxTitleRows)]
	switch {
	case slices.ContainsFunc(head, isOntologyRow):
		return annotationLayout{}, t.Errorf(0, "this is an ontology (OBO), which annotates no proteins; give a GAF file, gene2go or a table of proteins and terms")
	case slices.ContainsFunc(head, isGAFRow):
		t.skipTitleAbove(hasGOTerm)
		return gafLayout, nil
	case slices.ContainsFunc(head, isGene2goRow):
		t.findHeader(func(cells []string) bool { return findColumn(cells, "taxid") == 0 })
		t.skipTitleAbove(hasGOTerm)
		return gene2goLayout, nil
	}
	header := t.findHeader(func(cells []string) bool {
		return isAnnotationHeader(cells) && (t.delimiter != ' ' || len(cells) <= t.width)
	})
	l := annotationLayout{format: "table", id: 0, term: 1, symbol: -1, synonyms: -1, organism: -1}
	l.evidence = findColumn(header, "evidence", "evidencecode", "goevidencecode", "gotermevidencecode")
	l.qualifier = findColumn(header, "qualifier")
	if header != nil {
		l.id, l.term = proteinColumn(header), findColumn(header, termHeadings...)
	}
	if column := majorityColumn(t.sample, goTermList.MatchString); column >= 0 {
		l.term, l.goIDs, l.termsFillRow = column, true, header == nil && column > 0
		if l.id == column {
			l.id = 1
		}
		if header == nil {
			t.skipTitleAbove(hasGOTerm)
		}
	} else if header == nil {
		t.skipTitleAbove(func(r row) bool { return !isTitle(t, r) })
	}
	if l.evidence < 0 {
		if column := majorityColumn(t.sample, isEvidenceCode); column != l.id && column != l.term {
			l.evidence = column
		}
	}
	l.termsFillRow = l.termsFillRow && l.evidence < 0
	if !l.goIDs && l.evidence < 0 && (header == nil || t.delimiter != '\t') {
		l.maxCells = max(len(header), 2)
	}
	return l, nil
}

func proteinColumn(header []string) int {
	return slices.IndexFunc(header, func(heading string) bool { return proteinHeading.MatchString(columnKey(heading)) })
}

// majorityColumn returns the first column in which at least half of the rows
// that have a value there satisfy holds, or -1.
func majorityColumn(rows []row, holds func(string) bool) int {
	const maxColumns = 30
	for column := range maxColumns {
		filled, holding := 0, 0
		for _, r := range rows {
			if cell := r.cell(column); cell != "" && cell != "-" && !missingName.MatchString(cell) {
				filled++
				if holds(cell) {
					holding++
				}
			}
		}
		if holding > 0 && 2*holding >= filled {
			return column
		}
	}
	return -1
}
