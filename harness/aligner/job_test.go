package aligner

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nabench/nabench/harness/network"
)

func TestNamesSortByPositionAndThenByNode(t *testing.T) {
	var names []string
	for position := range 30 {
		names = append(names, NewNetwork(position, network.NewGraph(120-4*position, nil)).Names...)
	}
	if !slices.IsSorted(names) || len(slices.Compact(slices.Clone(names))) != len(names) {
		t.Errorf("%v", names)
	}
}

func TestHitsFollowTheOrderAskedFor(t *testing.T) {
	a, b := Network{Position: 0}, Network{Position: 1}
	hit := []network.Hit{{Query: 1, Subject: 2}}
	job := Job{Sequences: []Sequence{{0, 1, network.Hits{Rows: hit}}}}
	if !slices.Equal(job.Hits(a, b).Rows, hit) || !slices.Equal(job.Hits(b, a).Rows, []network.Hit{{Query: 2, Subject: 1}}) || job.Hits(a, a).Rows != nil {
		t.Error(job.Hits(a, b), job.Hits(b, a), job.Hits(a, a))
	}
}

func TestAJobMadeByHandRunsCommands(t *testing.T) {
	job := &Job{Dir: t.TempDir()}
	output := func() string {
		data, _ := os.ReadFile(filepath.Join(job.Dir, "output.log"))
		return string(data)
	}
	err := job.Run(t.Context(), Command{
		Argv: []string{"sh", "-c", "echo $WORD; sleep 600"}, Env: []string{"WORD=done"},
		Finished: func() bool { return output() == "done\n" },
	})
	if err != nil {
		t.Error(err)
	}
	if err := job.Run(t.Context(), Command{Argv: []string{"sh", "-c", "exit 3"}}); err == nil || !strings.Contains(err.Error(), "status 3") {
		t.Errorf("exit status 3 gave %v", err)
	}
	if job.Run(t.Context(), Command{}) == nil {
		t.Error("an empty command succeeded")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := job.Run(ctx, Command{Argv: []string{"sleep", "600"}}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestFindExecutableNeverSkipsABrokenEntry(t *testing.T) {
	native, onPath := t.TempDir(), t.TempDir()
	t.Setenv("PATH", onPath)
	expect := func(want string) {
		t.Helper()
		found, err := FindExecutable(native, "p")
		if found.Path != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("got %v, %v; want %s", found, err, want)
		}
	}
	put := func(dir string, mode os.FileMode) string {
		path := filepath.Join(dir, "p")
		if err := errors.Join(os.WriteFile(path, nil, mode), os.Chmod(path, mode)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	expect("not found")
	expect(put(onPath, 0o755))
	put(native, 0o644)
	expect("cannot be run")
	expect(put(native, 0o755))
}
