package table

import (
	"fmt"
	"strings"
	"unicode"
)

// LaTeX returns the shown columns as a table float that needs no package.
func (t *Table) LaTeX(caption string) []byte {
	var layout string
	var header []string
	body := make([][]string, len(t.Rows))
	for i, c := range t.Columns {
		if c.Title == "" {
			continue
		}
		if header = append(header, c.Title); c.Kind.Numeric() {
			layout += "r"
		} else {
			layout += "l"
		}
		for r, row := range t.Rows {
			body[r] = append(body[r], c.Kind.Show(row[i]))
		}
	}
	out := fmt.Appendf(nil, "\\begin{table}\n\\centering\\scriptsize\\setlength{\\tabcolsep}{3pt}\n\\begin{tabular}{%s}\n\\hline\n%s\\hline\n", layout, latexRow(header))
	for _, row := range body {
		out = append(out, latexRow(row)...)
	}
	return fmt.Appendf(out, "\\hline\n\\end{tabular}\n\\caption{%s}\n\\end{table}\n", escapeLaTeX(caption))
}

func latexRow(cells []string) string {
	escaped := make([]string, len(cells))
	for i, cell := range cells {
		escaped[i] = escapeLaTeX(cell)
	}
	// The braces keep a leading [ or * from the \\ of the row above.
	escaped[0] = "{" + escaped[0] + "}"
	return strings.Join(escaped, " & ") + " \\\\\n"
}

// The Greek alphabet as pdfLaTeX needs it, from α and from Α on. Both
// stretches of Unicode have a place for the final sigma.
const (
	greekSmall   = `\alpha \beta \gamma \delta \epsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \phi \chi \psi \omega`
	greekCapital = `A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega`
)

func escapeLaTeX(text string) string {
	var out strings.Builder
	var previous rune
	for _, r := range text {
		switch {
		case strings.ContainsRune(`#$%&_{}`, r):
			out.WriteString(`\` + string(r))
		case r == '-' && previous == '-':
			out.WriteString("{}-") // or the two would become a dash
		case r >= 'α' && r <= 'ω':
			out.WriteString(`\ensuremath{` + strings.Fields(greekSmall)[r-'α'] + "}")
		case r >= 'Α' && r <= 'Ω':
			out.WriteString(`\ensuremath{\mathrm{` + strings.Fields(greekCapital)[r-'Α'] + "}}")
		case unicode.IsControl(r):
			out.WriteByte(' ')
		default:
			out.WriteString(latexSymbol(r))
		}
		previous = r
	}
	return out.String()
}

func latexSymbol(r rune) string {
	switch r {
	case '\\':
		return `\textbackslash{}`
	case '^':
		return `\textasciicircum{}`
	case '~':
		return `\textasciitilde{}`
	case '`':
		return `\textasciigrave{}`
	case '<':
		return `\textless{}`
	case '>':
		return `\textgreater{}`
	case '|':
		return `\textbar{}`
	case '"':
		return `\texttt{\char34}`
	case '†':
		return `\dag{}`
	case '…':
		return `\dots{}`
	case '–':
		return "--"
	}
	return string(r)
}
