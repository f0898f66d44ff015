package wave

import (
	"bufio"
	"cmp"
	"context"
	"fmt"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/aligner/native"
	"github.com/nabench/nabench/harness/network"
)

const (
	smallFile      = "a.lst"
	largeFile      = "b.lst"
	similarityFile = "sim.txt"
	outputFile     = "out.txt"
)

func prepareNative(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
	p, err := newProblem(ctx, job)
	if err != nil {
		return aligner.Steps{}, err
	}
	return p.prepareProgram(ctx, job)
}

func (p problem) prepareProgram(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
	// The program reads only numbers from 0, and takes names without complaint.
	small, large := native.Numbered(p.small), native.Numbered(p.large)
	err := native.WriteFiles(job,
		native.File{Name: smallFile, Content: edgeList(small)},
		native.File{Name: largeFile, Content: edgeList(large)},
		native.File{Name: similarityFile, Content: everyPair(ctx, small, large, p.similarities)},
	)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return aligner.Steps{}, err
	}
	return aligner.Steps{
		Align: func(ctx context.Context) error {
			return job.Run(ctx, aligner.Command{Argv: []string{job.Program.Path, smallFile, largeFile, similarityFile, outputFile}})
		},
		Collect: func() ([]network.Group, error) {
			groups, err := native.ReadColumns(job, outputFile, small, large)
			return native.RequireGroups(small.NodeCount(), groups, err)
		},
	}, nil
}

func edgeList(n aligner.Network) native.Content {
	return native.Join(native.Lines(fmt.Sprint(n.NodeCount(), n.EdgeCount())), native.Edges(n, " "))
}

// everyPair lists zeros too: the program leaves the cell of an absent pair
// uninitialised. It stops early when ctx ends.
func everyPair(ctx context.Context, a, b aligner.Network, fill native.RowFunc) native.Content {
	return func(w *bufio.Writer) {
		row := make([]float32, b.NodeCount())
		var lines []byte
		for u := 0; u < a.NodeCount() && ctx.Err() == nil; u++ {
			fill(int32(u), row)
			lines = lines[:0]
			for v, value := range row {
				lines = append(append(lines, a.Names[u]...), ' ')
				lines = append(append(lines, b.Names[v]...), ' ')
				lines = append(toBillionths(value).appendDecimal(lines), '\n')
			}
			w.Write(lines)
		}
	}
}

// appendDecimal appends b with nine decimals, less trailing zeros.
func (b billionths) appendDecimal(text []byte) []byte {
	digits := [11]byte{1: '.'}
	for i := len(digits) - 1; i > 1; i-- {
		digits[i] = '0' + byte(b%10)
		b /= 10
	}
	digits[0] = '0' + byte(b)
	end := len(digits)
	for digits[end-1] == '0' {
		end--
	}
	if digits[end-1] == '.' {
		end--
	}
	return append(text, digits[:end]...)
}
