package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/text/wording"
)

// maxSynonyms keeps the search for repeats short.
const maxSynonyms = 1000

type annotationReader struct {
	layout     annotationLayout
	codes      []string
	organism   string
	ids, terms nameList
	proteins   []Protein
	leftOut    wording.Tally
}

func (a *annotationReader) add(r row) error {
	l := a.layout
	if needed := max(l.id, l.evidence, l.organism) + 1; len(r.cells) < needed && (l.format != "table" || len(r.cells) > 1) {
		return fmt.Errorf("the row has %d columns but needs %d; complete or remove it", len(r.cells), needed)
	}
	if l.maxCells > 0 && len(r.cells) > l.maxCells {
		return fmt.Errorf("the row has %d columns; give one protein and one term a row, separated by a tab, or head the columns protein and term", len(r.cells))
	}
	organism := taxonID(r.cell(l.organism))
	if a.organism != "" && organism != a.organism {
		a.leftOut.Add("of other organisms")
		return nil
	}
	terms, err := a.termsOf(r)
	if err != nil {
		return err
	}
	if cause := a.refusal(r, terms); cause != "" {
		a.leftOut.Add(cause)
		if terms = nil; l.format == "gene2go" {
			return nil // millions of ids that have no synonyms
		}
	}
	number, err := a.ids.add(r.cell(l.id))
	if err != nil {
		return err
	}
	if int(number) == len(a.proteins) {
		a.proteins = append(a.proteins, Protein{ID: a.ids.names[number], Symbol: strings.Clone(r.cell(l.symbol)), Organism: strings.Clone(organism)})
	}
	p := &a.proteins[number]
	for synonym := range strings.SplitSeq(r.cell(l.synonyms), "|") {
		if synonym = trim(synonym); synonym != "" && len(p.Synonyms) < maxSynonyms && !slices.Contains(p.Synonyms, synonym) {
			p.Synonyms = append(p.Synonyms, strings.Clone(synonym))
		}
	}
	for _, term := range terms {
		number, err := a.terms.add(term)
		if err != nil {
			return err
		}
		if !slices.Contains(rootTerms, term) {
			p.Terms = append(p.Terms, a.terms.names[number])
		}
	}
	return nil
}

// termsOf returns a row's terms. GO ids may come several to a cell or a row.
func (a *annotationReader) termsOf(r row) ([]string, error) {
	cell := r.cell(a.layout.term)
	if cell == "" || cell == "-" || missingName.MatchString(cell) {
		if len(r.cells) == 1 && goTermList.MatchString(r.cells[0]) {
			return nil, fmt.Errorf("%.60q is one cell; use one delimiter throughout", r.cells[0])
		}
		return nil, nil
	}
	if !a.layout.goIDs {
		return []string{cell}, nil
	}
	if a.layout.termsFillRow {
		cell = strings.Join(r.cells[a.layout.term:], " ")
	}
	if goTerm.MatchString(cell) {
		return []string{cell}, nil
	}
	terms := goTermList.FindAllString(cell, -1)
	if terms == nil {
		return nil, fmt.Errorf("%.40q is no GO id, unlike the terms of other rows; write it as GO:0005515, or remove the row", cell)
	}
	for i, term := range terms {
		terms[i] = "GO:" + term[len("GO:"):]
	}
	return terms, nil
}

// refusal returns why a row is left out, or "".
func (a *annotationReader) refusal(r row, terms []string) string {
	code := strings.ToUpper(r.cell(a.layout.evidence))
	switch {
	case len(terms) == 0:
		return "without a term"
	case a.negated(r):
		return "with NOT"
	case all(terms, func(term string) bool { return slices.Contains(rootTerms, term) }):
		return "with a root term"
	case a.layout.evidence < 0 || a.codes == nil || slices.Contains(a.codes, code):
		return ""
	case !isEvidenceCode(code):
		return `with no known evidence code (evidence = ["all"] keeps them)`
	}
	return `with other evidence (evidence = ["all"] keeps them)`
}

var negation = regexp.MustCompile(`(?i)(^|\|)not($|[| _])`)

// negated looks for NOT in the qualifier or, if no column is known to be that,
// anywhere after the protein.
func (a *annotationReader) negated(r row) bool {
	if a.layout.qualifier >= 0 {
		return negation.MatchString(r.cell(a.layout.qualifier))
	}
	return slices.ContainsFunc(r.cells[min(a.layout.id+1, len(r.cells)):], func(cell string) bool {
		return strings.HasPrefix(cell, "NOT") && negation.MatchString(cell)
	})
}

// taxonID returns the 9606 of "taxon:9606|taxon:11676" or "taxid:9606(human)".
func taxonID(cell string) string {
	cell, _, _ = strings.Cut(cell, "|")
	cell, _, _ = strings.Cut(cell, "(")
	return cell[strings.IndexByte(cell, ':')+1:]
}
