package measure

import (
	"math/bits"
	"slices"
)

// A resnikCounter takes the mean Resnik similarity of aligned pairs in one branch.
//
// A term's best match among a node's terms is its most informative ancestor that
// the node implies. So no table of term pairs is needed, and one walk up a lineage
// finds the best match in each of maskSize nodes.
type resnikCounter struct {
	*placement
	*branch
	members []int32
	masks   []uint64 // by term: the nodes of a block that imply it; zero between uses
}

func newResnikCounter(p *placement, b *branch) *resnikCounter {
	return &resnikCounter{placement: p, branch: b, masks: make([]uint64, len(b.information))}
}

func (c *resnikCounter) mean() float64 {
	var sum float64
	var pairs int64
	for _, g := range c.groups {
		c.members = c.members[:0]
		for _, v := range c.nodesIn(g.slots) {
			if len(c.direct[v]) > 0 {
				c.members = append(c.members, v)
			}
		}
		if len(c.members) < 2 {
			continue
		}
		pairs += pairsAmong(int32(len(c.members)))
		first := 0
		for block := range slices.Chunk(c.members, maskSize) {
			sum += c.matchesIn(block, first)
			first += len(block)
		}
	}
	// A pair's similarity is the mean of its two directions.
	return ratio(sum, 2*float64(pairs))
}

// matchesIn sums, over each member and each other node of a block that starts
// at member first, the mean of the member's terms' best matches in that node.
func (c *resnikCounter) matchesIn(block []int32, first int) (sum float64) {
	masks := c.masks
	for i, v := range block {
		for _, t := range c.implied[v] {
			masks[t] |= 1 << i
		}
	}
	for i, u := range c.members {
		// The shift gives 0 for a member outside the block.
		others := (uint64(1)<<len(block) - 1) &^ (1 << uint(i-first))
		var matches float64
		for _, t := range c.direct[u] {
			unmatched := others
			for _, ancestor := range c.lineage[t] {
				if matched := masks[ancestor] & unmatched; matched != 0 {
					matches += float64(bits.OnesCount64(matched)) * c.information[ancestor]
					if unmatched &^= matched; unmatched == 0 {
						break
					}
				}
			}
		}
		sum += matches / float64(len(c.direct[u]))
	}
	for _, v := range block {
		for _, t := range c.implied[v] {
			masks[t] = 0
		}
	}
	return sum
}
