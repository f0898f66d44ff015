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
	const start, end = 24, 244
	s.text(point{0, top + 4}, left, c.YTitle, textSize, ink)
	top += 20
	bottom := top + max(140, float64(len(c.Points)+1)*rowHeight)
	var times []float64
	for _, p := range c.Points {
		times = append(times, p.Low, p.High)
	}
	x := logAxis(times, start, end)
	y := axis{low: 1, high: max(2, c.Worst), from: top + 6, to: bottom - 8}
	for tick := 1.0; tick <= y.high; tick += math.Ceil(y.high / 12) {
		y.ticks = append(y.ticks, tick)
	}
	s.horizontal(x, top, bottom, c.XTitle)
	s.vertical(y, start, start+3, true)

	points := slices.Clone(c.Points)
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.X, b.X)) })
	rows := make([]float64, len(points))
	for i, p := range points {
		rows[i] = y.at(p.Rank)
	}
	spread(rows, bottom)
	for i, p := range points {
		level := y.at(p.Rank)
		s.line(Tint(p.Marker.Color, 0.65), 0.5, point{x.at(p.X), level}, point{end + 2, level}, point{end + 24, rows[i]})
		s.label(point{end + 26, rows[i]}, p.Label)
	}
	for _, p := range points {
		level := y.at(p.Rank)
		if p.High > p.Low {
			s.line(p.Marker.Color, 1.5, point{x.at(p.Low), level}, point{x.at(p.High), level})
		}
		s.marker(point{x.at(p.X), level}, p.Marker)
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
			s.text(point{from, top + 3}, left, rowTitle+", "+columnTitle, textSize, ink)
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
	s.text(point{start, top - 2}, left, c.XTitle, textSize, ink)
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
