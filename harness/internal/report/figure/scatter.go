package figure

import (
	"cmp"
	"math"
	"slices"
)

// A Scatter shows ranks, 1 at the top, against times on a log axis. The labels
// stand in a column beside it, each tied to its point by a line.
type Scatter struct {
	XTitle, YTitle string
	// Worst is the highest possible rank.
	Worst  float64
	Points []Point
}

// A Point of a Scatter has a whisker from Low to High.
type Point struct {
	Label
	X, Low, High, Rank float64
}

func (c Scatter) draw(s *sheet, top float64) {
	var times []float64
	var spots []Spot
	for _, p := range c.Points {
		times, spots = append(times, p.Low, p.High), append(spots, Spot{p.Label, p.X, p.Rank})
	}
	f := newFrame(top, len(spots))
	x, y := logAxis(times, frameLeft, frameRight), rankAxis(c.Worst, f.top+6, f.bottom-8)
	f.draw(s, x, y, c.XTitle, c.YTitle, spots)
	for _, p := range c.Points {
		if p.High > p.Low {
			s.line(p.Marker.Color, 1.5, point{x.at(p.Low), y.at(p.Rank)}, point{x.at(p.High), y.at(p.Rank)})
		}
	}
	s.spots(x, y, spots)
}

// A Plane is labelled as a Scatter is, and has two linear axes.
type Plane struct {
	XTitle, YTitle string
	Spots          []Spot
}

// A Spot is a labelled point.
type Spot struct {
	Label
	X, Y float64
}

func (c Plane) draw(s *sheet, top float64) {
	var xs, ys []float64
	for _, p := range c.Spots {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	f := newFrame(top, len(c.Spots))
	x, y := linearAxis(xs, 5, frameLeft+14, frameRight), linearAxis(ys, 5, f.bottom-8, f.top+6)
	f.draw(s, x, y, c.XTitle, c.YTitle, c.Spots)
	s.spots(x, y, c.Spots)
}

const frameLeft, frameRight = 24, 244

// A frame is high enough for a row for each label.
type frame struct{ top, bottom float64 }

func newFrame(top float64, labels int) frame {
	return frame{top + 20, top + 20 + max(140, float64(labels+1)*rowHeight)}
}

// draw draws the axes and the labels.
func (f frame) draw(s *sheet, x, y axis, xTitle, yTitle string, spots []Spot) {
	s.text(point{0, f.top - 16}, left, yTitle, textSize, Ink)
	s.horizontal(x, f.top, f.bottom, xTitle)
	s.vertical(y, x.from, x.from+3, true)
	slices.SortStableFunc(spots, func(a, b Spot) int { return cmp.Or(cmp.Compare(y.at(a.Y), y.at(b.Y)), cmp.Compare(a.X, b.X)) })
	rows := make([]float64, len(spots))
	for i, p := range spots {
		rows[i] = y.at(p.Y)
	}
	spread(rows, f.bottom)
	for i, p := range spots {
		level := y.at(p.Y)
		s.line(Tint(p.Marker.Color, 0.65), 0.5, point{x.at(p.X), level}, point{x.to + 2, level}, point{x.to + 24, rows[i]})
		s.label(point{x.to + 26, rows[i]}, p.Label)
	}
}

func (s *sheet) spots(x, y axis, spots []Spot) {
	for _, p := range spots {
		s.marker(point{x.at(p.X), y.at(p.Y)}, p.Marker)
	}
}

// spread moves rising positions a row apart, and no further than bottom.
func spread(positions []float64, bottom float64) {
	for i := 1; i < len(positions); i++ {
		positions[i] = max(positions[i], positions[i-1]+rowHeight)
	}
	for i := len(positions) - 1; i >= 0; i-- {
		positions[i] = min(positions[i], bottom)
		bottom = positions[i] - rowHeight
	}
}

// Lines is a grid of line charts. All share the x axis, and each row a y axis.
type Lines struct {
	Legend        []Label
	XTitle        string
	Rows, Columns []string
	Series        []Series
}

// A Series is a line in one panel of Lines.
type Series struct {
	Row, Column int
	Marker      Marker
	Samples     []Sample
}

// A Sample has a whisker from Low to High. An undefined Y breaks the line.
type Sample struct{ X, Y, Low, High float64 }

func (c Lines) draw(s *sheet, top float64) {
	const start, width, height, gap = 42, 150, 78, 26
	top = s.legend(top, 520, c.Legend)
	xs, ys := []float64{}, make([][]float64, len(c.Rows))
	for _, series := range c.Series {
		for _, p := range series.Samples {
			xs, ys[series.Row] = append(xs, p.X), append(ys[series.Row], p.Y, p.Low, p.High)
		}
	}
	for row, rowTitle := range c.Rows {
		y := linearAxis(ys[row], 3, top+14+height, top+14)
		for column, columnTitle := range c.Columns {
			from := start + float64(column)*(width+gap)
			x := linearAxis(xs, 5, from, from+width)
			s.text(point{from, top + 3}, left, rowTitle+", "+columnTitle, textSize, Ink)
			s.vertical(y, x.from, x.to, column == 0)
			s.horizontal(x, y.to, y.from+4, "")
			for _, series := range c.Series {
				if series.Row == row && series.Column == column {
					series.draw(s, x, y)
				}
			}
		}
		top += height + 44
	}
	s.text(point{start, top - 2}, left, c.XTitle, textSize, Ink)
}

func (series Series) draw(s *sheet, x, y axis) {
	for i, p := range series.Samples {
		if math.IsNaN(p.Y) {
			continue
		}
		at := point{x.at(p.X), y.at(p.Y)}
		if i+1 < len(series.Samples) && !math.IsNaN(series.Samples[i+1].Y) {
			next := series.Samples[i+1]
			s.line(series.Marker.Color, 0.7, at, point{x.at(next.X), y.at(next.Y)})
		}
		if p.High > p.Low {
			s.line(series.Marker.Color, 0.7, point{at.x, y.at(p.Low)}, point{at.x, y.at(p.High)})
		}
		s.marker(at, series.Marker)
	}
}
