package report

import (
	"fmt"
	"strings"

	"github.com/nabench/nabench/harness/internal/report/analysis"
	"github.com/nabench/nabench/harness/internal/report/page"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/text/wording"
)

func (b *builder) timingLimits() (n notes) {
	var fewer, flags []string
	var sideBySide, unpinned, flagged int
	timed := analysis.Filter(b.Survey.Records, (*store.Record).Timed)
	// A run that was refused before it started has no cores to speak of.
	timed = analysis.Filter(timed, func(r *store.Record) bool { return r.CoresGranted() > 0 })
	for _, r := range timed {
		if r.CoresGranted() < r.CoresRequested {
			fewer = append(fewer, fmt.Sprintf("%d requested, %d granted.", r.CoresRequested, r.CoresGranted()))
		}
		if r.SideBySide {
			sideBySide++
		}
		if !r.Cores.Pinned {
			unpinned++
		}
		if len(r.Flags) > 0 {
			if flagged++; flagged <= 5 {
				flags = append(flags, r.Title()+": "+strings.Join(r.Flags, " "))
			}
		}
	}
	share := func(count int) string { return fmt.Sprintf("%d of %s", count, wording.Count(len(timed), "run")) }
	n.addAny("Fewer cores than asked", "Times hold for the cores granted.", fewer)
	if sideBySide > 0 {
		n.add("Times taken side by side", share(sideBySide)+" shared the machine with others; use --jobs 1 for times to publish.")
	}
	if unpinned > 0 {
		n.add("Unpinned cores", share(unpinned)+" could use any core; take times on Linux.")
	}
	if flagged > 0 {
		n = append(n, page.Note{Topic: "Doubtful times", Text: share(flagged) + " had a flag raised; runtimes.csv has every flag.", Details: flags})
	}
	if models := analysis.Distinct(timed, func(r *store.Record) string { return r.Machine.CPUModel }); len(models) > 1 {
		n.add("Different CPU models", "Times from "+list(models)+" do not compare.")
	}
	if engines := analysis.Distinct(timed, func(r *store.Record) string { return b.engine(r.Method) }); len(engines) > 1 {
		n.add("Different engines", "Times of "+list(engines)+" engines compare implementations, not algorithms.")
	}
	return n
}
