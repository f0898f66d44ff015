package report

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

// PrintRanking writes the overall ranking of each framework and mode as plain text.
func PrintRanking(out io.Writer, e *evaluate.Evaluation, options Options) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	b := newBuilder(e, options)
	if len(b.overall) == 0 {
		fmt.Fprintln(w, b.noRanking().Absent)
	}
	for _, r := range b.overall {
		fmt.Fprintf(w, "%s ranking, %s, %s\n", r.Framework, r.Mode, wording.Count(len(r.Tests), "test"))
		fmt.Fprintln(w, "  method\tcategory\tengine\trank (sd)\tp1\tp2\tnon-significant (failed)")
		for _, s := range r.Standings {
			fmt.Fprintf(w, "  %s\t%s\t%s\t%.2f (%.2f)\t%s\t%s\t%.2f (%.2f)\n",
				s.Method, s.Category, s.Engine, s.MeanRank, s.SD, pValue(s.P1), pValue(s.P2), s.NonSignificant, s.Failed)
		}
		fmt.Fprintln(w)
	}
	return w.Flush()
}

func pValue(p float64) string {
	if math.IsNaN(p) {
		return "-"
	}
	return fmt.Sprintf("%.2e", p)
}
