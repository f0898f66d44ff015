package format

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/text/wording"
	"github.com/nabench/nabench/internal/textfile"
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
	reader := annotationReader{layout: layout, codes: codes}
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
