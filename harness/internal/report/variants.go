package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/nabench/nabench/harness/internal/report/analysis"
	"github.com/nabench/nabench/harness/internal/store"
)

func (b *builder) variants() []store.Method {
	return analysis.Filter(b.Plan.Methods, func(m store.Method) bool { return m.Base != "" })
}

// definition says what a variant is, as in "fast is magna with p=100".
func definition(m store.Method) string {
	if len(m.Changes) == 0 {
		return m.Name + " is " + m.Base
	}
	return fmt.Sprintf("%s is %s with %s", m.Name, m.Base, strings.Join(m.Changes, ", "))
}

// twins says which entrants have equal settings in a mode.
func (b *builder) twins() (sentences []string) {
	for _, runs := range analysis.Group(b.Plan.Runs, func(r store.Run) string { return r.Key }) {
		if len(runs) > 1 {
			names := each(runs, func(r store.Run) string { return r.Method })
			sentences = append(sentences, fmt.Sprintf("In %s, %s have equal settings, so one run takes several places.", runs[0].Mode, list(names)))
		}
	}
	return distinct(sentences)
}

func (b *builder) variantLimits(n *notes) {
	n.addAny("Variants", "Each takes a place in the rankings and in its category's mean, so a method with variants counts more than once, and the best of them is flattered by having been chosen on these sets.",
		append(each(b.variants(), definition), b.twins()...))
	if len(b.Plan.Sweeps) > 0 {
		n.add("Sweeps", flattered)
	}
}

func (b *builder) printVariants(w io.Writer) {
	for _, m := range b.variants() {
		fmt.Fprintf(w, "Variant %s.\n", definition(m))
	}
	for _, sentence := range b.twins() {
		fmt.Fprintln(w, sentence)
	}
	if names := each(b.Plan.Sweeps, func(s store.Sweep) string { return s.Name }); len(names) > 0 {
		fmt.Fprintf(w, "Swept %s: see the report's curves and tables/sweep.csv.\n  %s\n", list(names), flattered)
	}
}
