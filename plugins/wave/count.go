package wave

const spanWidth = 64

// A count is the votes of one row.
type count struct {
	votes []float64 // by column
	// spanBounds holds, for each span of columns, at least the votes in any
	// free one.
	spanBounds []float64
}

func newCount(columns int) *count {
	return &count{make([]float64, columns), make([]float64, (columns+spanWidth-1)/spanWidth)}
}

func (c *count) columns(span int) (start, end int) {
	return span * spanWidth, min((span+1)*spanWidth, len(c.votes))
}

// start gives each column its similarity as its first votes.
func (c *count) start(similarity []billionths, taken []bool) {
	for span := range c.spanBounds {
		start, end := c.columns(span)
		votes, taken := c.votes[start:end], taken[start:end]
		var best billionths
		for i, s := range similarity[start:end] {
			votes[i] = s.value()
			if taken[i] {
				s = 0
			}
			best = max(best, s)
		}
		c.spanBounds[span] = best.value()
	}
}

// best returns the first free column with the most votes. One must be free.
func (c *count) best(taken []bool) (column int32, votes float64) {
	for {
		span, bound := 0, none
		for i, b := range c.spanBounds {
			if b > bound {
				span, bound = i, b
			}
		}
		votes = none
		start, end := c.columns(span)
		for v := start; v < end; v++ {
			if c.votes[v] > votes && !taken[v] {
				column, votes = int32(v), c.votes[v]
			}
		}
		if votes == bound {
			return column, votes
		}
		c.spanBounds[span] = votes
	}
}
