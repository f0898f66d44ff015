package measure

import "github.com/nabench/nabench/harness/internal/input/dataset"

// truth is the true mapping, with its labels numbered.
type truth struct {
	labelOf []int32 // by node
	labels  int
	pairs   int64 // pairs of nodes with one label, in different networks
}

func newTruth(networks []*dataset.Network) *truth {
	t := &truth{}
	numbers := make(map[string]int32)
	var inEarlierNetworks []int64
	for _, n := range networks {
		first := len(t.labelOf)
		for _, label := range n.Identity {
			number, seen := numbers[label]
			if !seen {
				number = int32(len(numbers))
				numbers[label] = number
				inEarlierNetworks = append(inEarlierNetworks, 0)
			}
			t.labelOf = append(t.labelOf, number)
			t.pairs += inEarlierNetworks[number]
		}
		for _, number := range t.labelOf[first:] {
			inEarlierNetworks[number]++
		}
	}
	t.labels = len(numbers)
	return t
}

// A truthCounter compares the labels within each group.
type truthCounter struct {
	*placement
	*truth
	alignedPairs int64
	bearers      []int32 // by label; zero between groups
	logs         []float64
}

func newTruthCounter(p *placement, t *truth) *truthCounter {
	c := &truthCounter{placement: p, truth: t, bearers: make([]int32, t.labels), logs: logTable(int(p.largest))}
	for _, g := range p.groups {
		c.alignedPairs += pairsAmong(g.slots.size())
	}
	return c
}

func (c *truthCounter) count() truthCounts {
	var correct int64
	var consistency float64
	for i, g := range c.groups {
		members := c.nodesIn(g.slots)
		if len(members) > 2 {
			correct += c.tally(int32(i))
			consistency += c.consistency(members)
		} else if c.labelOf[members[0]] == c.labelOf[members[1]] {
			correct += int64(g.parts.size() - 1)
			consistency++
		}
	}
	return truthCounts{
		truePairs: retrieval{claimed: c.alignedPairs, correct: correct, known: c.pairs},
		mnc:       ratio(consistency, float64(len(c.groups))),
	}
}

// tally fills c.bearers from a group and returns its number of true pairs.
func (c *truthCounter) tally(g int32) (correct int64) {
	for _, part := range c.partsOf(g) {
		members := c.nodesIn(part.slots)
		for _, v := range members {
			correct += int64(c.bearers[c.labelOf[v]])
		}
		for _, v := range members {
			c.bearers[c.labelOf[v]]++
		}
	}
	return correct
}

// consistency returns 1 minus the normalised entropy of the labels in c.bearers,
// which it clears.
func (c *truthCounter) consistency(members []int32) float64 {
	var distinct, commonest int
	var entropy float64
	for _, v := range members {
		if bearers := int(c.bearers[c.labelOf[v]]); bearers > 0 {
			c.bearers[c.labelOf[v]] = 0
			distinct++
			commonest = max(commonest, bearers)
			entropy += float64(bearers) * (c.logs[len(members)] - c.logs[bearers])
		}
	}
	switch {
	case distinct == 1:
		return 1
	case distinct*commonest == len(members):
		// Exactly 0: NCV-MNC's root would turn an error of 1e-16 into 1e-8.
		return 0
	}
	return 1 - entropy/float64(len(members))/c.logs[distinct]
}
