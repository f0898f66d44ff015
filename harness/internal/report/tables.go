package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/evaluate"
	"github.com/nabench/nabench/harness/internal/host"
	"github.com/nabench/nabench/harness/internal/store"
)

func scoresTable(e *evaluate.Evaluation) table {
	t := table{name: "scores", columns: strings.Fields(
		"set networks framework category method engine mode repeat measure value p_value status alignment")}
	for _, s := range e.Scored {
		for _, m := range s.Subject.Measures {
			value, applies := s.Scores[m]
			p, drawn := s.PValues[m]
			switch {
			case s.Status != host.OK:
				value, p = math.NaN(), 1
			case !applies:
				continue
			case !drawn:
				p = math.NaN()
			}
			t.add(text(s.Subject.Set.Name), text(s.Subject.Name()), text(s.Subject.Framework), text(s.Category),
				text(s.Method), text(s.Engine), text(s.Mode), whole(s.Repeat),
				text(m), number(value), number(p), text(s.Status), text(s.File))
		}
	}
	return t
}

// A Runtime is a row of runtimes.csv, and what align --json prints.
type Runtime struct {
	Set            string       `json:"set"`
	Networks       string       `json:"networks"`
	Method         string       `json:"method"`
	Engine         host.Engine  `json:"engine"`
	Mode           aligner.Mode `json:"mode"`
	Repeat         int          `json:"repeat"`
	CoresRequested int          `json:"cores_requested"`
	CoresGranted   int          `json:"cores_granted"`
	Status         host.Status  `json:"status"`
	host.Usage
	PhysicalCores int    `json:"physical_cores"`
	SideBySide    bool   `json:"side_by_side"`
	CPUModel      string `json:"cpu_model"`
	Flags         string `json:"flags"`
	Cause         string `json:"cause"`
}

// RuntimeOf returns a run's row.
func RuntimeOf(r *store.Record) Runtime {
	return Runtime{
		r.Set, store.JoinNames(r.Networks), r.Method, r.Engine, r.Mode, r.Repeat, r.CoresRequested, r.CoresGranted(),
		r.Status, r.Usage, r.Cores.Physical, r.SideBySide, r.Machine.CPUModel, strings.Join(r.Flags, " "), r.Cause,
	}
}

func runtimesTable(e *evaluate.Evaluation) table {
	t := table{name: "runtimes", columns: strings.Fields(
		"set networks method engine mode repeat cores_requested cores_granted status prepare_s align_s cpu_s peak_rss_bytes " +
			"physical_cores side_by_side cpu_model flags cause")}
	for _, record := range e.Survey.Records {
		if !record.Timed() {
			continue
		}
		r := RuntimeOf(record)
		t.add(text(r.Set), text(r.Networks), text(r.Method), text(r.Engine), text(r.Mode), whole(r.Repeat),
			whole(r.CoresRequested), whole(r.CoresGranted), text(r.Status),
			number(r.PrepareSeconds), number(r.AlignSeconds), number(r.CPUSeconds), whole(r.PeakRSSBytes),
			whole(r.PhysicalCores), text(strconv.FormatBool(r.SideBySide)), text(r.CPUModel), text(r.Flags), text(r.Cause))
	}
	return t
}

func ranksTable(rankings []ranking) table {
	t := table{name: "ranks", columns: strings.Fields(
		"framework mode subset method category engine mean_rank sd p1 p2 non_significant failed tests")}
	for _, r := range rankings {
		for _, s := range r.standings {
			t.add(text(r.framework), text(r.mode), text(r.subset), text(s.Method), text(s.Category), text(s.Engine),
				number(s.MeanRank), number(s.SD), number(s.P1), number(s.P2), number(s.NonSignificant), number(s.Failed), whole(s.Tests))
		}
	}
	return t
}
