package vec

import "fmt"

// A Sparse is a matrix built row by row, with Add and EndRow. The zero value
// has no rows. Mul is fastest when rows of like length follow each other.
type Sparse struct {
	ends    []int // of each row in entries
	entries []entry
	cols    int // one more than the largest column
}

type entry struct {
	col   uint32
	value float32
}

// Add appends an entry to the row being built.
func (s *Sparse) Add(col int32, value float32) {
	s.entries = append(s.entries, entry{uint32(col), value})
	s.cols = max(s.cols, int(uint32(col))+1)
}

// EndRow finishes a row, which may be empty.
func (s *Sparse) EndRow() { s.ends = append(s.ends, len(s.entries)) }

// Rows returns the number of finished rows.
func (s *Sparse) Rows() int { return len(s.ends) }

// SetScaled makes s a copy of from with each column multiplied by its scale.
func (s *Sparse) SetScaled(from *Sparse, scale []float32) {
	s.ends, s.entries, s.cols = append(s.ends[:0], from.ends...), append(s.entries[:0], from.entries...), from.cols
	for i, e := range s.entries {
		s.entries[i].value *= scale[e.col]
	}
}

// Mul sets the first Rows() rows of dst to s × src. The two may overlap only
// where no row of src is read after the same row of dst is written.
func (s *Sparse) Mul(dst, src Strip) { s.MulRows(dst[:s.Rows()], src, 0) }

// MulRows fills dst with the rows of s × src from first on.
func (s *Sparse) MulRows(dst, src Strip, first int) {
	if len(src) < s.cols {
		panic(fmt.Sprintf("vec: a strip of %d rows for a matrix of %d columns", len(src), s.cols))
	}
	start := 0
	if first > 0 {
		start = s.ends[first-1]
	}
	mulRows(dst, src, s.entries, s.ends[first:first+len(dst):len(s.ends)], start)
}

func mulRowsPortable(dst, src Strip, entries []entry, ends []int, start int) {
	for i, end := range ends {
		var sum [Lanes]float32
		for _, e := range entries[start:end] {
			for lane, value := range &src[e.col] {
				// The conversion forbids a fused multiply-add, which rounds otherwise.
				sum[lane] += float32(e.value * value)
			}
		}
		dst[i], start = sum, end
	}
}
