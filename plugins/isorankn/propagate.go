package isorankn

import (
	"cmp"
	"context"
	"slices"

	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
	"github.com/nabench/nabench/plugins/internal/vec"
)

// magnified scales the matrix while it is worked on, so that the tiny scores
// far from any hit do not become slow denormal numbers.
const magnified = 0x1p100

// A rowSource fills row with the scores of node u of one network against every
// node of the other. worker is below the number of cores.
type rowSource func(worker int, u int32, row []float32)

// A propagator applies R ← α·P₁·R·P₂ᵀ + (1−α)·H to R = H, where P is an
// adjacency matrix with each column divided by its degree.
type propagator struct {
	alpha     float64
	rounds    int
	cores     int
	roundDone func()
	scores    vec.Matrix
}

// A side is one network's part in the product.
type side struct {
	place    []int32 // of each node among the rows or columns
	step     vec.Sparse
	restarts [][]restart // H, for each strip that step multiplies
}

type restart struct {
	row, lane int32
	value     float32
}

// newSide orders the nodes by falling degree, which keeps the hubs in cache
// and makes the rows' lengths predictable.
func newSide(g *network.Graph, weight float64, otherNodes int) *side {
	order := make([]int32, g.NodeCount())
	for u := range order {
		order[u] = int32(u)
	}
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(g.Degree(v), g.Degree(u)) })
	s := &side{place: make([]int32, len(order)), restarts: make([][]restart, vec.Strips(otherNodes))}
	for at, u := range order {
		s.place[u] = int32(at)
	}
	for _, u := range order {
		for _, v := range g.Neighbors(u) {
			s.step.Add(s.place[v], float32(weight/float64(g.Degree(v))))
		}
		s.step.EndRow()
	}
	return s
}

func (s *side) addRestart(own, other int32, value float64) {
	s.restarts[other/vec.Lanes] = append(s.restarts[other/vec.Lanes], restart{own, other % vec.Lanes, float32(value)})
}

// finishRound completes a round that the other side began.
func (s *side) finishRound(dst, src vec.Strip, strip int) {
	s.step.Mul(dst, src)
	for _, r := range s.restarts[strip] {
		dst[r.row][r.lane] += r.value
	}
}

// fromHits propagates a sparse H. The result lasts until the next call.
//
// The two sides' products commute, so the side that finishes one round begins
// the next while the strip is in cache: a round crosses memory once.
func (p *propagator) fromHits(ctx context.Context, a, b *network.Graph, h []network.Score) (rowSource, error) {
	rows, cols := a.NodeCount(), b.NodeCount()
	left, right := newSide(a, p.alpha, cols), newSide(b, 1, rows)
	p.scores.Reset(rows, cols)
	for _, s := range h {
		u, v := left.place[s.U], right.place[s.V]
		p.scores.Panel(int(v / vec.Lanes))[u][v%vec.Lanes] = float32(magnified * s.Value)
		left.addRestart(u, v, magnified*(1-p.alpha)*s.Value)
		right.addRestart(v, u, magnified*(1-p.alpha)*s.Value)
	}
	scratch := make([][2]vec.Strip, min(p.cores, vec.Strips(max(rows, cols))))
	for i := range scratch {
		scratch[i] = [2]vec.Strip{vec.NewStrip(max(rows, cols)), vec.NewStrip(max(rows, cols))}
	}
	for pass := range p.rounds + 1 {
		advance := func(s *side, strip, spare vec.Strip, i int) {
			if pass == 0 {
				copy(spare, strip)
			} else {
				s.finishRound(spare, strip, i)
			}
			if pass == p.rounds {
				copy(strip[:s.step.Rows()], spare)
			} else {
				s.step.Mul(strip, spare)
			}
		}
		var err error
		if pass%2 == 0 {
			err = parallel.For(ctx, p.cores, vec.Strips(cols), func(worker, i int) {
				vec.Prefetch(p.scores.Panel(i))
				advance(left, p.scores.Panel(i), scratch[worker][0], i)
			})
		} else {
			err = parallel.For(ctx, p.cores, vec.Strips(rows), func(worker, i int) {
				band := scratch[worker][1]
				p.scores.LoadBand(i, band)
				advance(right, band, scratch[worker][0], i)
				p.scores.StoreBand(i, band)
			})
		}
		if err != nil {
			return nil, err
		}
		if pass > 0 {
			p.roundDone()
		}
	}
	placed := make([][]float32, p.cores)
	return func(worker int, u int32, row []float32) {
		placed[worker] = p.scores.AppendRow(placed[worker][:0], int(left.place[u]))
		from := placed[worker]
		for v, at := range right.place {
			row[v] = from[at] * (1 / magnified)
		}
	}, nil
}

// fromUniform propagates an H whose cells are all equal. That H has rank one,
// so R is a short sum of outer products and no matrix is needed.
func (p *propagator) fromUniform(ctx context.Context, a, b *network.Graph) (rowSource, error) {
	type term struct {
		weight      float64
		left, right []float64
	}
	var terms []term
	t := term{1, uniform(a.NodeCount()), uniform(b.NodeCount())}
	for range p.rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if p.alpha < 1 {
			terms = append(terms, term{t.weight * (1 - p.alpha), t.left, t.right})
		}
		t = term{t.weight * p.alpha, walk(a, t.left), walk(b, t.right)}
		p.roundDone()
	}
	return func(_ int, u int32, row []float32) {
		scale := t.weight * t.left[u]
		for v, right := range t.right {
			sum := scale * right
			for i := range terms {
				sum += terms[i].weight * terms[i].left[u] * terms[i].right[v]
			}
			row[v] = float32(sum)
		}
	}, nil
}

func uniform(n int) []float64 { return slices.Repeat([]float64{1 / float64(n)}, n) }

// walk returns P·x.
func walk(g *network.Graph, x []float64) []float64 {
	next := make([]float64, len(x))
	for u := range next {
		for _, v := range g.Neighbors(int32(u)) {
			next[u] += x[v] / float64(g.Degree(v))
		}
	}
	return next
}
