package genetic

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
)

// A genome is one individual's permutations, and what they score.
type genome struct {
	genes []uint16
	sums  sums
}

// A class is all the individuals of a generation that have the same alignment.
// They share one genome, padding included, so a child of two of them is just
// one more. The programs keep each one's padding, which no score depends on.
type class struct {
	score float64
	order int32 // among equal scores
	count int32
	*genome
}

// newClass leaves the score to be filled in.
//
// The programs leave the order of equal scores to chance, which can keep such
// alignments apart, and their children costly, for ever. A sum over the genes is
// inherited, so by this order one of them takes over as a better one would.
func (p *problem) newClass(g *genome, count int32) class {
	c := class{count: count, genome: g}
	for i := 1; i < len(p.levels); i++ {
		c.order += digest(p.alignment(g.genes, i))
	}
	return c
}

// bestFirst is a total order, so a generation does not depend on which core
// made which child.
func (p *problem) bestFirst(a, b class) int {
	switch {
	case a.score > b.score:
		return -1
	case a.score < b.score:
		return 1
	case a.order != b.order:
		return cmp.Compare(a.order, b.order)
	}
	return p.compareAlignments(a.genes, b.genes)
}

// join takes in a class of the same alignment, and returns the genome that is
// left over. Which padding stays does not depend on the order of joining.
func (c *class) join(other class) *genome {
	c.count += other.count
	if same := mismatch(c.genes, other.genes); same < len(c.genes) && other.genes[same] < c.genes[same] {
		c.genome, other.genome = other.genome, c.genome
	}
	return other.genome
}

// A population is the current generation.
type population struct {
	*problem
	classes []class // sorted by bestFirst
	members []int32 // each individual's class, best first
	genomes *pool
	merged  [2][]class // scratch for renew
}

// renew makes the next generation of some runs of classes, each in order. It
// merges them in pairs, round by round, and overwrites the list of runs.
func (p *population) renew(runs [][]class) {
	for round := 0; len(runs) > 1; round++ {
		into := p.merged[round%2][:0]
		for i := 0; i < len(runs); i += 2 {
			var second []class
			if i+1 < len(runs) {
				second = runs[i+1]
			}
			first := len(into)
			into = p.merge(into, runs[i], second)
			runs[i/2] = into[first:]
		}
		p.merged[round%2], runs = into, runs[:(len(runs)+1)/2]
	}
	p.classes, p.members = append(p.classes[:0], runs[0]...), p.members[:0]
	for i, c := range p.classes {
		for range c.count {
			p.members = append(p.members, int32(i))
		}
	}
}

// merge appends a and b in order, joining the classes that both have.
func (p *population) merge(into, a, b []class) []class {
	for len(a) > 0 && len(b) > 0 {
		switch order := p.bestFirst(a[0], b[0]); {
		case order < 0:
			into, a = append(into, a[0]), a[1:]
		case order > 0:
			into, b = append(into, b[0]), b[1:]
		default:
			p.genomes.put(a[0].join(b[0]))
			b = b[1:]
		}
	}
	return append(append(into, a...), b...)
}

// parents draws two different members, each with a chance in proportion to its
// score plus 1, and returns their classes.
func (p *population) parents(random *rand.PCG) (a, b int32) {
	first, second := p.draw(random), p.draw(random)
	for second == first {
		second = p.draw(random)
	}
	return p.members[first], p.members[second]
}

// draw rejects few members, since no weight is below half the largest.
func (p *population) draw(random *rand.PCG) uint64 {
	for {
		// The whole part picks a member, and the fraction accepts it or not,
		// mostly without a look at its score.
		member, rest := bits.Mul64(random.Uint64(), uint64(len(p.members)))
		bar := fraction(rest)*(p.classes[0].score+1) - 1
		if bar < p.classes[len(p.classes)-1].score || bar < p.classes[p.members[member]].score {
			return member
		}
	}
}

// fraction turns random bits into a number from 0 up to 1.
func fraction(random uint64) float64 { return float64(int64(random>>11)) / (1 << 53) }

// below returns a random number from 0 to n-1.
func below(random *rand.PCG, n int) int {
	whole, _ := bits.Mul64(random.Uint64(), uint64(n))
	return int(whole)
}
