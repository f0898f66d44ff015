package graphlet

import (
	"iter"
	"math/bits"
	"slices"
	"sync/atomic"
)

// cliques returns the four-cliques at each node and, if asked, the
// five-cliques. A clique is found at its last node, among that node's earlier
// neighbours, which are few enough for a bit matrix.
func (x *index) cliques(withFive bool) (four, five perNode) {
	four, five = x.newPerNode(), x.newPerNode()
	x.eachWith(x.nodeCount(), func() func(int) {
		var m bitMatrix
		return func(i int) {
			last := int32(i)
			members := x.earlier(last)
			if len(members) < 3 {
				return
			}
			m.load(x, last)
			m.countCliques(withFive)
			var allThrees, allFours uint64
			for v, member := range members {
				atomic.AddUint64(&four[member], m.threes[v]/2)
				atomic.AddUint64(&five[member], m.fours[v]/3)
				allThrees += m.threes[v] / 2
				allFours += m.fours[v] / 3
			}
			atomic.AddUint64(&four[last], allThrees/3)
			atomic.AddUint64(&five[last], allFours/4)
		}
	})
	return four, five
}

// A bitMatrix is the adjacency among one node's earlier neighbours.
type bitMatrix struct {
	words  int // in a row
	cells  []uint64
	shared []uint64 // scratch: the intersection of two rows

	// For each member, twice its triangles and three times its four-cliques:
	// a clique is seen from each of its faces.
	threes, fours []uint64
}

func (m *bitMatrix) row(v int) []uint64 { return m.cells[v*m.words:][:m.words] }

func (m *bitMatrix) load(x *index, last int32) {
	base, end := x.first[last], x.split[last]
	size := int(end - base)
	m.words = (size + 63) / 64
	m.cells, m.shared = zeroed(m.cells, size*m.words), zeroed(m.shared, m.words)
	m.threes, m.fours = zeroed(m.threes, size), zeroed(m.fours, size)
	for v := range size {
		row := m.row(v)
		for _, side := range x.sidesOf(base + int32(v)) {
			if side >= end {
				break
			}
			row[(side-base)/64] |= 1 << uint((side-base)%64)
		}
	}
}

func zeroed(s []uint64, size int) []uint64 {
	s = slices.Grow(s[:0], size)[:size]
	clear(s)
	return s
}

// countCliques visits each edge v > w, and each triangle v > w > y.
func (m *bitMatrix) countCliques(withFours bool) {
	for v := range m.threes {
		for w := range setBitsBelow(m.row(v), v) {
			rowV, rowW := m.row(v), m.row(w)
			for i := range m.shared {
				m.shared[i] = rowV[i] & rowW[i]
			}
			triangles := commonBits(rowV, rowW)
			m.threes[v] += triangles
			m.threes[w] += triangles
			if !withFours {
				continue
			}
			var cliques uint64
			for y := range setBitsBelow(m.shared, w) {
				onTriangle := commonBits(m.shared, m.row(y))
				m.fours[y] += onTriangle
				cliques += onTriangle
			}
			m.fours[v] += cliques
			m.fours[w] += cliques
		}
	}
}

func commonBits(a, b []uint64) uint64 {
	count := 0
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return uint64(count)
}

func setBitsBelow(row []uint64, limit int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range row {
			for ; word != 0; word &= word - 1 {
				bit := i*64 + bits.TrailingZeros64(word)
				if bit >= limit || !yield(bit) {
					return
				}
			}
		}
	}
}
