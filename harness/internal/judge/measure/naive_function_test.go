package measure

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/nabench/nabench/harness/network"
)

var binomials = map[[2]int]*big.Int{}

func choose(n, k int) *big.Int {
	key := [2]int{n, k}
	if binomials[key] == nil {
		binomials[key] = big.NewInt(1)
		if k > 0 {
			binomials[key].Mul(choose(n, k-1), big.NewInt(int64(n-k+1))).Div(binomials[key], big.NewInt(int64(k)))
		}
	}
	return binomials[key]
}

// unlikely reports, in exact arithmetic, whether H(population, marked, draws, x)
// is below 1/20.
func unlikely(population, marked, draws, x int) bool {
	// H is symmetric in marked and draws, and cheaper with few draws.
	marked, draws = max(marked, draws), min(marked, draws)
	ways := new(big.Int).Set(choose(population, draws))
	for i := range min(x, draws+1) {
		ways.Sub(ways, new(big.Int).Mul(choose(marked, i), choose(population-marked, draws-i)))
	}
	return ways.Mul(ways, big.NewInt(20)).Cmp(choose(population, draws)) < 0
}

func (n naive) terms(v network.Node) []string { return n.networks[v.Network].Terms[v.Index] }

func (n naive) annotated(nodes []network.Node) []network.Node {
	return slices.DeleteFunc(slices.Clone(nodes), func(v network.Node) bool { return len(n.terms(v)) == 0 })
}

func (n naive) carriers(nodes []network.Node, term string) []network.Node {
	return slices.DeleteFunc(slices.Clone(nodes), func(v network.Node) bool { return !slices.Contains(n.terms(v), term) })
}

func (n naive) termCounts(nodes []network.Node) (counts map[string]int, total int) {
	counts = map[string]int{}
	for _, v := range nodes {
		for _, term := range n.terms(v) {
			counts[term]++
			total++
		}
	}
	return counts, total
}

func (n naive) addFunction(s Scores) {
	if n.networks[0].Terms == nil {
		return
	}
	var groups, pairs, sharing int
	for _, group := range n.groups {
		members := n.annotated(group)
		if len(members) < 2 {
			continue
		}
		counts, total := n.termCounts(members)
		groups++
		s[MNE] += normalisedEntropy(counts, len(members))
		s[MNEAnnotations] += normalisedEntropy(counts, total)
		eachPair(members, func(u, v network.Node) {
			pairs++
			if slices.ContainsFunc(n.terms(u), func(term string) bool { return slices.Contains(n.terms(v), term) }) {
				sharing++
			}
		})
	}
	s[MNE], s[MNEAnnotations], s[GC] = s[MNE]/float64(groups), s[MNEAnnotations]/float64(groups), divide(sharing, pairs)
	if groups == 0 {
		s[MNE], s[MNEAnnotations] = math.NaN(), math.NaN()
	}
	p2, p3 := n.predict(2), n.predict(3)
	setRetrieval(s, PPF2, RPF2, FPF2, p2.Correct, len(p2.Annotations), p2.Known)
	setRetrieval(s, PPF3, RPF3, FPF3, p3.Correct, len(p3.Annotations), p3.Known)
	if len(n.networks) == 2 {
		s[PPF1], s[RPF1], s[FPF1] = s[PPF3], s[RPF3], s[FPF3]
	}
}

func crossPairs(nodes []network.Node) (pairs int) {
	eachPair(nodes, func(u, v network.Node) {
		if u.Network != v.Network {
			pairs++
		}
	})
	return pairs
}

func without(nodes []network.Node, v network.Node) []network.Node {
	return slices.DeleteFunc(slices.Clone(nodes), func(u network.Node) bool { return u == v })
}

func (n naive) predict(approach int) Prediction {
	p := Prediction{Applies: true}
	all := n.annotated(n.nodes())
	counts, _ := n.termCounts(all)
	maps.DeleteFunc(counts, func(_ string, carriers int) bool { return carriers < 3 })
	possible, aligned := crossPairs(all), 0
	possibleWith, alignedWith := map[string]int{}, map[string]int{}
	for _, group := range n.groups {
		aligned += crossPairs(n.annotated(group))
	}
	for term, carriers := range counts {
		p.Known += carriers
		possibleWith[term] = crossPairs(n.carriers(all, term))
		for _, group := range n.groups {
			alignedWith[term] += crossPairs(n.carriers(group, term))
		}
	}
	eligible := slices.Sorted(maps.Keys(counts))
	for _, v := range all {
		g := n.groupNumber(int(v.Network), v.Index)
		if g < 0 {
			continue
		}
		mates := without(n.annotated(n.groups[g]), v)
		for _, term := range eligible {
			known, donors := slices.Contains(n.terms(v), term), n.carriers(mates, term)
			var predicted bool
			if approach == 2 {
				predicted = unlikely(len(all)-1, counts[term]-len(n.carriers([]network.Node{v}, term)), len(mates), len(donors))
			} else if slices.ContainsFunc(donors, func(u network.Node) bool { return u.Network != v.Network }) {
				x := alignedWith[term] - crossPairs(n.carriers(n.groups[g], term)) + crossPairs(donors)
				predicted = unlikely(possible, possibleWith[term], aligned, x)
			}
			if predicted {
				p.Annotations = append(p.Annotations, Annotation{v, term, known})
			}
			if predicted && known {
				p.Correct++
			}
		}
	}
	return p
}
