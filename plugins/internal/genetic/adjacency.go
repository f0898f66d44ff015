package genetic

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/nabench/nabench/harness/network"
)

// An adjacency is an adjacency matrix whose rows are slid over one another so
// that their entries interlock (Tarjan and Yao's row displacement). It answers
// in one probe like a bit matrix, yet stays in cache at ten thousand nodes.
type adjacency struct {
	// u and v are neighbours if owners[starts[u]+v] is u.
	owners []uint16
	starts []uint32
	// bits is a plain bit matrix, kept where it is hardly larger than owners. The
	// probes of a node's neighbours then fall in a cache line or two.
	bits     []byte
	rowBytes int
}

// Rows of bits come in multiples of rowNodes. That many fit two AVX-512
// registers, in which one instruction looks up all the neighbours of a node.
const rowNodes = 1024

// noOwner is not the number of any node.
const noOwner = maxNodes

// newAdjacency puts each row, fullest first, at the next start where it fits.
func newAdjacency(ctx context.Context, g *network.Graph) (adjacency, error) {
	nodes := make([]int32, g.NodeCount())
	for u := range nodes {
		nodes[u] = int32(u)
	}
	slices.SortStableFunc(nodes, func(u, v int32) int { return cmp.Compare(g.Degree(v), g.Degree(u)) })
	starts := make([]uint32, len(nodes))
	var taken occupancy
	start, searchDegree := 0, len(nodes)
	for _, u := range nodes {
		if err := ctx.Err(); err != nil {
			return adjacency{}, err
		}
		// Gaps that were passed over are worth another look for sparser rows.
		if g.Degree(u) < searchDegree-searchDegree/4 {
			start, searchDegree = 0, g.Degree(u)
		}
		if start = taken.claim(g.Neighbors(u), start, len(nodes)); start > math.MaxInt32/2 {
			return adjacency{}, errors.New("too many edges for the built-in engine; use the native engine or a sparser network")
		}
		starts[u] = uint32(start)
	}
	owners := slices.Repeat([]uint16{noOwner}, int(slices.Max(starts))+len(nodes))
	for _, u := range nodes {
		for _, v := range g.Neighbors(u) {
			owners[starts[u]+uint32(v)] = uint16(u)
		}
	}
	a := adjacency{owners: owners, starts: starts, rowBytes: (len(nodes) + rowNodes - 1) / rowNodes * (rowNodes / 8)}
	if a.rowBytes*len(nodes) <= 4*len(owners) {
		a.bits = bitMatrix(g, a.rowBytes)
	}
	return a, nil
}

func bitMatrix(g *network.Graph, rowBytes int) []byte {
	matrix := make([]byte, rowBytes*g.NodeCount())
	for u := range g.NodeCount() {
		for _, v := range g.Neighbors(int32(u)) {
			matrix[u*rowBytes+int(v/8)] |= 1 << (v % 8)
		}
	}
	return matrix
}

// at returns 1 if u and v are neighbours, and otherwise 0.
func (a adjacency) at(u, v uint16) uint32 { return equal(a.owners[a.starts[u]+uint32(v)], u) }

// equal returns 1 or 0 without a branch, which could not be predicted.
func equal(a, b uint16) uint32 { return (uint32(a^b) - 1) >> 31 }

// An occupancy has a bit for each entry that is in use.
type occupancy []uint64

// claim takes the columns of a row of this width, at the first start that is
// free from about the given one on. It tries 64 starts at a time.
func (o *occupancy) claim(columns []int32, from, width int) int {
	for word := from / 64; ; word++ {
		for len(*o) < word+width/64+2 {
			*o = append(*o, 0)
		}
		window, blocked := (*o)[word:], uint64(0)
		for _, v := range columns {
			if blocked |= window[v/64]>>(v%64) | window[v/64+1]<<(64-v%64); blocked == math.MaxUint64 {
				break
			}
		}
		if blocked == math.MaxUint64 {
			continue
		}
		shift := int32(bits.TrailingZeros64(^blocked))
		for _, v := range columns {
			window[(v+shift)/64] |= 1 << ((v + shift) % 64)
		}
		return word*64 + int(shift)
	}
}
