package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
	"github.com/nabench/nabench/harness/internal/input/format/termfile"
	"github.com/nabench/nabench/internal/textfile"
)

// markupStarts recognises the formats that are not tables. XML's root element
// tells its formats apart.
var markupStarts = []struct {
	format string
	start  *regexp.Regexp
}{
	{"leda", regexp.MustCompile(`LEDA\.GRAPH`)},
	{"graphml", regexp.MustCompile(`^\s*<(\?xml|!--|!DOCTYPE|graphml|gexf|html|graph[\s>])`)},
	{"gml", regexp.MustCompile(`(?m)^\s*((?i:creator|version)\s.*\s)?graph\s*\[`)},
	{"pajek", regexp.MustCompile(`(?im)^\s*\*(vertices\s+\d|network\s)`)},
	{"json", regexp.MustCompile(`^\s*(\[\s*)?\{\s*"`)},
}

// otherStart matches the formats that would otherwise pass for edge lists.
var otherStart = regexp.MustCompile(`(?i)^\s*((/\*.*\s*)?(strict\s+)?(di)?graph\b[^\n]*\{|\[\s*[{\[]|format-version:|>\S+.*\n[A-Z*]{20,}\n)`)

// head returns the first lines of a file, less comments.
func head(r *textfile.Reader) string {
	const lineStart = 1000
	var text strings.Builder
	for _, line := range r.Peek(tabular.SampleLines) {
		if !tabular.IsComment(line.Text) {
			text.WriteString(line.Text[:min(len(line.Text), lineStart)])
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// markupFormat returns "" for a table.
func markupFormat(r *textfile.Reader) string {
	if slices.ContainsFunc(r.Peek(tabular.SampleLines), func(line textfile.Line) bool { return matrixMarketBanner.MatchString(line.Text) }) {
		return "mtx"
	}
	text := head(r)
	for _, markup := range markupStarts {
		if markup.start.MatchString(text) {
			return markup.format
		}
	}
	return ""
}

// databaseFormat recognises the downloads of interaction databases, or returns "".
func databaseFormat(t *tabular.Table) string {
	switch {
	case t.StartsWith(func(r tabular.Row) bool { return isBioGRIDHeader(r.Cells) || isBioGRIDRow(r) }):
		return "biogrid"
	case t.StartsWith(func(r tabular.Row) bool { return isMITABHeader(r.Cells) || isMITABRow(r) }):
		return "mitab"
	case t.StartsWith(func(r tabular.Row) bool { return isSTRINGHeader(r.Cells) }):
		return "string"
	}
	return ""
}

func tableFormat(t *tabular.Table, options Options) (string, error) {
	switch database := databaseFormat(t); {
	case options.Columns != "" || options.Header != nil:
		return "edges", nil
	case otherStart.MatchString(head(t.Reader)):
		return "", t.Errorf(0, `this looks like DOT, a JSON array, OBO or FASTA, which nabench does not read as a network; export an edge list or GraphML, or set format = "edges" if it is one`)
	case database != "":
		return database, nil
	case termfile.DatabaseFormat(t) != "":
		return "", t.Errorf(0, "this file holds GO annotations, not a network; give it as a network's go")
	case findMatrix(t, false) != nil:
		return "matrix", nil
	case isSIF(t) && !findListStyle(t).counted:
		return "sif", nil
	case isAdjacencyList(t):
		return "adjacency", nil
	}
	return "edges", nil
}

// Recognises reports whether a file is in a format that only networks have. It
// leaves r as it was.
func Recognises(r *textfile.Reader) bool {
	t := tabular.New(r.Lookahead(tabular.SampleLines), tabular.Options{})
	return markupFormat(r) != "" || databaseFormat(t) != "" || findMatrix(t, false) != nil
}
