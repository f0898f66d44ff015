package convexalign

import (
	"math"

	"github.com/nabench/nabench/plugins/internal/vec"
)

const (
	// leastCell keeps X and Y clear of denormal numbers, which are slow. It is
	// twenty orders of magnitude below what the final rounding can tell from 0.
	leastCell = 1e-24
	// largestPower of two by which a cell may grow in a round without overflow.
	largestPower = 100
	// rounder, added to a float32, leaves the nearest integer in the low bits.
	rounder = 3 << 22
)

// lanes holds a value for each column of a panel.
type lanes = [vec.Lanes]float32

// exp2Terms is the Taylor series of 2^f, highest power first. On [-½, ½] it is
// as exact as a float32.
var exp2Terms = func() (terms [7]float32) {
	term := 1.0
	for power := range terms {
		terms[len(terms)-1-power] = float32(term)
		term *= math.Ln2 / float64(power+1)
	}
	return terms
}()

// An update is one round's change to some rows of a panel of X and Y. Both are
// stored before normalisation, since a row's norm is known only after the last
// panel; the scales are applied as the cells are next read.
type update struct {
	x, y vec.Strip
	// edgesX and edgesY hold the scores plus lambda_edge·G₁·X·G₂, and the same for Y.
	edgesX, edgesY vec.Strip
	// The scales normalise X's rows and Y's columns. The sizes are those of
	// the classes; a column of padding has size and scale 0.
	rowScales, rowSizes []float32
	colScales, colSizes lanes
	mu                  float32
	// rate is 0 in a round that replaces a cell by its gradient F. Otherwise
	// the cell is multiplied by 2^(rate·F).
	rate float32

	// These receive the sums of the new cells, or of their squares at rate 0.
	rowSums []float32
	colSums lanes
	// power rises to the largest rate·F.
	power float32
}

// applyPortable rounds exactly as the assembly does. Its conversions forbid
// fused multiply-adds.
func (u *update) applyPortable() {
	u.colSums = lanes{}
	for i := range u.x {
		var sums [8]float32
		for lane := range vec.Lanes {
			x := max(u.x[i][lane]*u.rowScales[i], leastCell)
			y := max(u.y[i][lane]*u.colScales[lane], leastCell)
			fx := float32(u.mu*y) + baseScore + u.edgesX[i][lane]
			fy := float32(u.mu*x) + baseScore + u.edgesY[i][lane]
			if u.rate == 0 {
				u.x[i][lane], u.y[i][lane] = fx, fy
				x, y = fx*fx, fy*fy
			} else {
				fx, fy = float32(fx*u.rate), float32(fy*u.rate)
				u.power = max(u.power, fx, fy)
				x, y = x*exp2(fx), y*exp2(fy)
				u.x[i][lane], u.y[i][lane] = x, y
			}
			sums[lane%8] += float32(x * u.colSizes[lane])
			u.colSums[lane] += float32(y * u.rowSizes[i])
		}
		u.rowSums[i] = ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
	}
}

func exp2(t float32) float32 {
	shifted := t + rounder
	fraction := t - (shifted - rounder)
	value := exp2Terms[0]
	for _, term := range exp2Terms[1:] {
		value = float32(value*fraction) + term
	}
	return math.Float32frombits(math.Float32bits(value) + math.Float32bits(shifted)<<23)
}
