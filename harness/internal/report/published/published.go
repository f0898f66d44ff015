// Package published holds what the paper reports, and sets a study beside it.
// Nothing here bears on the study's own numbers.
//
// ranks.csv and the network sizes are from the supplementary tables of the
// paper that Credit names. The counts of pairs and tests are inferred from
// those tables' means and fractions.
package published

import (
	_ "embed" // for ranks.csv
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/evaluate"
	"github.com/nabench/nabench/harness/internal/report/analysis"
)

// Credit names the source.
const Credit = "Vijayan, Gu, Krebs, Meng and Milenković, “Pairwise versus multiple global network alignment”, arXiv:1709.04564"

// Draws is the paper's number of random alignments behind a p-value.
const Draws = 1000

//go:embed ranks.csv
var ranksCSV string

// A paperRank is an entrant's overall rank among twelve, in mode T+S.
type paperRank struct {
	subset   evaluate.Subset
	category evaluate.Category
	method   string
	mean, sd float64
}

func paperRanks() (ranks []paperRank) {
	parse := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return math.NaN()
		}
		return x
	}
	for _, line := range strings.Fields(ranksCSV)[1:] {
		f := strings.Split(line, ",")
		ranks = append(ranks, paperRank{evaluate.Subset(f[0]), evaluate.Category(f[1]), f[2], parse(f[3]), parse(f[4])})
	}
	return ranks
}

func paperMethods() []string {
	return analysis.Distinct(paperRanks(), func(r paperRank) string { return r.method })
}

type paperNetwork struct {
	name         string
	nodes, edges int
}

type paperSet struct {
	name     string
	mapping  evaluate.Subset
	pairs    int
	networks []paperNetwork
}

var paperSets = []paperSet{
	{"yeast-lc", evaluate.Known, 5, []paperNetwork{
		{"yeast0", 1004, 8323}, {"yeast5", 1004, 8739}, {"yeast10", 1004, 9155},
		{"yeast15", 1004, 9571}, {"yeast20", 1004, 9987}, {"yeast25", 1004, 10403},
	}},
	{"phy1", evaluate.Unknown, 6, []paperNetwork{{"fly", 7887, 36285}, {"worm", 3006, 5506}, {"yeast", 6168, 82368}, {"human", 16061, 157650}}},
	{"phy2", evaluate.Unknown, 1, []paperNetwork{{"yeast", 768, 13654}, {"human", 8283, 19697}}},
	{"y2h1", evaluate.Unknown, 6, []paperNetwork{{"fly", 7097, 23370}, {"worm", 2874, 5199}, {"yeast", 3427, 11348}, {"human", 9996, 39984}}},
	{"y2h2", evaluate.Unknown, 1, []paperNetwork{{"yeast", 744, 966}, {"human", 1191, 1567}}},
}

// paperSetNamed takes one of SetNames.
func paperSetNamed(name string) paperSet {
	return paperSets[slices.IndexFunc(paperSets, func(s paperSet) bool { return s.name == name })]
}

// describes reports whether a set has these networks and no others, all of them
// annotated. The published files have up to 0.1% fewer edges than the paper
// lists, and one of its node counts is misprinted.
func (p paperSet) describes(set *dataset.Set) bool {
	const margin = 0.002
	return analysis.Mapping(set) == p.mapping && len(set.Networks) == len(p.networks) && !slices.ContainsFunc(p.networks, func(want paperNetwork) bool {
		at := set.Positions([]string{want.name})[0]
		return at < 0 || set.Networks[at].Terms == nil || math.Abs(float64(set.Networks[at].Graph.EdgeCount())/float64(want.edges)-1) > margin
	})
}

// A paperTable is a ranking that the paper gives.
type paperTable struct {
	framework evaluate.Framework
	subset    evaluate.Subset
	tests     int
}

var paperTables = []paperTable{
	{evaluate.PE, evaluate.TQ, 43}, {evaluate.PE, evaluate.FQ, 57}, {evaluate.PE, evaluate.Known, 30}, {evaluate.PE, evaluate.Unknown, 70},
	{evaluate.ME, evaluate.TQ, 7}, {evaluate.ME, evaluate.FQ, 9}, {evaluate.ME, evaluate.Known, 6}, {evaluate.ME, evaluate.Unknown, 10},
}

// pools reports whether the table has tests of the set.
func (t paperTable) pools(set paperSet) bool {
	byMapping := t.subset == evaluate.Known || t.subset == evaluate.Unknown
	return (!byMapping || t.subset == set.mapping) && (t.framework == evaluate.PE || len(set.networks) > 2)
}

// SetNames returns the names under which the paper's sets are recognised.
func SetNames() (names []string) {
	for _, s := range paperSets {
		names = append(names, s.name)
	}
	return names
}

// Covers reports whether a set is named as one of the paper's and is not simulated.
func Covers(set *dataset.Set) bool { return !set.Simulated && slices.Contains(SetNames(), set.Name) }
