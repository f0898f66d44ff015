package convexalign

import (
	"context"
	"slices"
)

// tie is the difference below which two values of Z differ only by rounding.
const tie = 1e-5

// An agreement is Z with a zero diagonal, less the nodes already clustered.
type agreement struct {
	// rows holds each node's row within its component.
	rows      [][]float32
	component []*component
	sums      []float64
	used      []bool
}

func newAgreement(ctx context.Context, partners [][]int32, networks, cores int) (*agreement, error) {
	n := len(partners)
	z := &agreement{make([][]float32, n), make([]*component, n), make([]float64, n), make([]bool, n)}
	return z, reconstruct(ctx, components(partners), networks, cores, func(c *component, i int, row []float32) {
		u := c.nodes[i]
		z.rows[u], z.component[u] = slices.Clone(row), c
		z.rows[u][i] = 0
		for _, value := range z.rows[u] {
			z.sums[u] += float64(value)
		}
	})
}

// extract grows a cluster around the node with the most agreement, again and
// again, until such a node agrees with no other by at least least.
func (z *agreement) extract(ctx context.Context, networkOf func(node int32) int, least float64) ([][]int32, error) {
	var clusters [][]int32
	for ctx.Err() == nil {
		seed, found := z.seed()
		if !found || z.bestEntry(seed) < least-tie {
			break
		}
		members := z.grow(seed, networkOf, least)
		for _, u := range members {
			z.used[u] = true
			for j, v := range z.component[u].nodes {
				z.sums[v] -= float64(z.rows[u][j])
			}
		}
		if len(members) > 1 {
			clusters = append(clusters, members)
		}
	}
	return clusters, ctx.Err()
}

// seed returns the free node with the largest sum, if that is positive.
func (z *agreement) seed() (seed int32, found bool) {
	largest := 0.0
	for u, sum := range z.sums {
		if sum > largest && !z.used[u] {
			seed, largest, found = int32(u), sum, true
		}
	}
	return seed, found
}

func (z *agreement) bestEntry(u int32) float64 {
	best := float32(0)
	for j, v := range z.component[u].nodes {
		if z.rows[u][j] > best && !z.used[v] {
			best = z.rows[u][j]
		}
	}
	return float64(best)
}

// grow adds the free node of a further network that has the highest mean
// agreement with the members, while that mean is at least least.
//
// Around a cycle of matchings every step is a tie. The program's rounding
// errors settle it one way or the other, and jitter stands in for them: a fixed
// preference would change how many nodes are stranded between the clusters.
func (z *agreement) grow(seed int32, networkOf func(node int32) int, least float64) []int32 {
	nodes := z.component[seed].nodes
	members, networks := []int32{seed}, []int{networkOf(seed)}
	totals := make([]float64, len(nodes))
	for {
		newest, next, best := members[len(members)-1], int32(-1), 0.0
		for j, v := range nodes {
			totals[j] += float64(z.rows[newest][j]) + jitter(newest, v)
			if totals[j] > best && !z.used[v] && !slices.Contains(networks, networkOf(v)) {
				next, best = v, totals[j]
			}
		}
		if next < 0 || best/float64(len(members)) < least-tie {
			return members
		}
		members, networks = append(members, next), append(networks, networkOf(next))
	}
}

// jitter returns a number in [0, tie) that depends on nothing but the two nodes.
func jitter(u, v int32) float64 {
	const oddMixer = 0x9e3779b97f4a7c15
	hash := (uint64(min(u, v))<<32 | uint64(max(u, v))) * oddMixer
	hash = (hash ^ hash>>32) * oddMixer
	return tie * float64(hash>>40) / (1 << 24)
}
