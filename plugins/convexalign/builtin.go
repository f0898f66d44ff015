package convexalign

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

// concurrentCells bounds the matrix cells of the pairs solved side by side.
// Cores beyond that share the work of one pair.
const concurrentCells = 32 << 20

// A pair is two networks, the first no larger, and their latest matching.
type pair struct {
	a, b     int
	sequence []network.Score
	// bonus rewards agreement with the other networks' matchings.
	bonus    []network.Score
	matching []int32
}

type search struct {
	job      *aligner.Job
	graphs   []*hubGraph
	pairs    []*pair
	matchers []matcher
	// offsets numbers the nodes of all networks in one series.
	offsets []int32
	rounds  int
	done    atomic.Int64
}

func prepareBuiltin(_ context.Context, job *aligner.Job) (aligner.Steps, error) {
	networks, err := smallestFirst(job.Networks)
	if err != nil {
		return aligner.Steps{}, err
	}
	s := &search{job: job, offsets: []int32{0}, rounds: solves(len(networks), job.Params)}
	cells := 0
	for j, n := range networks {
		b := newHubGraph(n)
		for i, a := range s.graphs {
			s.pairs = append(s.pairs, &pair{a: i, b: j, sequence: sequenceScores(job, a, b)})
			cells = max(cells, len(a.nodes)*len(b.nodes))
		}
		s.graphs, s.offsets = append(s.graphs, b), append(s.offsets, s.offsets[j]+int32(len(b.nodes)))
	}
	// With the largest pair first, a matcher's storage need not grow.
	slices.Reverse(s.pairs)
	s.matchers = make([]matcher, max(1, min(job.Cores, len(s.pairs), concurrentCells/cells)))
	for i := range s.matchers {
		s.matchers[i].relaxation = relaxation{
			lambdaEdge: job.Params.Float("lambda_edge"), mu: job.Params.Float("mu"),
			cores: (job.Cores + i) / len(s.matchers), roundDone: func() { s.progress(1) },
		}
	}
	return aligner.Compute(s.run), nil
}

// solves returns how often each pair is solved. The program solves once more,
// after the last consistency round, and never uses that result.
func solves(networks int, params aligner.Params) int {
	if networks == 2 {
		return 1
	}
	return params.Int("numOuterIterations")
}

// sequenceScores returns sqrt(score / largest score) for each hit.
func sequenceScores(job *aligner.Job, a, b *hubGraph) []network.Score {
	var scores []network.Score
	largest := 0.0
	for _, s := range job.Scores(a.network, b.network) {
		if s.U, s.V = a.number[s.U], b.number[s.V]; s.U >= 0 && s.V >= 0 {
			scores, largest = append(scores, s), max(largest, s.Value)
		}
	}
	for i := range scores {
		scores[i].Value = math.Sqrt(scores[i].Value / largest)
	}
	return scores
}

func (s *search) progress(rounds int) {
	s.job.Progress(int(s.done.Add(int64(rounds))), s.rounds*len(s.pairs)*2*phaseRounds)
}

func (s *search) run(ctx context.Context) ([]network.Group, error) {
	if err := s.matchAll(ctx, s.pairs); err != nil {
		return nil, err
	}
	if len(s.graphs) == 2 {
		var clusters [][]int32
		for u, v := range s.pairs[0].matching {
			clusters = append(clusters, []int32{int32(u), s.offsets[1] + v})
		}
		return s.groups(clusters), nil
	}
	for range s.rounds - 1 {
		changed, err := s.reward(ctx)
		if err != nil {
			return nil, err
		}
		s.progress((len(s.pairs) - len(changed)) * 2 * phaseRounds)
		if err := s.matchAll(ctx, changed); err != nil {
			return nil, err
		}
	}
	// The agreement matrix needs the matchers' memory.
	s.matchers = nil
	runtime.GC()
	z, err := newAgreement(ctx, s.matched(), len(s.graphs), s.job.Cores)
	if err != nil {
		return nil, err
	}
	clusters, err := z.extract(ctx, s.networkOf, s.job.Params.Float("min_val"))
	return s.groups(clusters), err
}

func (s *search) matchAll(ctx context.Context, pairs []*pair) error {
	failures := make([]error, len(pairs))
	err := parallel.For(ctx, len(s.matchers), len(pairs), func(worker, i int) {
		p := pairs[i]
		p.matching, failures[i] = s.matchers[worker].match(ctx, s.graphs[p.a], s.graphs[p.b], slices.Concat(p.sequence, p.bonus))
	})
	return cmp.Or(err, cmp.Or(failures...))
}

// reward sets each pair's bonus from the current matchings. It returns the
// pairs whose bonus changed, since the others would only repeat their matching.
func (s *search) reward(ctx context.Context) ([]*pair, error) {
	agreed := make([][]network.Score, s.offsets[len(s.graphs)])
	err := reconstruct(ctx, components(s.matched()), len(s.graphs), s.job.Cores, func(c *component, i int, row []float32) {
		u := c.nodes[i]
		for j := i + 1; j < len(row); j++ {
			if row[j] > leastRewarded {
				agreed[u] = append(agreed[u], network.Score{U: u, V: c.nodes[j], Value: float64(row[j])})
			}
		}
	})
	var changed []*pair
	weight := s.job.Params.Float("lambda_mul")
	for _, p := range s.pairs {
		var bonus []network.Score
		for _, z := range slices.Concat(agreed[s.offsets[p.a]:s.offsets[p.a+1]]...) {
			if s.networkOf(z.V) == p.b && weight > 0 {
				bonus = append(bonus, network.Score{U: z.U - s.offsets[p.a], V: z.V - s.offsets[p.b], Value: weight * z.Value})
			}
		}
		if !slices.Equal(bonus, p.bonus) {
			p.bonus, changed = bonus, append(changed, p)
		}
	}
	return changed, err
}

// matched returns each node's partners in all the matchings.
func (s *search) matched() [][]int32 {
	partners := make([][]int32, s.offsets[len(s.graphs)])
	for _, p := range s.pairs {
		for i, j := range p.matching {
			u, v := s.offsets[p.a]+int32(i), s.offsets[p.b]+j
			partners[u], partners[v] = append(partners[u], v), append(partners[v], u)
		}
	}
	return partners
}

func (s *search) networkOf(node int32) int {
	after, _ := slices.BinarySearch(s.offsets, node+1)
	return after - 1
}

func (s *search) groups(clusters [][]int32) []network.Group {
	groups := make([]network.Group, len(clusters))
	for i, cluster := range clusters {
		for _, node := range cluster {
			at := s.networkOf(node)
			g := s.graphs[at]
			groups[i] = append(groups[i], g.network.Node(g.nodes[node-s.offsets[at]]))
		}
	}
	return groups
}
