package lgraal

import "slices"

// A draft is a partial alignment under change.
type draft struct {
	*problem
	// image and source map nodes to their partners, or to none.
	image, source []int32
	// queryFree and targetFree count each node's unaligned neighbours.
	queryFree, targetFree []int32
	// region is the one being grown, and regionOf the number of the one in
	// which each query node was aligned.
	region   region
	regionOf []int32

	search targetSearch
}

// A region grows from one planted pair, blind to the rest of the alignment: it
// counts only its own edges, and only the hits next to its root. The zero
// region is the whole alignment, and counts everything.
type region struct {
	number int32
	root   nodePair
}

func (d *draft) countsEdgesOf(i int32) bool { return d.regionOf[i] >= d.region.number }

func (d *draft) countsHit(j, l int32) bool {
	return d.region.number == 0 || d.query.HasEdge(d.region.root.j, j) && d.target.HasEdge(d.region.root.l, l)
}

func newDraft(p *problem, seed []int32) *draft {
	d := &draft{
		problem: p, image: noNodes(len(seed)), source: noNodes(p.target.NodeCount()),
		queryFree: make([]int32, len(seed)), targetFree: make([]int32, p.target.NodeCount()),
		regionOf: make([]int32, len(seed)), search: targetSearch{support: make([]support, p.target.NodeCount())},
	}
	for i := range d.queryFree {
		d.queryFree[i] = int32(p.query.Degree(int32(i)))
	}
	for k := range d.targetFree {
		d.targetFree[k] = int32(p.target.Degree(int32(k)))
	}
	for i, k := range seed {
		if k != none {
			d.add(int32(i), k)
		}
	}
	return d
}

func (d *draft) add(i, k int32) {
	d.image[i] = k
	changeFree(d.queryFree, d.query.Neighbors(i), -1)
	d.setSource(k, i)
}

func (d *draft) remove(i int32) {
	d.setSource(d.image[i], none)
	d.image[i] = none
	changeFree(d.queryFree, d.query.Neighbors(i), +1)
}

// setSource gives a free target to i, or frees a taken one.
func (d *draft) setSource(k, i int32) {
	d.source[k] = i
	if i == none {
		changeFree(d.targetFree, d.target.Neighbors(k), +1)
	} else {
		changeFree(d.targetFree, d.target.Neighbors(k), -1)
	}
}

func changeFree(free, nodes []int32, by int32) {
	for _, node := range nodes {
		free[node] += by
	}
}

func (d *draft) conserves(i, j int32) bool {
	return d.image[i] != none && d.target.HasEdge(d.image[i], d.image[j])
}

func (d *draft) conservedEdges(j int32) (edges int64) {
	for _, i := range d.query.Neighbors(j) {
		if d.conserves(i, j) {
			edges++
		}
	}
	return edges
}

// isSupported reports whether j's pair has a hit or a conserved edge. The
// program overlooks an edge whose lower-numbered end has a hit.
func (d *draft) isSupported(j int32) bool {
	if d.reward(j, d.image[j]) > 0 {
		return true
	}
	return slices.ContainsFunc(d.query.Neighbors(j), func(i int32) bool {
		return d.conserves(i, j) && (i > j || d.reward(i, d.image[i]) == 0)
	})
}
