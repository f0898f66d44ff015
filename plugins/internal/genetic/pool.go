package genetic

import "sync/atomic"

// A pool recycles genomes. Workers may take at the same time, but nothing else
// may happen while one is put back.
type pool struct {
	genes int
	free  []*genome
	taken atomic.Int64 // from the end of free
}

// take returns a genome to overwrite.
func (p *pool) take() *genome {
	if i := len(p.free) - int(p.taken.Add(1)); i >= 0 {
		return p.free[i]
	}
	return &genome{genes: make([]uint16, p.genes)}
}

func (p *pool) put(g *genome) {
	if p.taken.Load() > 0 {
		p.free = p.free[:max(0, len(p.free)-int(p.taken.Swap(0)))]
	}
	p.free = append(p.free, g)
}
