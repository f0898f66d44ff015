package genetic

import (
	"math/rand/v2"
	"slices"
)

// A genome is one alignment. Equal individuals share theirs, so a child of
// equal parents costs nothing.
type genome struct {
	genes []uint16
	sums  sums
	alive bool // scratch for population.renew
}

type individual struct {
	score float64
	*genome
}

// bestFirst breaks ties by genes. That lets one of several equally good
// alignments take over, where chance alone could keep them all for ever.
func bestFirst(a, b individual) int {
	switch {
	case a.score > b.score:
		return -1
	case a.score < b.score:
		return 1
	case a.genome == b.genome:
		return 0
	}
	same := mismatch(a.genes, b.genes)
	return slices.Compare(a.genes[same:], b.genes[same:])
}

// A population is the current generation, and the owner of all genomes.
type population struct {
	members, spare []individual // members is sorted by bestFirst
	used, free     []*genome
	genes          int
}

// blank returns a genome to overwrite. The next renew takes it back unless a
// member has it.
func (p *population) blank() *genome {
	if len(p.free) == 0 {
		p.free = append(p.free, &genome{genes: make([]uint16, p.genes)})
	}
	g := p.free[len(p.free)-1]
	p.free, p.used = p.free[:len(p.free)-1], append(p.used, g)
	return g
}

// renew makes the next generation of survivors, who are in order, and newcomers.
func (p *population) renew(survivors, newcomers []individual) {
	slices.SortFunc(newcomers, bestFirst)
	next := p.spare[:0]
	for len(survivors) > 0 && len(newcomers) > 0 {
		if bestFirst(survivors[0], newcomers[0]) <= 0 {
			next, survivors = append(next, survivors[0]), survivors[1:]
		} else {
			next, newcomers = append(next, newcomers[0]), newcomers[1:]
		}
	}
	next = append(append(next, survivors...), newcomers...)
	for i := range next {
		if i > 0 && bestFirst(next[i-1], next[i]) == 0 {
			next[i] = next[i-1]
		}
		next[i].alive = true
	}
	p.members, p.spare = next, p.members
	p.used = slices.DeleteFunc(p.used, func(g *genome) bool {
		dead := !g.alive
		if g.alive = false; dead {
			p.free = append(p.free, g)
		}
		return dead
	})
}

// uniform reports whether all members are the same.
func (p *population) uniform() bool { return len(p.used) == 1 }

// parents draws two different members, each with a chance in proportion to its
// score plus 1. No weight is below half the largest, so few draws are rejected.
func (p *population) parents(random *rand.Rand) (a, b individual) {
	largest := p.members[0].score + 1
	draw := func(not int) int {
		for {
			if i := random.IntN(len(p.members)); i != not && random.Float64()*largest < p.members[i].score+1 {
				return i
			}
		}
	}
	first := draw(-1)
	return p.members[first], p.members[draw(first)]
}
