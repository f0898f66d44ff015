package study

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/nabench/nabench/harness/internal/store"
)

func readConfigText(t *testing.T, text string) (s Settings, dir string, err error) {
	t.Helper()
	dir = t.TempDir()
	path := filepath.Join(dir, store.SettingsFile)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	s, err = ReadConfig(path, Defaults())
	return s, dir, err
}

func TestAConfigOverlaysTheDefaultsWithPathsFromItsFolder(t *testing.T) {
	got, dir, err := readConfigText(t, "sets = ['a', '/b/../c']\nplugin_dirs = ['p']\ntheta = 0.25\ntimeout = '90s'\nmemory = '2GiB'\n")
	want := Defaults()
	want.Sets, want.PluginDirs = []string{filepath.Join(dir, "a"), "/c"}, []string{filepath.Join(dir, "p")}
	want.Theta, want.Timeout, want.Memory = 0.25, "90s", "2GiB"
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if limits, err := got.Limits(); err != nil || limits != (Limits{Timeout: 90 * time.Second, Memory: 2 << 30}) {
		t.Errorf("got %+v and %v", limits, err)
	}
}

func TestAWrongSettingNamesItsLineAndTheRemedy(t *testing.T) {
	for line, want := range map[string]string{
		"theta = 1.5":                             "from 0 to 1",
		"theta = nan":                             "from 0 to 1",
		"modes = ['S']":                           "use T or T+S",
		"modes = []":                              "is empty",
		"cores = [1, 1]":                          "listed twice",
		"cores = [0]":                             "at least 1",
		"repeats = 0":                             "at least 1",
		"seed = -1":                               "at least 0",
		"timeout = '10'":                          "like 90s",
		"memory = 'lots'":                         "memory:",
		"params = ['p=1']":                        "METHOD.KEY=VALUE",
		"engines = ['wave=any']":                  "METHOD=ENGINE",
		"preset = 'slow'":                         "quick or paper",
		"sweeps = ['theta']":                      "KEY=V1,V2",
		"sweeps = ['.p=1']":                       "KEY=V1,V2",
		"sweeps = ['m.p=1,,2']":                   "KEY=VALUE",
		"sweeps = ['engine=any']":                 "native or builtin",
		"sweeps = ['p=1', 'p=2']":                 "given twice",
		"[[variant]]\nname = 'A b'\nmethod = 'm'": "lower-case",
		"[[variant]]\nname = 'a'":                 "which method",
		"[[variant]]\nname = 'a'\nmethod = 'm'\nparams = ['p']":                        "KEY=VALUE",
		"[[variant]]\nname = 'a'\nmethod = 'm'\nparams = ['p=1', 'p=2']":               "listed twice",
		"[[variant]]\nname = 'a'\nmethod = 'b'\n[[variant]]\nname = 'b'\nmethod = 'm'": "list it after b",
		"repeat = 2": "repeats",
	} {
		if _, _, err := readConfigText(t, "sets = ['a']\n"+line+"\n"); err == nil || !strings.Contains(err.Error(), "study.toml:2") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want line 2 and %q", line, err, want)
		}
	}
}

func TestANewerConfigIsRefusedBeforeItsKeysAre(t *testing.T) {
	if _, _, err := readConfigText(t, "format = 99\nkey_of_the_future = 1\n"); !store.IsNewerFormat(err) {
		t.Errorf("got %v", err)
	}
}

func TestSavedSettingsReadBackEqual(t *testing.T) {
	want := Defaults()
	want.Sets, want.Params, want.Cores, want.Seed = []string{"/a \"b\"\n$(c)"}, []string{"m.k=a'b"}, []int{1, 64}, 1<<63-1
	want.Slurm.Partition, want.Imports = "p", []Import{{Method: "mine", Mode: "T", Networks: []string{"A", "B"}, File: "/a.tsv"}}
	want.Sweeps, want.TimedSets = []string{"theta=0,1"}, []string{"a"}
	want.Variants = []Variant{{Name: "v", Method: "m", Theta: new(0.0), Engine: "native", Params: []string{"k=a,b"}}, {Name: "w", Method: "v", Preset: "paper"}}
	folder, err := store.At(t.TempDir())
	if err == nil {
		err = (&Study{Settings: want, Plan: &store.Plan{}}).Save(folder)
	}
	if err != nil {
		t.Fatal(err)
	}
	got, err := ReadConfig(folder.Path(store.SettingsFile), Defaults())
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
		t.Error(err, diff)
	}
}
