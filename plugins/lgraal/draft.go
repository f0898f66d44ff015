package lgraal

// A draft is a partial alignment under change.
type draft struct {
	*problem
	// image and source map nodes to their partners, or to none.
	image, source []int32
	// queryFree and targetFree count each node's unaligned neighbours.
	queryFree, targetFree []int32

	search targetSearch
}

func newDraft(p *problem, seed []int32) *draft {
	d := &draft{
		problem: p, image: noNodes(len(seed)), source: noNodes(p.target.NodeCount()),
		queryFree: make([]int32, len(seed)), targetFree: make([]int32, p.target.NodeCount()),
		search: targetSearch{support: make([]support, p.target.NodeCount())},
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
	d.image[i], d.source[k] = k, i
	d.changeFree(i, k, -1)
}

func (d *draft) remove(i int32) {
	k := d.image[i]
	d.image[i], d.source[k] = none, none
	d.changeFree(i, k, +1)
}

func (d *draft) changeFree(i, k, by int32) {
	for _, j := range d.query.Neighbors(i) {
		d.queryFree[j] += by
	}
	for _, l := range d.target.Neighbors(k) {
		d.targetFree[l] += by
	}
}

// worth returns what W would lose without j's pair.
func (d *draft) worth(j int32) int64 {
	l := d.image[j]
	weight, own := d.reward(j, l), d.topology(j, l)
	for _, i := range d.query.Neighbors(j) {
		if k := d.image[i]; k != none && d.target.HasEdge(k, l) {
			weight += own + d.topology(i, k)
		}
	}
	return weight
}

// isIdle reports whether j's pair has neither a hit nor a conserved edge.
func (d *draft) isIdle(j int32) bool {
	l := d.image[j]
	for _, i := range d.query.Neighbors(j) {
		if k := d.image[i]; k != none && d.target.HasEdge(k, l) {
			return false
		}
	}
	return d.reward(j, l) == 0
}
