package wave

import (
	"context"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
	"github.com/nabench/nabench/plugins/internal/parallel"
)

func prepareBuiltin(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
	p, err := newProblem(ctx, job)
	if err != nil {
		return aligner.Steps{}, err
	}
	rows, err := p.newRows(ctx, max(job.Cores, 1))
	if err != nil {
		return aligner.Steps{}, err
	}
	return aligner.Compute(func(ctx context.Context) ([]network.Group, error) {
		return p.elect(ctx, rows, job.Progress)
	}), nil
}

// newRows returns a row without votes for each node of the smaller network.
func (p problem) newRows(ctx context.Context, cores int) ([]row, error) {
	rows, width := make([]row, p.small.NodeCount()), p.large.NodeCount()
	cells, scratch := make([]billionths, len(rows)*width), make([]float32, cores*width)
	err := parallel.For(ctx, cores, len(rows), func(worker, u int) {
		values, rounded := scratch[worker*width:][:width], cells[u*width:][:width]
		p.similarities(int32(u), values)
		var best billionths
		for v, value := range values {
			rounded[v] = toBillionths(value)
			best = max(best, rounded[v])
		}
		rows[u] = row{similarity: rounded, bound: best.value()}
	})
	return rows, err
}

// elect aligns every node of the smaller network, and returns the pairs in the
// order chosen. Each step takes the unaligned pair with the most votes, the
// lowest numbers winning a tie.
func (p problem) elect(ctx context.Context, rows []row, progress func(done, total int)) ([]network.Group, error) {
	board := newBoard(rows, p.large.NodeCount())
	groups := make([]network.Group, 0, len(rows))
	var columns []int32
	for len(groups) < len(rows) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u, v := board.takeBest()
		groups = append(groups, network.Group{p.small.Node(u), p.large.Node(v)})

		columns = board.appendFree(columns[:0], p.large.Neighbors(v))
		voter := rows[u].similarity[v].value()
		for _, x := range p.small.Neighbors(u) {
			board.vote(x, columns, voter)
		}
		progress(len(groups), len(rows))
	}
	return groups, nil
}
