package format

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/textfile"
	"github.com/nabench/nabench/harness/internal/wording"
)

// AnnotationOptions are the keys of a [[network]] that say how to read its
// annotations. The zero value keeps experimental evidence only.
type AnnotationOptions struct {
	// Evidence lists evidence codes, "experimental" or "all".
	Evidence []string `toml:"evidence,omitempty"`
	// GOOrganism is the NCBI taxonomy id of the rows to keep.
	GOOrganism int `toml:"go_organism,omitempty"`
}

// Annotations is the content of an annotation file.
type Annotations struct {
	Format string
	// Proteins is in order of appearance. It includes those whose rows were
	// all left out, since their names can make a synonym ambiguous.
	Proteins []Protein
	Notices  []string
}

// A Protein is what an annotation file says of one id.
type Protein struct {
	ID, Symbol string
	Synonyms   []string
	Organism   string
	// Terms is sorted and distinct.
	Terms []string
}

var (
	experimentalCodes = strings.Fields("EXP IDA IPI IMP IGI IEP HTP HDA HMP HGI HEP")
	otherCodes        = strings.Fields("IBA IBD IKR IRD ISS ISO ISA ISM IGC RCA TAS NAS IC ND IEA NR")
	rootTerms         = []string{"GO:0008150", "GO:0003674", "GO:0005575"}
	goTerm            = regexp.MustCompile(`^GO:\d{7}$`)
	goTermList        = regexp.MustCompile(`(?i)GO[:_]\d{7}`)
)

func isEvidenceCode(code string) bool {
	return slices.Contains(experimentalCodes, code) || slices.Contains(otherCodes, code)
}

// acceptedCodes returns nil for all.
func (o AnnotationOptions) acceptedCodes() ([]string, error) {
	if len(o.Evidence) == 0 {
		return experimentalCodes, nil
	}
	var codes []string
	for _, code := range o.Evidence {
		switch {
		case code == "all":
			return nil, nil
		case code == "experimental":
			codes = append(codes, experimentalCodes...)
		case isEvidenceCode(code):
			codes = append(codes, code)
		default:
			return nil, &OptionError{"evidence", fmt.Sprintf(`cannot hold %q; list "experimental", "all" or GO evidence codes such as "IDA"`, code)}
		}
	}
	return codes, nil
}

// ReadAnnotations reads a table of proteins and terms, a GAF file or gene2go.
func ReadAnnotations(path string, options AnnotationOptions) (*Annotations, error) {
	r, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return ParseAnnotations(r, options)
}

// ParseAnnotations is ReadAnnotations for a file that is already open.
func ParseAnnotations(r *textfile.Reader, options AnnotationOptions) (*Annotations, error) {
	codes, err := options.acceptedCodes()
	if err != nil {
		return nil, err
	}
	t := newTable(r, 0)
	layout, err := findAnnotationLayout(t)
	switch {
	case err != nil:
		return nil, err
	case options.GOOrganism != 0 && layout.organism < 0:
		return nil, &OptionError{"go_organism", "needs a GAF or gene2go file; remove the key"}
	case len(options.Evidence) > 0 && codes != nil && layout.evidence < 0:
		return nil, &OptionError{"evidence", "needs a file with a column of evidence codes; remove the key"}
	}
	reader := annotationReader{table: t, layout: layout, codes: codes}
	if options.GOOrganism != 0 {
		reader.organism = strconv.Itoa(options.GOOrganism)
	}
	for line, ok := t.next(); ok; line, ok = t.next() {
		if err := reader.add(line); err != nil {
			return nil, t.Errorf(line.line, "%w", err)
		}
	}
	for i, p := range reader.proteins {
		slices.Sort(p.Terms)
		reader.proteins[i].Terms = slices.Compact(p.Terms)
	}
	notices := slices.Concat(t.notices, reader.leftOut.Notices("row"), suspectNames(reader.ids.names))
	return &Annotations{layout.format, reader.proteins, wording.About(r.Name(), notices)}, r.Err()
}

type annotationReader struct {
	table      *table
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
		if synonym = trim(synonym); synonym != "" && len(p.Synonyms) < sampleLines && !slices.Contains(p.Synonyms, synonym) {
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
	negated := slices.ContainsFunc(strings.FieldsFunc(r.cell(a.layout.qualifier), func(c rune) bool { return c == '|' || c == ' ' || c == '_' }),
		func(word string) bool { return strings.EqualFold(word, "NOT") })
	switch {
	case len(terms) == 0:
		return "without a term"
	case negated:
		return "with NOT"
	case all(terms, func(term string) bool { return slices.Contains(rootTerms, term) }):
		return "with a root term"
	case a.layout.evidence >= 0 && a.codes != nil && !slices.Contains(a.codes, strings.ToUpper(r.cell(a.layout.evidence))):
		return `with other evidence (evidence = ["all"] keeps them)`
	}
	return ""
}

// taxonID returns the 9606 of "taxon:9606|taxon:11676" or "taxid:9606(human)".
func taxonID(cell string) string {
	cell, _, _ = strings.Cut(cell, "|")
	cell, _, _ = strings.Cut(cell, "(")
	return cell[strings.IndexByte(cell, ':')+1:]
}
