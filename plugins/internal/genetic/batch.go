package genetic

// A batch scores one alignment in each lane, a pair of levels i < j at a time.
//
// CIQ is Σ r²/s over the pairs of clusters that r ≥ 2 networks link, divided by
// the number of links, where s is the smaller cluster's size. Such a pair is
// seen from each of its r edges in turn, with m = r-1, …, 0 later networks
// linking it too. Counting 2m + [m ≥ 1] + [m = 1] each time gives r², and 0
// for r = 1.
type batch struct {
	*problem
	*scratch
	genomes []*genome
	// maps holds each lane's map from level i to j, and image its transpose.
	maps, chained [][]uint16
	image         []lanes
	// tiers lists, for each level, the earlier levels with fewer nodes.
	tiers [][]tier
	// once and twice hold each edge's lanes with m ≥ 1 and with m ≥ 2.
	once, twice []uint64
	similarity  totals
	sums        [laneCount]sums
}

// A tier tells which of a level's nodes are in clusters that reach back to an
// earlier level. A cluster that begins at level i has k-i members, so each
// tier that a cluster is in makes it one larger.
type tier struct {
	level      int
	reached    []uint64 // each node's lanes
	similarity totals   // of those nodes alone
}

func newBatch(p *problem, shared *scratch) *batch {
	last := len(p.levels) - 1
	b := &batch{problem: p, scratch: shared, tiers: make([][]tier, len(p.levels)), image: make([]lanes, p.levels[last-1].NodeCount())}
	for j, l := range p.levels {
		for i, earlier := range p.levels[:j] {
			// The last level only needs to know which nodes are aligned at all.
			if earlier.NodeCount() < l.NodeCount() && (j < last || i == last-1) {
				b.tiers[j] = append(b.tiers[j], tier{level: i, reached: make([]uint64, l.NodeCount())})
			}
		}
	}
	if last > 1 {
		b.once, b.twice = make([]uint64, p.mostEdges), make([]uint64, p.mostEdges)
		for range laneCount {
			b.chained = append(b.chained, make([]uint16, len(b.image)))
		}
	}
	return b
}

// mapInto extends the maps from level i by one level, to j.
func (b *batch) mapInto(i, j int) {
	to, nodes := &b.levels[j], b.levels[i].NodeCount()
	if j == i+1 {
		b.maps = b.maps[:0]
		for _, g := range b.genomes {
			b.maps = append(b.maps, to.permutation(g.genes)[:nodes])
		}
	} else {
		for lane, g := range b.genomes {
			copy(b.permutation[:], to.permutation(g.genes))
			b.permutation.apply(b.chained[lane], b.maps[lane])
			b.maps[lane] = b.chained[lane][:nodes]
		}
	}
	transpose(b.image[:nodes], b.maps)
	for _, t := range b.tiers[j] {
		switch {
		case t.level != i:
		case j == i+1 && 2*nodes > to.NodeCount():
			// The padding is the shorter list.
			for x := range t.reached {
				t.reached[x] = 1<<len(b.genomes) - 1
			}
			for lane, g := range b.genomes {
				flip(t.reached, to.permutation(g.genes)[nodes:], lane)
			}
		default:
			clear(t.reached)
			for lane, f := range b.maps {
				flip(t.reached, f, lane)
			}
		}
	}
}

// scoreEdges moves on to levels i and j, and counts the edges of i that j links too.
func (b *batch) scoreEdges(i, j int) {
	b.mapInto(i, j)
	edges, last := b.levels[i].edges, len(b.levels)-1
	linked := b.linked[:len(edges)]
	if to := b.levels[j].adjacency; !b.levels[i].rows.findLinks(linked, b.maps, to) {
		findLinks(linked, edges, b.image, len(b.genomes), to)
	}
	if i+1 == last {
		b.addLinks(i, linked, 4)
		return
	}
	b.addLinks(i, linked, 2)
	once, twice := b.once[:len(edges)], b.twice[:len(edges)]
	if j == i+1 {
		clear(once)
		clear(twice)
	}
	for e, mask := range linked {
		twice[e] |= once[e] & mask
		once[e] |= mask
	}
	if j == last {
		b.addLinks(i, once, 2)
		b.addLinks(i, twice, -1)
	}
}

// leastSize returns the size of a cluster of level i that is in no tier.
func (b *batch) leastSize(i int) float64 { return float64(len(b.levels) - len(b.tiers[i])) }

// addLinks adds weight/s for each of level i's edges and each lane in its mask.
// It takes the clusters to be the smallest, and corrects that tier by tier.
func (b *batch) addLinks(i int, masks []uint64, weight float64) {
	add := func(masks []uint64, weight float64) {
		for lane, count := range tally(masks) {
			b.sums[lane].links += weight * float64(count)
		}
	}
	add(masks, weight/b.leastSize(i))
	for _, t := range b.tiers[i] {
		for e, ends := range b.levels[i].edges {
			b.masked[e] = masks[e] & t.reached[ends.u] & t.reached[ends.v]
		}
		size := float64(len(b.levels) - t.level)
		add(b.masked[:len(masks)], weight/size-weight/(size-1))
	}
}

// gatherSimilarity totals the similarity of some of level i's nodes to their
// images.
func (b *batch) gatherSimilarity(i, j, first, end int) {
	image, rows := b.image[first:end], b.levels[i].similarity[j].from(first)
	sumSimilarity(&b.similarity, image, len(b.genomes), rows)
	for at := range b.tiers[i] {
		t := &b.tiers[i][at]
		sumSimilarityWhere(&t.similarity, t.reached[first:end], image, rows)
	}
}

// addSimilarity takes in the gathered totals, divided by the number of pairs in
// a cluster, tier by tier like addLinks.
func (b *batch) addSimilarity(i int) {
	take := func(gathered *totals, weight float64) {
		for lane, total := range gathered {
			b.sums[lane].similarity += weight * float64(total)
		}
		*gathered = totals{}
	}
	perPair := func(size float64) float64 { return 2 / (size * (size - 1)) }
	take(&b.similarity, perPair(b.leastSize(i)))
	for at, t := range b.tiers[i] {
		size := float64(len(b.levels) - t.level)
		take(&b.tiers[i][at].similarity, perPair(size)-perPair(size-1))
	}
}

// finish hands each genome its sums.
func (b *batch) finish() {
	induced := b.inducedEdges()
	for lane, g := range b.genomes {
		b.sums[lane].induced = float64(induced[lane])
		g.sums = b.sums[lane]
	}
	b.genomes, b.sums = b.genomes[:0], [laneCount]sums{}
}

// inducedEdges counts the last level's edges between aligned nodes.
func (b *batch) inducedEdges() (counts totals) {
	last := len(b.levels) - 1
	edges := b.levels[last].edges
	if len(b.tiers[last]) == 0 {
		for lane := range counts {
			counts[lane] = uint32(len(edges))
		}
		return counts
	}
	aligned := b.tiers[last][0].reached
	for e, ends := range edges {
		b.masked[e] = aligned[ends.u] & aligned[ends.v]
	}
	return tally(b.masked[:len(edges)])
}
