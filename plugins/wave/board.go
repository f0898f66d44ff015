package wave

import "slices"

// A board holds the votes for every pair of unaligned nodes: a row for each
// node of the smaller network, and a column for each of the larger.
//
// It finds the best pair without a full scan, through upper bounds on rows and
// on spans of a row. Votes only rise, so a vote keeps the bounds valid at once.
// Taking a column can only leave a bound too high, and such a bound is lowered
// when it would otherwise win.
type board struct {
	rows  []row
	taken []bool // by column
	// leaders is a knockout tournament of the rows, by bound. Entry 1 is the
	// winner, and entry i is decided between entries 2i and 2i+1.
	leaders []int32
	// spare holds the counts of aligned rows for reuse.
	spare []*count
}

type row struct {
	similarity []billionths
	// bound is at least the votes in any free column and every span's bound, or
	// none once aligned.
	bound float64
	// count is nil until the row gets a vote or leads, and again once aligned,
	// so only the frontier of the alignment takes memory for votes.
	count *count
}

// none is below any number of votes.
const none = -1.0

func newBoard(rows []row, columns int) *board {
	size := 1
	for size < len(rows) {
		size *= 2
	}
	// An extra row, as if aligned, fills the empty places of the tournament.
	b := &board{rows: append(slices.Clip(rows), row{bound: none}), taken: make([]bool, columns), leaders: make([]int32, 2*size)}
	for i := range size {
		b.leaders[size+i] = int32(min(i, len(rows)))
	}
	for i := size - 1; i > 0; i-- {
		b.playOff(i)
	}
	return b
}

// takeBest removes the row and the column of the best pair, and returns them.
func (b *board) takeBest() (u, v int32) {
	for {
		u = b.leaders[1]
		v, votes := b.countOf(u).best(b.taken)
		if votes < b.rows[u].bound {
			b.setBound(u, votes)
			continue
		}
		b.taken[v] = true
		b.spare, b.rows[u].count = append(b.spare, b.rows[u].count), nil
		b.setBound(u, none)
		return u, v
	}
}

// appendFree appends those of the columns that are not taken.
func (b *board) appendFree(free, columns []int32) []int32 {
	for _, v := range columns {
		if !b.taken[v] {
			free = append(free, v)
		}
	}
	return free
}

// vote adds, to each of these free columns of row u, the similarity of the
// voting pair and the column's own. An aligned row takes no votes.
func (b *board) vote(u int32, columns []int32, voter float64) {
	r := &b.rows[u]
	if r.bound == none || len(columns) == 0 {
		return
	}
	c, bound := b.countOf(u), r.bound
	for _, v := range columns {
		// The order of the additions is the program's; another rounds otherwise.
		votes := c.votes[v] + (voter + r.similarity[v].value())
		c.votes[v] = votes
		if span := &c.spanBounds[v/spanWidth]; votes > *span {
			*span, bound = votes, max(bound, votes)
		}
	}
	if bound > r.bound {
		b.setBound(u, bound)
	}
}

func (b *board) setBound(u int32, bound float64) {
	b.rows[u].bound = bound
	for i := (len(b.leaders)/2 + int(u)) / 2; i > 0; i /= 2 {
		b.playOff(i)
	}
}

func (b *board) playOff(i int) {
	winner, other := b.leaders[2*i], b.leaders[2*i+1]
	if b.rows[other].bound > b.rows[winner].bound {
		winner = other
	}
	b.leaders[i] = winner
}

func (b *board) countOf(u int32) *count {
	r := &b.rows[u]
	if r.count == nil {
		if last := len(b.spare) - 1; last >= 0 {
			r.count, b.spare = b.spare[last], b.spare[:last]
		} else {
			r.count = newCount(len(b.taken))
		}
		r.count.start(r.similarity, b.taken)
	}
	return r.count
}
