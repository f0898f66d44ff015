package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/nabench/nabench/internal/textfile"
)

var (
	gmlStart = regexp.MustCompile(`(?m)^\s*((?i:creator|version)\s.*\s)?graph\s*\[`)
	xmlStart = regexp.MustCompile(`^\s*<(\?xml|!--|!DOCTYPE|graphml|html|graph\s)`)
	// otherStart matches the formats that would otherwise pass for edge lists.
	otherStart = regexp.MustCompile(`(?i)^\s*(\*(vertices|network)\s|%%MatrixMarket|(strict\s+)?(di)?graph\b[^\n]*\{|\{\s*"|\[\s*[{\[]|format-version:|>\S+.*\n[A-Z*]{20,}\n)`)
)

// head returns the first lines of a file, less comments.
func head(r *textfile.Reader) string {
	const lineStart = 1000
	var text strings.Builder
	for _, line := range r.Peek(sampleLines) {
		if !isComment(line.Text) {
			text.WriteString(line.Text[:min(len(line.Text), lineStart)])
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// markupFormat recognises the formats that are not tables, or returns "".
func markupFormat(r *textfile.Reader) string {
	switch text := head(r); {
	case strings.Contains(text, "LEDA.GRAPH"):
		return "leda"
	case xmlStart.MatchString(text):
		return "graphml"
	case gmlStart.MatchString(text):
		return "gml"
	}
	return ""
}

// tableFormat recognises the network formats that are tables.
func tableFormat(t *table, options NetworkOptions) (string, error) {
	if options.Columns != nil || options.Header != nil {
		return "edges", nil
	}
	if otherStart.MatchString(head(t.Reader)) {
		return "", t.Errorf(0, `this looks like Pajek, Matrix Market, DOT, JSON, OBO or FASTA, which nabench does not read as a network; export an edge list or GraphML, or set format = "edges" if it is one`)
	}
	top := slices.Concat(t.preamble, t.sample[:min(len(t.sample), maxTitleRows)])
	has := func(holds func(cells []string) bool) bool {
		return slices.ContainsFunc(top, func(r row) bool { return holds(r.cells) })
	}
	switch {
	case has(isBioGRIDHeader), slices.ContainsFunc(top, isBioGRIDRow):
		return "biogrid", nil
	case has(isMITABHeader), slices.ContainsFunc(top, isMITABRow):
		return "mitab", nil
	case has(isSTRINGHeader):
		return "string", nil
	case slices.ContainsFunc(top, isGAFRow), slices.ContainsFunc(top, isGene2goRow):
		return "", t.Errorf(0, "this file holds GO annotations, not a network; give it as a network's go")
	case isSIF(t):
		return "sif", nil
	}
	return "edges", nil
}

// Kind tells what a file most likely holds: "network", "annotations" or
// "hits". It leaves r as it was.
func Kind(r *textfile.Reader) string {
	if markupFormat(r) != "" {
		return "network"
	}
	t := newTable(r.Lookahead(sampleLines), 0)
	top := slices.Concat(t.preamble, t.sample[:min(len(t.sample), maxTitleRows)])
	has := func(holds func(row) bool) bool { return slices.ContainsFunc(top, holds) }
	switch {
	case has(isOntologyRow):
		return "annotations"
	case has(isMITABRow), has(func(r row) bool { return isBioGRIDHeader(r.cells) || isSTRINGHeader(r.cells) }):
		return "network"
	case has(isGAFRow), has(isGene2goRow), has(func(r row) bool {
		return isAnnotationHeader(r.cells) && findColumn(r.cells, "label") < 0 && !hasEnds(r.cells)
	}),
		has(func(r row) bool { return strings.HasPrefix(r.cell(1), "GO:") && !strings.HasPrefix(r.cell(0), "GO:") }):
		return "annotations"
	case has(isStandardBLASTRow), has(func(r row) bool {
		return strings.HasPrefix(r.cell(0), "Fields:") || !slices.ContainsFunc(r.cells, isNumber) && len(r.cells) > 2 &&
			(findColumn(r.cells, eValueHeadings...) >= 0 || findColumn(r.cells, "bitscore") >= 0)
	}):
		return "hits"
	}
	return "network"
}

func hasEnds(header []string) bool {
	_, _, found := endColumns(header)
	return found
}
