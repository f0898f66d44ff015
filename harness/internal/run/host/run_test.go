package host

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/network"
)

func dumpedJob(t *testing.T, r Request) (seen seenJob) {
	t.Helper()
	if diff := cmp.Diff(someGroups, mustRun(t, r, store.OK).Groups); diff != "" {
		t.Error(diff)
	}
	if err := json.Unmarshal([]byte(readFile(t, r.WorkDir, "job.json")), &seen); err != nil {
		t.Fatal(err)
	}
	return seen
}

func TestTheJobArrivesWhole(t *testing.T) {
	r := request(t, "prepare:dump")
	r.Mode, r.Theta, r.Seed = aligner.TopologySequence, 0.25, 1<<63+5
	r.Params, r.Program = aligner.Params{{Key: "rounds", Text: "7"}}, aligner.Installation{Path: "/p", Contents: []string{"/q"}}
	r.Sequences = []aligner.Sequence{{Subject: 1, Hits: network.Hits{HasEValue: true, Rows: []network.Hit{{Query: 3, Subject: 2, EValue: 1e-300}}}}}
	want := seenJob{
		Edges: [][]network.Edge{r.Graphs[0].Edges(), r.Graphs[1].Edges()}, Nodes: []int{4, 3}, Dir: r.WorkDir, Scheduled: 1,
		Job: &aligner.Job{Sequences: r.Sequences, Mode: r.Mode, Theta: r.Theta, Params: r.Params, Seed: r.Seed, Cores: 1, Dir: r.WorkDir, Program: r.Program},
	}
	if diff := cmp.Diff(want, dumpedJob(t, r), cmpopts.IgnoreUnexported(aligner.Job{}), cmpopts.IgnoreFields(seenJob{}, "Env")); diff != "" {
		t.Error(diff)
	}
	r.Mode, r.WorkDir = aligner.Topology, t.TempDir()
	if got := dumpedJob(t, r).Job.Sequences; got != nil {
		t.Errorf("a T run saw sequence data: %v", got)
	}
}

func TestTheEnvironmentMatchesTheGrantAndHidesTheStudy(t *testing.T) {
	for _, name := range []string{"PWD", "OLDPWD", "SLURM_SUBMIT_DIR", "OMP_NUM_THREADS", "OMP_PLACES", "PLUGIN_UNIX_SOCKET_DIR"} {
		t.Setenv(name, "/the/study")
	}
	t.Setenv("GOMAXPROCS", "64")
	t.Setenv("LICENCE_SERVER", "kept")
	env := dumpedJob(t, request(t, "prepare:dump")).Env
	for _, setting := range env {
		if strings.Contains(setting, "/the/study") || setting == "GOMAXPROCS=64" {
			t.Errorf("%s reached the plugin", setting)
		}
	}
	for _, setting := range []string{"GOMAXPROCS=1", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "MKL_NUM_THREADS=1", "LICENCE_SERVER=kept"} {
		if !slices.Contains(env, setting) {
			t.Errorf("%s is missing", setting)
		}
	}
}

