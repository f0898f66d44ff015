package genetic

// An updater scores an alignment of two networks from a parent's score, when
// few nodes have moved. The result is exactly the scorer's.
type updater struct {
	from, to *level
	moved    []uint16
	places   table
	image    table
	aligned  [maxNodes + 1]uint8 // 1 for a node that is an image
}

// update sets the child's sums, or returns false if scoring it afresh is cheaper.
func (w *updater) update(child, parent *genome) bool {
	before, after := parent.genes[:w.from.NodeCount()], child.genes[:w.from.NodeCount()]
	w.moved = differences(w.places[:], before, after)
	// These are measured costs, in units of an edge's in a batch.
	spare := len(w.from.edges) + 2*len(before) - 100*len(w.moved)
	for i := 0; i < len(w.moved) && spare >= 0; i++ {
		spare -= 5 * w.from.Degree(int32(w.moved[i]))
	}
	if spare < 0 {
		return false
	}
	// In a loop of their own, the reads of the large matrix overlap.
	conserved, similarity, matrix := 0, 0, w.from.similarity[1]
	for _, u := range w.moved {
		row := matrix.row(int(u))
		similarity += int(row[after[u]]) - int(row[before[u]])
	}
	// Nodes move one at a time, so an edge between two that move needs no care.
	copy(w.image[:], before)
	for _, u := range w.moved {
		conserved += w.gain(w.from.Neighbors(int32(u)), before[u], after[u])
		w.image[u] = after[u]
	}
	child.sums = sums{
		links:      parent.sums.links + float64(2*conserved),
		induced:    parent.sums.induced + float64(w.inducedGain(before, after)),
		similarity: parent.sums.similarity + float64(similarity),
	}
	return true
}

// gain returns how many more of the nodes have an image that is a neighbour of
// after than one that is a neighbour of before.
func (w *updater) gain(nodes []int32, before, after uint16) int {
	a := &w.to.adjacency
	lost, won := a.owners[a.starts[before]:], a.owners[a.starts[after]:]
	var gain uint32
	for _, v := range nodes {
		x := w.image[uint16(v)]
		gain += equal(won[x], after) - equal(lost[x], before)
	}
	return int(int32(gain))
}

// inducedGain returns the change in the number of edges between images.
func (w *updater) inducedGain(before, after []uint16) (gain int) {
	if len(before) == w.to.NodeCount() {
		return 0
	}
	clear(w.aligned[:w.to.NodeCount()])
	for _, x := range before {
		w.aligned[x] = 1
	}
	// A node that passes from one mover to another stays an image.
	const stays = 2
	for _, u := range w.moved {
		w.aligned[after[u]] |= w.aligned[after[u]] * stays
	}
	for _, u := range w.moved {
		if x := before[u]; w.aligned[x]&stays == 0 {
			w.aligned[x] = 0
			gain -= w.alignedNeighbors(x)
		}
		if x := after[u]; w.aligned[x]&stays == 0 {
			w.aligned[x] = 1
			gain += w.alignedNeighbors(x)
		}
	}
	return gain
}

func (w *updater) alignedNeighbors(x uint16) (count int) {
	for _, y := range w.to.Neighbors(int32(x)) {
		count += int(w.aligned[uint16(y)] & 1)
	}
	return count
}
