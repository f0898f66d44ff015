package figure

import (
	"math"
	"strconv"
)

// An axis maps values onto the stretch of the sheet between from and to.
type axis struct {
	low, high float64
	log       bool
	ticks     []float64
	from, to  float64
}

// linearAxis spans the defined values with round ticks, at most most+2 of them.
func linearAxis(values []float64, most int, from, to float64) axis {
	low, high := span(values)
	if high-low < 0.01*math.Abs(high) || high == low {
		// Magnifying a difference below the ranking's 1% would make it look large.
		if low = high - 0.01*math.Abs(high); high == 0 {
			high = 1
		}
	}
	unit := math.Pow(10, math.Floor(math.Log10((high-low)/float64(most))))
	step := unit
	for _, factor := range []float64{2, 5, 10} {
		if (high-low)/step > float64(most) {
			step = unit * factor
		}
	}
	const slack = 1e-9
	first, last := math.Floor(low/step+slack), math.Ceil(high/step-slack)
	a := axis{low: first * step, high: last * step, from: from, to: to}
	for i := first; i <= last; i++ {
		a.ticks = append(a.ticks, i*step)
	}
	return a
}

// logAxis spans positive values with whole powers of ten.
func logAxis(values []float64, from, to float64) axis {
	low, high := span(values)
	first := math.Floor(math.Log10(max(low, 1e-9)))
	last := max(first+1, math.Ceil(math.Log10(high)))
	a := axis{low: first, high: last, log: true, from: from, to: to}
	for power := first; power <= last; power += math.Ceil((last - first) / 6) {
		a.ticks = append(a.ticks, math.Pow(10, power))
	}
	return a
}

// rankAxis spans the ranks from 1 to worst.
func rankAxis(worst, from, to float64) axis {
	a := axis{low: 1, high: max(2, worst), from: from, to: to}
	for tick := 1.0; tick <= a.high; tick += math.Ceil(a.high / 12) {
		a.ticks = append(a.ticks, tick)
	}
	return a
}

// span returns the range of the defined values, or 0 to 1 without any.
func span(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if !math.IsNaN(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	if low > high {
		return 0, 1
	}
	return low, high
}

func (a axis) at(value float64) float64 {
	if a.log {
		value = max(math.Log10(value), a.low)
	}
	return a.from + (value-a.low)/(a.high-a.low)*(a.to-a.from)
}

func tickText(value float64) string { return strconv.FormatFloat(value, 'g', 6, 64) }

// horizontal draws the axis along bottom, with grid lines up to top. A tick
// that has no room goes without its text.
func (s *sheet) horizontal(a axis, top, bottom float64, title string) {
	free := math.Inf(-1)
	for _, tick := range a.ticks {
		x, half := a.at(tick), textWidth(tickText(tick), noteSize)/2
		s.line(faint, 0.5, point{x, top}, point{x, bottom + 2})
		if x-half >= free {
			s.text(point{x, bottom + 9}, centre, tickText(tick), noteSize, Grey)
			free = x + half + 3
		}
	}
	s.line(Grey, 0.6, point{a.from, bottom}, point{a.to, bottom})
	s.text(point{(a.from + a.to) / 2, bottom + 22}, centre, title, textSize, Ink)
}

// vertical draws grid lines from x to end, with the ticks' texts if labelled.
func (s *sheet) vertical(a axis, x, end float64, labelled bool) {
	for _, tick := range a.ticks {
		s.line(faint, 0.5, point{x, a.at(tick)}, point{end, a.at(tick)})
		if labelled {
			s.text(point{x - 6, a.at(tick)}, right, tickText(tick), noteSize, Grey)
		}
	}
}
