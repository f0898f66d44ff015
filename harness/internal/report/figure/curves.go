package figure

import (
	"math"
	"slices"
)

// Curves is line charts of several quantities against one setting.
type Curves struct {
	Legend []Label
	XTitle string
	Ticks  []Tick
	Plots  []Plot
}

// A Tick is a named place on an axis.
type Tick struct {
	At   float64
	Text string
}

// A Plot has a y axis of its own. The Row and Column of its Series are unused.
type Plot struct {
	Title  string
	Log    bool
	Series []Series
}

func (c Curves) draw(s *sheet, top float64) {
	const perLine, start, width, height, gap = 4, 36, 128, 120, 46
	top = s.legend(top, perLine*(width+gap), c.Legend)
	var places []float64
	for _, tick := range c.Ticks {
		places = append(places, tick.At)
	}
	low, high := span(places)
	room := max(0.06*(high-low), math.SmallestNonzeroFloat32, 1e-9*math.Abs(high))
	for line := range slices.Chunk(c.Plots, perLine) {
		for i, plot := range line {
			from := start + float64(i)*(width+gap)
			x, y := axis{low: low - room, high: high + room, from: from, to: from + width}, plot.axis(top+16+height, top+16)
			s.text(point{from, top + 4}, left, plot.Title, textSize, Ink)
			s.vertical(y, x.from, x.to, true)
			s.namedTicks(x, c.Ticks, y.from+5)
			for _, series := range plot.Series {
				series.draw(s, x, y)
			}
		}
		top += height + 48
	}
	s.text(point{start, top - 2}, left, c.XTitle, textSize, Ink)
}

func (p Plot) axis(from, to float64) axis {
	var values []float64
	for _, series := range p.Series {
		for _, sample := range series.Samples {
			values = append(values, sample.Y, sample.Low, sample.High)
		}
	}
	if p.Log {
		return logAxis(values, from, to)
	}
	return linearAxis(values, 4, from, to)
}

// namedTicks draws a horizontal axis at level, with rising ticks. One that has
// no room goes without its text.
func (s *sheet) namedTicks(a axis, ticks []Tick, level float64) {
	s.line(Grey, 0.6, point{a.from, level}, point{a.to, level})
	free := a.from - 20
	for _, tick := range ticks {
		x, half := a.at(tick.At), textWidth(tick.Text, noteSize)/2
		s.line(Grey, 0.6, point{x, level}, point{x, level + 2})
		if x-half >= free && x+half <= a.to+20 {
			s.text(point{x, level + 9}, centre, tick.Text, noteSize, Grey)
			free = x + half + 3
		}
	}
}
