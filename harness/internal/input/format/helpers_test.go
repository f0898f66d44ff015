package format

import (
	"slices"
	"strings"
	"testing"

	"github.com/nabench/nabench/internal/textfile"
)

// parseText applies a parser to text, as a file named f.
func parseText[Options, Content any](parse func(*textfile.Reader, Options) (Content, error), text string, options Options) (content Content, err error) {
	r, err := textfile.NewReader(strings.NewReader(text), "f")
	if err != nil {
		return content, err
	}
	return parse(r, options)
}

// spell writes a network as "a-b b-c", followed by its isolated nodes.
func spell(n *Network) string {
	var words []string
	for _, e := range n.Graph.Edges() {
		words = append(words, n.Names[e.U]+"-"+n.Names[e.V])
	}
	for u, name := range n.Names {
		if n.Graph.Degree(int32(u)) == 0 {
			words = append(words, name)
		}
	}
	return strings.Join(words, " ")
}

func wantError(t *testing.T, input string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200q: got error %v, want %q", input, err, want)
	}
}

func wantNotice(t *testing.T, notices []string, want string) {
	t.Helper()
	if !slices.ContainsFunc(notices, func(notice string) bool { return strings.Contains(notice, want) }) {
		t.Errorf("no notice says %q: %q", want, notices)
	}
}

// resaved returns a tab-separated table as spreadsheets and people save it.
func resaved(table string) map[string]string {
	lines := strings.Split(strings.TrimSuffix(table, "\n"), "\n")
	quoted := func(delimiter string) string {
		var text strings.Builder
		for _, line := range lines {
			text.WriteString(`"` + strings.NewReplacer(`"`, `""`, "\t", `"`+delimiter+`"`).Replace(line) + "\"\r\n")
		}
		return text.String()
	}
	return map[string]string{
		"as is":       table,
		"commas":      quoted(","),
		"semicolons":  "sep=;\n" + quoted(";"),
		"title":       "Results of the second screen\n\n" + table,
		"comments":    "# made today\n" + lines[0] + "\n# and, here, more\n" + strings.Join(lines[1:], "\n"),
		"blank rows":  "\t\t\n" + strings.Join(lines, "\n\t\n\n"),
		"padded":      strings.ReplaceAll(strings.ReplaceAll(table, "\t", " \t "), "\n", "\t\n"),
		"joined":      table + "\uFEFF" + table,
		"title, CSV ": "Results of the second screen,,\n,,\n" + quoted(","),
	}
}
