package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/judge/measure"
	"github.com/nabench/nabench/harness/internal/judge/rank"
	"github.com/nabench/nabench/harness/internal/store"
)

// Runtime stands among a sweep's measures for the time of a method's work on a set.
const Runtime measure.Measure = "seconds"

// A Sweep is a setting's points, scored.
type Sweep struct {
	store.Sweep
	// Points holds the runs of this sweep alone.
	Points   *evaluate.Evaluation
	Readings []Reading
}

// A Line is a swept method in one category and mode.
type Line struct {
	Method    string
	Framework evaluate.Framework
	Category  evaluate.Category
	Mode      aligner.Mode
}

// A Reading is one measure at one point, with its range over the repeats.
type Reading struct {
	Line
	Set     *dataset.Set
	Measure measure.Measure
	// Networks is a test's pair or set. For Runtime it is the whole set.
	Networks string
	Setting  string
	Engine   store.Engine
	// Theta is the θ in effect, which a method may fix whatever it is asked.
	Theta float64
	// Value is NaN if a run failed or the score is undefined.
	Value, Low, High float64
	Status           store.Status
	CutShort         bool
}

// Sweeps scores the sweep points of an evaluation's folder. It draws no random
// alignments, which would take longer than many a sweep.
func Sweeps(ctx context.Context, e *evaluate.Evaluation) (sweeps []Sweep, err error) {
	if len(e.Plan.Sweeps) == 0 {
		return nil, nil
	}
	whole, err := e.Folder.Plan()
	if err != nil {
		return nil, err
	}
	for _, planned := range whole.Sweeps {
		plan := whole.Select(func(m store.Method) bool { return m.Point != nil && m.Point.Sweep == planned.Name })
		plan.Draws = 0
		s := Sweep{Sweep: planned}
		if s.Points, err = evaluate.Plan(ctx, e.Folder, plan, nil); err != nil {
			return nil, err
		}
		s.read()
		sweeps = append(sweeps, s)
	}
	return sweeps, nil
}

func (s *Sweep) read() {
	type timed struct {
		set     *dataset.Set
		entrant evaluate.Entrant
		mode    aligner.Mode
	}
	type setup struct {
		method string
		mode   aligner.Mode
	}
	thetas := map[setup]float64{}
	for _, run := range s.Points.Plan.Runs {
		thetas[setup{run.Method, run.Mode}] = run.Theta
	}
	var runtimes []Reading
	plan, seen := s.Points.Plan, map[timed]bool{}
	timings := Timings(plan, s.Points.Survey)
	for _, framework := range Frameworks {
		for _, t := range s.Points.Tests(framework, measure.All) {
			for _, r := range Filter(t.Results, func(r evaluate.Result) bool { return !RepeatsAnother(r.Scored) }) {
				set, point := t.Subject.Set, plan.Method(r.Method).Point
				reading := Reading{
					Line{point.Method, framework, r.Category, t.Mode}, set, t.Measure, t.Subject.Name(),
					point.Setting, r.Engine, thetas[setup{r.Method, t.Mode}], r.Score, r.Low, r.High, r.Status, r.CutShort,
				}
				s.Readings = append(s.Readings, reading)
				if id := (timed{set, r.Entrant, t.Mode}); !seen[id] {
					timing, _ := timingIn(timings, set, r.Entrant, t.Mode, plan.Cores[0])
					seen[id], runtimes = true, append(runtimes, reading.timed(timing, s.Points))
				}
			}
		}
	}
	s.Readings = append(s.Readings, runtimes...)
}

// timed returns the Runtime reading of the same point and set.
func (r Reading) timed(t Timing, points *evaluate.Evaluation) Reading {
	r.Measure, r.Networks = Runtime, store.JoinNames(dataset.Names(r.Set.Networks))
	r.Value, r.Low, r.High, r.Status, r.CutShort = t.Median, t.Low, t.High, store.OK, false
	for _, record := range Filter(points.Survey.Records, func(record *store.Record) bool { return taskOf(record.Run) == t.Task }) {
		r.CutShort = r.CutShort || evaluate.WhyCutShort(record) != ""
		if record.Status != store.OK {
			r.Status = record.Status
		}
	}
	if t.Unfinished > 0 {
		r.Status = "unfinished"
	}
	return r
}

