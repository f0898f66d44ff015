package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/protocol"
	"github.com/nabench/nabench/harness/internal/store"
)

// writeInputs writes the bulk data, and returns the order to load it.
func (r *run) writeInputs() (*protocol.Load, error) {
	load := &protocol.Load{
		Engine: string(r.Engine), Program: &protocol.Installation{Path: r.Program.Path, Contents: r.Program.Contents},
		Mode: string(r.Mode), Theta: r.Theta, Params: sentValues(r.Params), Seed: r.Seed,
		Cores: int32(len(r.CPUs)), Dir: r.WorkDir, KeepsState: r.Checkpoint != nil,
	}
	for i, graph := range r.Graphs {
		path := filepath.Join(r.WorkDir, fmt.Sprintf(".nabench-graph-%d", i))
		if err := protocol.WriteGraph(path, graph); err != nil {
			return nil, err
		}
		load.GraphFiles = append(load.GraphFiles, path)
	}
	if r.Mode == aligner.Topology {
		return load, nil
	}
	for i, s := range r.Sequences {
		path := filepath.Join(r.WorkDir, fmt.Sprintf(".nabench-hits-%d", i))
		if err := protocol.WriteHits(path, s.Query, s.Subject, s.Hits); err != nil {
			return nil, err
		}
		load.HitsFiles = append(load.HitsFiles, path)
	}
	return load, nil
}

// removeInputs gives the engine the empty folder that it is promised.
func removeInputs(load *protocol.Load) error {
	for _, path := range slices.Concat(load.GraphFiles, load.HitsFiles) {
		if err := os.Remove(path); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return nil
}

// checkSpace returns an error if a full disk may have shaped the outcome. Even
// a success is suspect, since programs cut their output short without a word.
func checkSpace(dir string, o Outcome) error {
	if o.Status == store.Failed || o.Status == store.Invalid {
		said := strings.ToLower(o.Cause + "\n" + o.LogTail)
		for _, sign := range []string{"no space left on device", "disk quota exceeded", "disc quota exceeded"} {
			if strings.Contains(said, sign) {
				return diskFull(dir, "the run reported: "+sign)
			}
		}
	}
	// Only a write meets quotas as well as the disk's size.
	const probeBytes = 256 << 10
	probe := filepath.Join(dir, ".nabench-probe")
	defer func() { _ = os.Remove(probe) }()
	if err := os.WriteFile(probe, make([]byte, probeBytes), 0o644); protocol.IsDiskFull(err) {
		return diskFull(dir, "no more can be written there")
	}
	return nil
}

func diskFull(dir, evidence string) error {
	return fmt.Errorf("%w for the run in %s (%s); free some space and run the same command again", syscall.ENOSPC, dir, oneLine(evidence))
}
