package genetic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// maxNodes lets a node's number fit 16 bits, which halves the memory that the
// search streams through.
const maxNodes = math.MaxUint16

// A problem is the objective, laid out for fast scoring.
//
// An alignment of k networks is k-1 permutations, stored end to end as genes.
// The one into a level permutes that level's nodes, and its first entries are
// the images of the nodes of the level before; the rest is padding.
type problem struct {
	levels     []level // by rising node count
	genes      int
	mostEdges  int // of any level
	measure    string
	edgeWeight float64
}

// A level is one network.
type level struct {
	aligner.Network
	firstGene int
	edges     []edge
	rows      *rowPlan
	adjacency adjacency
	// similarity holds a matrix for each later level, indexed by that level.
	similarity []similarityMatrix
}

type edge struct{ u, v uint16 }

// newProblem takes the networks by rising node count.
func newProblem(ctx context.Context, job *aligner.Job, networks []aligner.Network, rows func(a, b aligner.Network) native.RowFunc) (*problem, error) {
	p := &problem{measure: job.Params.Text("m"), edgeWeight: job.Params.Float("a")}
	var err error
	for i, n := range networks {
		l := level{Network: n, firstGene: p.genes, edges: edgesByHub(n.Graph), similarity: make([]similarityMatrix, len(networks))}
		l.rows = newRowPlan(l.edges, n.NodeCount())
		if i > 0 {
			if l.adjacency, err = newAdjacency(ctx, n.Graph); err != nil {
				return nil, err
			}
			p.genes += n.NodeCount()
		}
		for j := i + 1; j < len(networks); j++ {
			if l.similarity[j], err = newSimilarityMatrix(ctx, job.Cores, n.NodeCount(), networks[j].NodeCount(), rows(n, networks[j])); err != nil {
				return nil, err
			}
		}
		p.levels, p.mostEdges = append(p.levels, l), max(p.mostEdges, n.EdgeCount())
	}
	return p, nil
}

// permutation returns the part of genes that maps into the level.
func (l *level) permutation(genes []uint16) []uint16 {
	return genes[l.firstGene : l.firstGene+l.NodeCount()]
}

// compareAlignments orders genes by all but their padding.
func (p *problem) compareAlignments(a, b []uint16) int {
	for i := 1; i < len(p.levels); i++ {
		x, y := p.alignment(a, i), p.alignment(b, i)
		if same := mismatch(x, y); same < len(x) {
			return cmp.Compare(x[same], y[same])
		}
	}
	return 0
}

// alignment returns the images in level i of the nodes of the level before.
func (p *problem) alignment(genes []uint16, i int) []uint16 {
	return genes[p.levels[i].firstGene:][:p.levels[i-1].NodeCount()]
}

// groups chains the permutations into clusters of two or more nodes.
func (p *problem) groups(genes []uint16) []network.Group {
	clusters := make([]network.Group, p.levels[0].NodeCount())
	for i, l := range p.levels[1:] {
		next := make([]network.Group, l.NodeCount())
		for u, cluster := range clusters {
			next[l.permutation(genes)[u]] = append(cluster, p.levels[i].Node(int32(u)))
		}
		clusters = next
	}
	var groups []network.Group
	for u, cluster := range clusters {
		if len(cluster) > 0 {
			groups = append(groups, append(cluster, p.levels[len(p.levels)-1].Node(int32(u))))
		}
	}
	return groups
}

// edgesByHub lists each edge from its end of higher degree, so that long runs
// of edges look in the same rows of an adjacency. Runs of equal length come
// together, which lets the processor foresee their ends. There is room for one
// more, which findLinks needs.
func edgesByHub(g *network.Graph) []edge {
	edges, run := make([]edge, g.EdgeCount(), g.EdgeCount()+1), make([]int, g.NodeCount())
	for i, e := range g.Edges() {
		if g.Degree(e.U) < g.Degree(e.V) {
			e.U, e.V = e.V, e.U
		}
		edges[i] = edge{uint16(e.U), uint16(e.V)}
		run[e.U]++
	}
	slices.SortFunc(edges, func(a, b edge) int {
		return cmp.Or(cmp.Compare(run[a.u], run[b.u]), cmp.Compare(a.u, b.u), cmp.Compare(a.v, b.v))
	})
	return edges
}

// fullSimilarity stands for a similarity of 1. Sums of whole numbers are exact,
// so a score does not depend on the order or the way in which it was added up.
const fullSimilarity = math.MaxUint16

type similarityMatrix struct {
	values  []uint16
	columns int
}

func newSimilarityMatrix(ctx context.Context, cores, rows, columns int, fill native.RowFunc) (similarityMatrix, error) {
	// The spare values let the last row be read as a table.
	m := similarityMatrix{make([]uint16, rows*columns+len(table{})), columns}
	scratch := make([]float32, cores*columns)
	return m, parallel.For(ctx, cores, rows, func(worker, u int) {
		exact, rounded := scratch[worker*columns:][:columns], m.row(u)
		fill(int32(u), exact)
		for v, x := range exact {
			rounded[v] = uint16(float64(x)*fullSimilarity + 0.5)
		}
	})
}

func (m similarityMatrix) row(u int) []uint16 { return m.values[u*m.columns:][:m.columns] }

// from returns the rows from first on.
func (m similarityMatrix) from(first int) similarityMatrix {
	return similarityMatrix{m.values[first*m.columns:], m.columns}
}
