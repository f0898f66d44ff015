package isorankn

import (
	"cmp"
	"context"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

const (
	// listLength is the most partners that a star has in one network.
	listLength = 10
	// cliff ends a falling series at a value below this share of the one before.
	cliff = 0.1
	// missingScore is what a pair of leaves without a score counts as. Being
	// positive, it keeps a star none of whose leaves have a score with another.
	missingScore = 1e-30
)

// A star is a node with its best partners in every other network.
type star struct {
	centre   network.Node
	weight   float64
	partners []listed
}

// listed is a partner and its position among those of its network.
type listed struct {
	network.Node
	position int
}

type clustering struct {
	tables pairTables
	// rank is the best position that each node has reached in any star so far.
	rank [][]int
	used [][]bool
}

// cluster takes each network in turn as the source of the stars' centres.
func cluster(ctx context.Context, centres []aligner.Network, tables pairTables) ([]network.Group, error) {
	c := clustering{tables, make([][]int, len(centres)), make([][]bool, len(centres))}
	for _, n := range centres {
		c.rank[n.Position] = slices.Repeat([]int{listLength}, n.NodeCount())
		c.used[n.Position] = make([]bool, n.NodeCount())
	}
	var groups []network.Group
	for _, n := range centres {
		stars, err := c.stars(ctx, n)
		if err != nil {
			return nil, err
		}
		for _, s := range beforeCliff(stars, func(s star) float64 { return s.weight }) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if c.used[n.Position][s.centre.Index] {
				continue
			}
			if leaves := c.leaves(s); len(leaves) > 0 {
				leaves = append(leaves, s.centre)
				for _, x := range leaves {
					c.used[x.Network][x.Index] = true
				}
				groups = append(groups, leaves)
			}
		}
	}
	return groups, nil
}

// stars returns the star of each of n's nodes by falling weight, and updates
// the ranks.
func (c *clustering) stars(ctx context.Context, n aligner.Network) ([]star, error) {
	stars := make([]star, n.NodeCount())
	for u := range stars {
		stars[u].centre = n.Node(int32(u))
	}
	for other := range int32(len(c.rank)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if other == n.Position {
			continue
		}
		share := c.tables.between(n.Position, other).scale / float64(len(c.rank)-1)
		for u, list := range c.tables.bestPartners(n.Position, other) {
			for position, p := range beforeCliff(list, func(p partner) float64 { return float64(p.score) }) {
				if position == 0 {
					stars[u].weight += share * float64(p.score)
				}
				stars[u].partners = append(stars[u].partners, listed{network.Node{Network: other, Index: p.node}, position})
				c.rank[other][p.node] = min(c.rank[other][p.node], position)
			}
		}
	}
	slices.SortStableFunc(stars, func(a, b star) int { return cmp.Compare(b.weight, a.weight) })
	return stars, nil
}

// leaves returns the free partners that no other star lists higher. With three
// or more networks, a star needs leaves in at least two, even if it has no
// partner at all in the others.
func (c *clustering) leaves(s star) network.Group {
	var leaves network.Group
	for _, p := range s.partners {
		if !c.used[p.Network][p.Index] && c.rank[p.Network][p.Index] == p.position {
			leaves = append(leaves, p.Node)
		}
	}
	if len(leaves) == 0 || len(c.rank) == 2 {
		return leaves
	}
	return c.coherent(leaves)
}

// coherent keeps the leaves that also score well with the other networks' leaves.
func (c *clustering) coherent(leaves network.Group) network.Group {
	type pair struct {
		ends  [2]int
		score float64
	}
	var pairs []pair
	for i, x := range leaves {
		for j, y := range leaves[:i] {
			if x.Network != y.Network {
				pairs = append(pairs, pair{[2]int{i, j}, max(c.tables.score(x, y), missingScore)})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.score, a.score) })
	means, counts := make([]float64, len(leaves)), make([]float64, len(leaves))
	for _, p := range beforeCliff(pairs, func(p pair) float64 { return p.score }) {
		for _, i := range p.ends {
			means[i] += p.score
			counts[i]++
		}
	}
	for i := range means {
		means[i] /= max(counts[i], 1)
	}
	var kept network.Group
	least := cliff * slices.Max(means)
	for i, x := range leaves {
		if means[i] > least {
			kept = append(kept, x)
		}
	}
	return kept
}

// beforeCliff cuts a falling series at its first cliff.
func beforeCliff[T any](series []T, value func(T) float64) []T {
	for i := 1; i < len(series); i++ {
		if value(series[i]) < cliff*value(series[i-1]) {
			return series[:i]
		}
	}
	return series
}
