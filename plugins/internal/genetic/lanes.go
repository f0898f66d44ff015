package genetic

import "math/bits"

// Alignments are scored 64 at a time, each in its own lane. A yes-or-no fact,
// such as that an edge is conserved, is then one bit of a mask for them all.
const (
	laneCount = 64
	// laneGroup is the step in which lanes are put to use.
	laneGroup = 8
)

// lanes holds one node's image in each alignment.
type lanes [laneCount]uint16

// totals holds a sum for each alignment.
type totals [laneCount]uint32

// transposePortable sets image[u][lane] = maps[lane][u], for u from first on.
func transposePortable(image []lanes, maps [][]uint16, first int) {
	const block = 128 // nodes whose lanes fit the first-level cache
	for ; first < len(image); first += block {
		part := image[first:min(first+block, len(image))]
		for lane, f := range maps {
			for u, x := range f[first:][:len(part)] {
				part[u][lane%laneCount] = x
			}
		}
	}
}

// findLinksPortable sets each edge's mask to those of the first width lanes in
// which the images of its ends are neighbours.
func findLinksPortable(masks []uint64, edges []edge, image []lanes, width int, adjacency adjacency) {
	for i, e := range edges {
		us, vs := &image[e.u], &image[e.v]
		var mask uint64
		for lane := width - 1; lane >= 0; lane-- {
			mask = mask<<1 | uint64(adjacency.at(us[lane], vs[lane]))
		}
		masks[i] = mask
	}
}

// sumSimilarity adds up each node's similarity to its image, in the first width
// lanes.
func sumSimilarity(sums *totals, image []lanes, width int, similarity similarityMatrix) {
	row := func(u int) *table { return (*table)(similarity.values[u*similarity.columns:]) }
	u := 0
	for ; u+4 <= len(image); u += 4 {
		x, a, b, c, d := (*[4]lanes)(image[u:]), row(u), row(u+1), row(u+2), row(u+3)
		for lane := range sums[:width] {
			sums[lane] += uint32(a[x[0][lane]]) + uint32(b[x[1][lane]]) + uint32(c[x[2][lane]]) + uint32(d[x[3][lane]])
		}
	}
	for ; u < len(image); u++ {
		for lane, x := range image[u][:width] {
			sums[lane] += uint32(row(u)[x])
		}
	}
}

// sumSimilarityWhere is like sumSimilarity, for the lanes in each node's mask.
func sumSimilarityWhere(sums *totals, masks []uint64, image []lanes, similarity similarityMatrix) {
	for u, mask := range masks {
		row := similarity.row(u)
		for ; mask != 0; mask &= mask - 1 {
			lane := bits.TrailingZeros64(mask) % laneCount
			sums[lane] += uint32(row[image[u][lane]])
		}
	}
}

// flip inverts a lane in the masks of these nodes.
func flip(masks []uint64, nodes []uint16, lane int) {
	bit := uint64(1) << lane
	for _, x := range nodes {
		masks[x] ^= bit
	}
}

// tally counts, for each lane, the masks that have its bit. Carry-save adders
// keep all the counts at once, a binary digit of each in every plane.
func tally(masks []uint64) (counts totals) {
	var planes [32]uint64
	ripple := func(carry uint64, plane int) {
		for ; carry != 0; plane++ {
			planes[plane], carry = planes[plane]^carry, planes[plane]&carry
		}
	}
	var ones, twos, fours, eights uint64
	for ; len(masks) >= 16; masks = masks[16:] {
		var carries [2]uint64
		for half := range carries {
			m := (*[8]uint64)(masks[8*half:])
			var twosA, twosB, foursA, foursB uint64
			twosA, ones = addBits(ones, m[0], m[1])
			twosB, ones = addBits(ones, m[2], m[3])
			foursA, twos = addBits(twos, twosA, twosB)
			twosA, ones = addBits(ones, m[4], m[5])
			twosB, ones = addBits(ones, m[6], m[7])
			foursB, twos = addBits(twos, twosA, twosB)
			carries[half], fours = addBits(fours, foursA, foursB)
		}
		var sixteens uint64
		sixteens, eights = addBits(eights, carries[0], carries[1])
		ripple(sixteens, 4)
	}
	planes[0], planes[1], planes[2], planes[3] = ones, twos, fours, eights
	for _, mask := range masks {
		ripple(mask, 0)
	}
	for digit, plane := range planes {
		for ; plane != 0; plane &= plane - 1 {
			counts[bits.TrailingZeros64(plane)%laneCount] += 1 << digit
		}
	}
	return counts
}

func addBits(a, b, c uint64) (carry, sum uint64) {
	return a&b | (a^b)&c, a ^ b ^ c
}