// timingIn returns the cost of an entrant's work on a set, unless it was imported.
func timingIn(timings []Timing, set *dataset.Set, e evaluate.Entrant, mode aligner.Mode, cores int) (t Timing, timed bool) {
	whole := (e.Category == evaluate.PEMM || e.Category == evaluate.MEMM) && len(set.Networks) > 2
	i := slices.IndexFunc(timings, func(t Timing) bool { return t.Task == Task{set.Name, e.Method, mode, whole, cores} })
	if i < 0 {
		return t, false
	}
	return timings[i], true
}

// A Curve is a measure on one set, with a Level for each of the sweep's settings.
type Curve struct {
	Line
	Set     *dataset.Set
	Measure measure.Measure
	Levels  []Level
}

// A Level is the mean of a set's readings. It is NaN unless each pair has one,
// so that a curve never moves because a hard pair dropped out.
type Level struct {
	Value, Low, High float64
	CutShort         bool
}

// Curves returns one for each line, set and measure.
func (s Sweep) Curves() (curves []Curve) {
	type id struct {
		Line
		set     *dataset.Set
		measure measure.Measure
	}
	for _, own := range Group(s.Readings, func(r Reading) id { return id{r.Line, r.Set, r.Measure} }) {
		c := Curve{Line: own[0].Line, Set: own[0].Set, Measure: own[0].Measure}
		wanted := 1
		if c.Measure != Runtime {
			wanted = len(Filter(s.Points.Subjects, func(subject *evaluate.Subject) bool {
				return subject.Set == c.Set && subject.Framework == c.Framework && slices.Contains(subject.Measures, c.Measure)
			}))
		}
		for _, setting := range s.Settings {
			c.Levels = append(c.Levels, levelOf(Filter(own, func(r Reading) bool { return r.Setting == setting }), wanted))
		}
		curves = append(curves, c)
	}
	return curves
}

func levelOf(readings []Reading, wanted int) (l Level) {
	n := float64(wanted)
	for _, r := range readings {
		l = Level{l.Value + r.Value/n, l.Low + r.Low/n, l.High + r.High/n, l.CutShort || r.CutShort}
	}
	if len(readings) < wanted || math.IsNaN(l.Value) {
		return Level{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	return l
}

// A Preference ranks a line's settings against each other.
type Preference struct {
	Line
	Tests int
	// Ranks holds each setting's mean rank, or NaN if it was left out.
	Ranks []Level
}

// Preferences ranks on these measures, over the tests that all of a line's
// settings entered. An unfinished sweep has none.
func (s Sweep) Preferences(measures func(evaluate.Framework) []measure.Measure) (all []Preference) {
	if len(s.Points.Survey.Remaining) > 0 {
		return nil
	}
	type test struct {
		set      *dataset.Set
		networks string
		measure  measure.Measure
	}
	ranked := Filter(s.Readings, func(r Reading) bool { return slices.Contains(measures(r.Framework), r.Measure) })
	for _, own := range Group(ranked, func(r Reading) Line { return r.Line }) {
		settings := len(Distinct(own, func(r Reading) string { return r.Setting }))
		tests := Filter(Group(own, func(r Reading) test { return test{r.Set, r.Networks, r.Measure} }), func(t []Reading) bool { return len(t) == settings })
		if settings < 2 || len(tests) == 0 {
			continue
		}
		places := map[string][]Reading{}
		for _, readings := range tests {
			entries := make([]rank.Entry, settings)
			for i, r := range readings {
				entries[i] = rank.Entry{Score: r.Value, Significant: true}
			}
			for i, place := range rank.PaperMargin.Test(entries, readings[0].Measure.LowerIsBetter()) {
				r := readings[i]
				places[r.Setting] = append(places[r.Setting], Reading{Value: float64(place), CutShort: r.CutShort})
			}
		}
		p := Preference{Line: own[0].Line, Tests: len(tests)}
		for _, setting := range s.Settings {
			p.Ranks = append(p.Ranks, levelOf(places[setting], len(tests)))
		}
		all = append(all, p)
	}
	return all
}
