// Package runner carries out a plan: it blinds each run's input, has the host
// time it, checks the answer and stores the result.
package runner

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/judge/alignment"
	"github.com/nabench/nabench/harness/internal/run/blind"
	"github.com/nabench/nabench/harness/internal/run/host"
	"github.com/nabench/nabench/harness/internal/run/process"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/study"
	"github.com/nabench/nabench/harness/internal/text/units"
	"github.com/nabench/nabench/harness/internal/text/version"
	"github.com/nabench/nabench/harness/network"
)

// Options says how runs are carried out. None of it is part of a run's key.
type Options struct {
	study.Limits
	KeepWork bool `json:"keep_work"`
	// SideBySide marks the times as taken while other runs could go on.
	SideBySide bool `json:"side_by_side"`
}

// A Task is a run with all that it needs.
type Task struct {
	Run    store.Run
	Method store.Method
	Set    *dataset.Set
	Cores  store.Grant
	Options
	SlurmJob string
	// Progress may be nil.
	Progress func(done, total int)
}

// Execute carries out the task and stores its result, good or bad. After an
// error, such as an interrupt or a full disk, nothing is stored.
func (t Task) Execute(ctx context.Context, folder *store.Folder) (record *store.Record, err error) {
	draft, err := folder.Begin(t.Run.Key)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(folder.Explain(err), draft.Discard())
		}
	}()
	positions := t.Set.Positions(t.Run.Networks)
	networks := t.Set.Pick(positions)
	view := blind.New(t.Set, positions, t.Run.Mode, t.Run.Seed, t.Run.Repeat)
	if t.Run.Seeding == aligner.ClockSeeded {
		defer clock.claimSecond()()
	}
	record = &store.Record{
		Run: t.Run, Cores: t.Cores, Machine: process.ThisMachine(),
		SideBySide: t.SideBySide, SlurmJob: t.SlurmJob, Started: time.Now().UTC(), Harness: version.String(),
	}
	var outcome host.Outcome
	if cause := t.cannotFit(record.Machine); cause != "" {
		outcome.Status, outcome.Cause = store.Memory, cause
	} else if outcome, err = host.Run(ctx, t.request(view, draft, folder.Checkpoint(record, process.OwnChecksum))); err != nil {
		return nil, err
	}
	record.Outcome = outcome.Outcome
	var a alignment.Alignment
	if record.Status == store.OK {
		var fault error
		if a, fault = t.check(outcome.Groups, view, dataset.NodeCounts(networks)); fault != nil {
			record.Status, record.Cause = store.Invalid, fault.Error()
		}
	}
	return record, draft.Commit(record, networks, a, t.KeepWork)
}

// cannotFit returns why the run is refused before it starts, or "".
func (t Task) cannotFit(machine store.Machine) string {
	limit, source := machine.MemoryBytes, "this machine has"
	if t.Memory > 0 && (limit == 0 || t.Memory < limit) {
		limit, source = t.Memory, "--memory allows"
	}
	if limit == 0 || t.Run.EstimatedBytes <= limit {
		return ""
	}
	return fmt.Sprintf("not started: it needs an estimated %s of memory, and %s %s; give it more, with --retry-failed",
		units.Bytes(t.Run.EstimatedBytes), source, units.Bytes(limit))
}

func (t Task) request(view *blind.View, draft *store.Draft, checkpoint *store.Checkpoint) host.Request {
	params := make(aligner.Params, len(t.Run.Params))
	for i, p := range t.Run.Params {
		params[i] = aligner.Value{Key: p.Key, Text: p.Value}
	}
	return host.Request{
		Plugin: t.Method.Plugin, Engine: t.Run.Engine, Program: t.Method.Program,
		Graphs: view.Graphs, Sequences: view.Sequences, Seed: view.Seed,
		Mode: t.Run.Mode, Theta: t.Run.Theta, Params: params,
		CPUs: t.Cores.CPUs, Timeout: t.Timeout, MemoryLimit: t.Memory,
		WorkDir: draft.WorkDir(), LogDir: draft.LogDir(), Checkpoint: checkpoint, Progress: t.Progress,
	}
}

// check turns a plugin's answer into an alignment of the real nodes.
func (t Task) check(groups []network.Group, view *blind.View, sizes []int) (alignment.Alignment, error) {
	a, err := alignment.New(groups, sizes)
	switch {
	case err != nil:
		return nil, err
	case len(a) == 0:
		return nil, errors.New("the method aligned no nodes")
	case t.Method.OneToOne && !a.OneToOne():
		return nil, errors.New("the method says that it is one-to-one, but a group has two nodes of one network")
	}
	view.Reveal(a)
	return alignment.New(a, sizes)
}
