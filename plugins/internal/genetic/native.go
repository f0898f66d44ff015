package genetic

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

// Argv is the program with the given options and those that both programs take.
// It always passes -a, without which they ignore the node similarity. The
// output prefix, "out", is short because a long one overruns a buffer.
func Argv(job *aligner.Job, options ...string) []string {
	argv := append([]string{job.Program.Path}, options...)
	for _, key := range []string{"m", "a", "e", "p", "n"} {
		argv = append(argv, "-"+key, job.Params.Text(key))
	}
	return append(argv, "-t", strconv.Itoa(job.Cores), "-o", "out")
}

// clockLag covers C's time(), which trails the clock by up to a kernel tick.
const clockLag = 20 * time.Millisecond

// ClockSeededSteps runs a program whose seed is the current second. It returns
// the groups only once the last second that the program saw is over, so the
// next run gets another seed. The wait is in Collect, which is not timed.
func ClockSeededSteps(job *aligner.Job, command aligner.Command, read func() ([]network.Group, error)) aligner.Steps {
	var ended time.Time
	return aligner.Steps{
		Align: func(ctx context.Context) error {
			// The programs do not tell whether their population has settled.
			noteShortfall(job, false)
			defer func() { ended = time.Now() }()
			return job.Run(ctx, command)
		},
		Collect: func() ([]network.Group, error) {
			groups, err := read()
			if err == nil {
				time.Sleep(min(time.Until(ended.Truncate(time.Second).Add(time.Second)), time.Second) + clockLag)
			}
			return groups, err
		},
	}
}

// Scores is an alignment's objective and its two parts.
type Scores struct{ Total, Edge, Node float64 }

// ParseScores finds the scores among the "key value" pairs that a program
// printed. edgeKey names the measure of edge conservation.
func ParseScores(text, edgeKey string) (Scores, error) {
	fields := strings.Fields(text)
	var values [3]float64
	for i, key := range []string{"score", edgeKey, "node_score"} {
		at := slices.Index(fields, key) + 1
		if at == 0 || at == len(fields) {
			return Scores{}, fmt.Errorf("the program did not print its final %s", key)
		}
		x, err := strconv.ParseFloat(fields[at], 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return Scores{}, fmt.Errorf("the program's final %s is %.20q, so its search cannot be trusted", key, fields[at])
		}
		values[i] = x
	}
	return Scores{Total: values[0], Edge: values[1], Node: values[2]}, nil
}

// Note adds the scores to the run's record, to the programs' six decimals.
func (s Scores) Note(job *aligner.Job) {
	job.Note("score", fmt.Sprintf("%.6f", s.Total))
	job.Note("edge_score", fmt.Sprintf("%.6f", s.Edge))
	job.Note("node_score", fmt.Sprintf("%.6f", s.Node))
}
