package lgraal

import (
	"context"
	"slices"

	"github.com/nabench/nabench/plugins/internal/parallel"
)

// candidates are the pairs of one query node that the relaxation may select.
// A candidate's value is its own worth plus the weight of its local matching.
// There can be tens of millions, so each has only an upper bound.
type candidates struct {
	targets []int32 // increasing
	bounds  []int64
	states  []state
	// own holds, by target, 2s plus the pair's multipliers, where not 0.
	own map[int32]int64
	// refined lists the candidates to reset when the multipliers change.
	refined []refinement
}

// state says how far a candidate has come in this iteration.
type state uint8

const (
	bounded state = iota
	solved        // its bound is its value
	listed        // and the matcher has it
)

type refinement struct {
	at int32
	by int64
}

func newCandidates(ctx context.Context, p *problem, cores int) ([]candidates, error) {
	all := make([]candidates, p.query.NodeCount())
	scratch := make([][]int32, cores)
	err := parallel.For(ctx, cores, len(all), func(w, i int) {
		scratch[w] = positiveAt(scratch[w], p.row(int32(i)))
		all[i].targets = slices.Clone(scratch[w])
	})
	if err != nil {
		return nil, err
	}
	return all, parallel.For(ctx, cores, len(all), func(w, i int) {
		if len(all[i].targets) > 0 {
			scratch[w] = resized(scratch[w], p.target.NodeCount())
			setBounds(p, all, int32(i), scratch[w])
		}
	})
}

// setBounds bounds the local matchings of i's candidates, whatever the
// multipliers, by letting every l take its best j. best is scratch space.
func setBounds(p *problem, all []candidates, i int32, best []int32) {
	clear(best)
	for _, j := range p.query.Neighbors(i) {
		cells := p.row(j)
		for _, l := range all[j].targets {
			best[l] = max(best[l], int32(cells[l]))
		}
	}
	c := &all[i]
	c.bounds, c.states, c.own = make([]int64, len(c.targets)), make([]state, len(c.targets)), map[int32]int64{}
	for at, k := range c.targets {
		var sum, largest, count int64
		for _, l := range p.higherNeighbors[k] {
			cell := int64(best[l])
			sum, largest, count = sum+cell, max(largest, cell), count+min(cell, 1)
		}
		count = min(count, int64(p.query.Degree(i)))
		c.bounds[at] = count*(p.topology(i, k)-1) + min(sum, count*largest)
	}
	for _, h := range p.hits[i] {
		c.pay(h.target, int64(h.reward))
	}
}

// pay adds to the own worth of the pair with k, if that is a candidate.
func (c *candidates) pay(k int32, amount int64) {
	if at, found := slices.BinarySearch(c.targets, k); found {
		c.own[k] += amount
		c.bounds[at] += amount
	}
}

// refine lowers a bound, given one on the local matching, and returns by how
// much. A lasting bound owes nothing to multipliers, so it holds for good.
func (c *candidates) refine(at int32, local int64, lasting bool) int64 {
	by := max(0, c.bounds[at]-c.own[c.targets[at]]-local)
	c.bounds[at] -= by
	if lasting {
		c.refined = append(c.refined, refinement{at, 0})
	} else {
		c.refined = append(c.refined, refinement{at, by})
	}
	return by
}

// forget undoes what held only under the last iteration's multipliers.
func (c *candidates) forget() {
	for _, r := range c.refined {
		c.bounds[r.at] += r.by
		c.states[r.at] = bounded
	}
	c.refined = c.refined[:0]
}