func TestLargeDataAndALongTempDir(t *testing.T) {
	r := request(t, "prepare:count-hits")
	long := filepath.Join(t.TempDir(), strings.Repeat("d", 150))
	if err := os.Mkdir(long, 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", long)
	r.Mode, r.Sequences = aligner.TopologySequence, []aligner.Sequence{{Hits: network.Hits{Rows: make([]network.Hit, 400_000)}}} // 7 MB
	if got := mustRun(t, r, store.OK).Notes; !slices.Equal(got, []store.Note{{Key: "hits", Text: "400000"}}) {
		t.Errorf("notes %v", got)
	}
}

func TestPrintsLogsNotesAndProgressReachTheHost(t *testing.T) {
	r := request(t, "align:talk")
	calls, last := 0, 0
	r.Progress = func(done, _ int) { calls, last = calls+1, done }
	o := mustRun(t, r, store.OK)
	wantText(t, readFile(t, r.LogDir, PluginLog), "stray x", "to stderr", "[INFO]  probe: searching: round=3")
	if !slices.Equal(o.Notes, []store.Note{{Key: "stopped", Text: "early \uFFFD"}}) || last != 100_000 || calls > 1000 {
		t.Errorf("notes %v; %d progress calls, ending at %d", o.Notes, calls, last)
	}
}

func TestFailuresAreOutcomes(t *testing.T) {
	for _, c := range []struct {
		script      []string
		status      store.Status
		cause, tail string
	}{
		{[]string{"prepare:fail"}, store.Failed, "no luck; at all", ""},
		{[]string{"collect:invalid"}, store.Invalid, "unknown node", ""},
		{[]string{"align:panic"}, store.Failed, "panic: out of ideas", ".go:"},
		{[]string{"align:crash"}, store.Failed, "panic: in a worker", "goroutine"},
		{[]string{"align:exit=0"}, store.Failed, "the plugin exited with status 0", ""},
		{[]string{"run", "./absent"}, store.Failed, "./absent cannot be started: no such file", ""},
		{[]string{"run", "absent-from-path"}, store.Failed, "not found in $PATH", ""},
		{shell("kill -SEGV $$"), store.Failed, "sh died of SIGSEGV", ""},
		{shell(`printf '10%%\r50%%\r\033[31mbad input\033[0m\r\n' >&2; exit 3`), store.Failed, "sh exited with status 3", "bad input"},
	} {
		t.Run(c.cause, func(t *testing.T) {
			o := mustRun(t, request(t, c.script...), c.status)
			wantText(t, o.Cause, c.cause)
			wantText(t, o.LogTail, c.tail)
			if o.Killed() || o.Seconds() <= 0 || o.Groups != nil || strings.ContainsAny(o.LogTail, "\r\x1b%") {
				t.Errorf("%+v", o)
			}
		})
	}
}

func TestAFullDiskIsNotTheMethodsFailure(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	fullLog := request(t, "align:talk")
	if err := os.Symlink("/dev/full", filepath.Join(fullLog.LogDir, PluginLog)); err != nil {
		t.Fatal(err)
	}
	for want, r := range map[string]Request{
		"is full (write /dev/full": request(t, "prepare:touch=/dev/full"),
		"met a quota":              request(t, shell("echo 'out.txt: Disk quota exceeded'; exit 1")...),
		"no space left":            fullLog,
	} {
		_, err := Run(t.Context(), r)
		wantText(t, fmt.Sprint(err), want)
	}
}

func TestAnEngineReadsItsCommandsLastWords(t *testing.T) {
	for range 10 {
		script := shell("yes | head -c 300000; echo converged >&2")
		script[0] = "run-and-read"
		wantText(t, fmt.Sprint(mustRun(t, request(t, script...), store.OK).Notes), `65536 bytes, ending in "converged\n"`)
	}
}

func TestAFloodedLogKeepsItsStartAndEnd(t *testing.T) {
	r := request(t, shell("echo first; yes | head -c 20000000; echo last; exit 1")...)
	o := mustRun(t, r, store.Failed)
	log := readFile(t, r.LogDir, OutputLog)
	if len(log) > 2*logPart+100 || !strings.HasPrefix(log, "first\n") || !strings.HasSuffix(log, "last\n") || !strings.HasSuffix(o.LogTail, "y\nlast") {
		t.Errorf("a log of %d bytes, with the tail %q", len(log), o.LogTail)
	}
	wantText(t, log, "left out 17902859 bytes")
}

func TestReplayRepeatsTheExactCommandAfterAMove(t *testing.T) {
	r := request(t)
	argv := []string{"sh", "-c", `printf '[%s]' "$GREETING" "$@" >"$0"`, filepath.Join(r.WorkDir, "out"), "", "a b", "it's", "$(touch hit)", "`touch hit`", "x\ny", "*", "~", `\`}
	r.Plugin.Argv = slices.Concat(r.Plugin.Argv, []string{"run"}, argv)
	if diff := cmp.Diff([][]string{argv}, mustRun(t, r, store.OK).Commands); diff != "" {
		t.Error(diff)
	}
	want := "[it's $HOME][" + strings.Join(argv[4:], "][") + "]"
	if got := readFile(t, r.WorkDir, "out"); got != want {
		t.Errorf("the program got %q, want %q", got, want)
	}
	moved := filepath.Join(t.TempDir(), "it's moved")
	if err := errors.Join(os.Remove(argv[3]), os.Rename(r.WorkDir, moved)); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command("sh", filepath.Join(moved, ReplayScript)).CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	if got := readFile(t, moved, "out"); got != want {
		t.Errorf("the replay gave %q, want %q", got, want)
	}
}
