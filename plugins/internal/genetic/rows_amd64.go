//go:build !purego

package genetic

import "golang.org/x/sys/cpu"

// A rowPlan is a network's edges laid out for look-ups in rows of
// rowNodes bits, 64 edges to a chunk.
type rowPlan struct {
	chunks []chunk
	runs   []run // of one chunk after another
}

type chunk struct {
	far     [64]uint8 // each edge's far end, within its block of 128 nodes
	inBlock [8]uint64 // the edges whose far end is in each block
}

// A run is the edges of a chunk that leave one node.
type run struct {
	edges uint64
	hub   uint32
	last  bool // of its chunk
}

// newRowPlan returns nil if the network or the processor does not allow one.
func newRowPlan(edges []edge, nodes int) *rowPlan {
	if nodes > rowNodes || len(edges) == 0 || !cpu.X86.HasAVX512BW || !cpu.X86.HasAVX512VBMI {
		return nil
	}
	p := &rowPlan{chunks: make([]chunk, (len(edges)+63)/64)}
	for i, e := range edges {
		c, bit := &p.chunks[i/64], uint64(1)<<(i%64)
		c.far[i%64] = uint8(e.v % 128)
		c.inBlock[e.v/128] |= bit
		if i%64 == 0 || e.u != edges[i-1].u {
			p.runs = append(p.runs, run{hub: uint32(e.u)})
		}
		r := &p.runs[len(p.runs)-1]
		r.edges, r.last = r.edges|bit, i%64 == 63 || i == len(edges)-1
	}
	return p
}

// findLinks is findLinksPortable for these maps, or returns false if it cannot
// be. masks must have room up to a multiple of 64.
func (p *rowPlan) findLinks(masks []uint64, maps [][]uint16, adjacency adjacency) bool {
	if p == nil || adjacency.bits == nil || adjacency.rowBytes != rowNodes/8 {
		return false
	}
	masks = masks[:64*len(p.chunks)]
	if len(maps) < laneCount {
		clear(masks)
	}
	var image [rowNodes]uint16
	for lane, f := range maps {
		copy(image[:], f)
		probeRowsAVX512(&masks[lane], p.chunks, &p.runs[0], &image, &adjacency.bits[0])
	}
	transposeBitsAVX512(masks, &firstBytes)
	return true
}

// firstBytes is where each lane's word begins, within 128 bytes.
var firstBytes = func() (places [64]uint8) {
	for lane := range places {
		places[lane] = uint8(lane % 16 * 8)
	}
	return places
}()

// probeRowsAVX512 writes the linked edges of each chunk to every 64th word.
//
//go:noescape
func probeRowsAVX512(linked *uint64, chunks []chunk, runs *run, image *[rowNodes]uint16, matrix *byte)

// transposeBitsAVX512 transposes each square of 64 words.
//
//go:noescape
func transposeBitsAVX512(squares []uint64, firstBytes *[64]uint8)
