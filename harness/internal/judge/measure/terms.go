package measure

import "math/bits"

// maskSize is how many members of a group one bit mask can stand for.
const maskSize = 64

// A termCounter takes the counts behind the functional measures, in one pass
// over the aligned nodes' annotations. In a random group nearly every term occurs
// once, so such terms are only counted, and work is spent on the repeated ones.
type termCounter struct {
	*placement
	*annotations
	enrichment *enrichmentTest
	partners   *partnerTest

	lastSlot []int32  // by term: the latest slot that carried it, counted from 1
	repeats  []repeat // by term; zero between groups
	repeated []int32  // the terms that occur more than once in the current group
	masks    []uint64 // by term, for sharingPairsOf; zero between uses

	prefetched int32
}

// A repeat describes the carriers of a term among the members visited so far.
type repeat struct {
	members      uint64 // a bit for each of the group's first maskSize slots
	carriers     int32
	part, inPart int32 // the latest carrier's part, and the carriers in it
}

func newTermCounter(p *placement, a *annotations) *termCounter {
	return &termCounter{
		placement: p, annotations: a,
		enrichment: newEnrichmentTest(a, p.largest),
		partners:   newPartnerTest(p, a),
		lastSlot:   make([]int32, len(a.terms)),
		repeats:    make([]repeat, len(a.terms)),
		repeated:   make([]int32, 0, len(a.terms)),
		masks:      make([]uint64, len(a.terms)),
	}
}

func (c *termCounter) count() (counts termCounts) {
	clear(c.lastSlot)
	c.partners.reset()
	for g, members := range c.partners.annotatedInGroup {
		if g%lookahead == 0 {
			c.prefetch(c.upcoming(g))
		}
		if members >= 2 {
			c.countGroup(c.groups[g].slots, members, &counts)
		}
	}
	counts.byEnrichment.known = c.known
	counts.byPartners = c.partners.count()
	return counts
}

// countGroup adds a group with the given number of annotated members.
func (c *termCounter) countGroup(slots span, members int32, counts *termCounts) {
	row := c.enrichment.row(members)
	annotations, rare, sharingPairs := c.scan(slots, row.rare)
	if slots.size() > maskSize {
		sharingPairs = c.sharingPairsOf(c.nodesIn(slots))
	}
	counts.annotatedGroups++
	counts.annotatedPairs += pairsAmong(members)
	counts.sharingPairs += sharingPairs

	// Each logarithm of a share is a difference, so a share of 1 adds exactly 0.
	logMembers, logAnnotations := c.logs[members], c.logs[annotations]
	var overMembers, overAnnotations float64
	single := annotations
	for _, t := range c.repeated {
		carriers := c.repeats[t].carriers
		c.repeats[t].carriers = 0
		single -= carriers
		rare -= carriers * row.rare.holds(t)
		overMembers += float64(carriers) * (logMembers - c.logs[carriers])
		overAnnotations += float64(carriers) * (logAnnotations - c.logs[carriers])
		if t >= c.firstEligible {
			needed := c.enrichment.needed(row, t)
			right := int64(carriers * oneIf(carriers >= needed.byCarrier))
			wrong := int64((members - carriers) * oneIf(carriers >= needed.byOther))
			counts.byEnrichment.correct += right
			counts.byEnrichment.claimed += right + wrong
		}
	}
	counts.byEnrichment.claimed += int64(rare) * int64(members-1)
	if distinct := int(single) + len(c.repeated); distinct > 1 {
		counts.memberEntropy += (overMembers + float64(single)*logMembers) / (float64(members) * c.logs[distinct])
		counts.annotationEntropy += (overAnnotations + float64(single)*logAnnotations) / (float64(annotations) * c.logs[distinct])
	}
}

// holds is 1 if position i lies in the span and 0 if not.
func (s span) holds(i int32) int32 { return oneIf(uint32(i-s.start) < uint32(s.size())) }

// scan finds a group's repeated terms. It returns the number of the group's
// annotations, of those with a term in rareTerms, and, unless the group exceeds
// maskSize, of its pairs with a term in common.
func (c *termCounter) scan(slots span, rareTerms span) (annotations, rare int32, sharingPairs int64) {
	c.repeated = c.repeated[:0]
	lastSlot := c.lastSlot
	for slot := slots.start; slot < slots.end; slot++ {
		terms := c.termsOf(c.nodes[slot])
		annotations += int32(len(terms))
		var sharers uint64
		for _, t := range terms {
			rare += rareTerms.holds(t)
			if lastSlot[t] > slots.start {
				sharers |= c.addRepeat(t, slot, slots.start)
			}
			lastSlot[t] = slot + 1
		}
		sharingPairs += int64(bits.OnesCount64(sharers))
	}
	return annotations, rare, sharingPairs
}

// addRepeat records a further carrier of term t and returns the earlier ones.
func (c *termCounter) addRepeat(t, slot, firstSlot int32) (earlier uint64) {
	r := &c.repeats[t]
	if r.carriers == 0 {
		previous := c.lastSlot[t] - 1
		*r = repeat{members: 1 << uint32(previous-firstSlot), carriers: 1, part: c.partOfSlot[previous], inPart: 1}
		c.repeated = append(c.repeated, t)
	}
	if part := c.partOfSlot[slot]; part != r.part {
		r.part, r.inPart = part, 0
	}
	c.partners.support[t] += int64(r.carriers - r.inPart)
	earlier = r.members
	r.members |= 1 << uint32(slot-firstSlot)
	r.carriers++
	r.inPart++
	return earlier
}

// sharingPairsOf counts the pairs of nodes with a term in common, comparing each
// node with maskSize others at a time. It is the one step that is quadratic in the
// size of a group.
func (c *termCounter) sharingPairsOf(nodes []int32) (pairs int64) {
	masks := c.masks
	for len(nodes) > 0 {
		block := nodes[:min(maskSize, len(nodes))]
		for i, v := range nodes {
			var sharers uint64
			for _, t := range c.termsOf(v) {
				sharers |= masks[t]
			}
			pairs += int64(bits.OnesCount64(sharers))
			if i < maskSize {
				for _, t := range c.termsOf(v) {
					masks[t] |= 1 << i
				}
			}
		}
		for _, v := range block {
			for _, t := range c.termsOf(v) {
				masks[t] = 0
			}
		}
		nodes = nodes[len(block):]
	}
	return pairs
}
