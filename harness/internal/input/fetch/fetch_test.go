package fetch

import (
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nabench/nabench/harness/internal/input/setfile"
)

const (
	leda  = "LEDA.GRAPH\nstring\nshort\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{}|\n"
	terms = "a\tGO:0000001\n"
)

func sourceOf(name, path, content string) source {
	return source{name, path, int64(len(content)), fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}
}

var small = catalogue{
	yeastGO: sourceOf("yeast", "terms", terms),
	sets: []publishedSet{
		{"copies", true, []source{sourceOf("yeast0", "leda", leda), sourceOf("yeast5", "leda", leda)}},
		{"species", false, []source{sourceOf("yeast", "leda", leda), sourceOf("fly", "leda", leda)}},
	},
}

func serve(t *testing.T, handler http.HandlerFunc) Options {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return Options{Dir: t.TempDir(), Server: server.URL, Progress: io.Discard}
}

func TestFetchWritesRunnableSetsOnce(t *testing.T) {
	var requests atomic.Int32
	options := serve(t, func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		fmt.Fprint(w, map[string]string{"leda": leda, "terms": terms}[strings.TrimPrefix(r.URL.Path, "/"+pinnedFolder+"/")])
	})
	sets, err := small.fetch(t.Context(), options)
	if err != nil || len(sets) != 2 || !strings.Contains(strings.Join(sets[1].Advice, "\n"), "GAF files for fly") {
		t.Fatalf("got %v, %v", sets, err)
	}
	for i, fetched := range sets {
		spec, err := setfile.Read(fetched.Dir)
		if err != nil {
			t.Fatal(err)
		}
		set, err := setfile.Load(spec, false)
		if copies := i == 0; err != nil || set.KnownMapping() != copies || set.FirstPairsOnly != copies || set.Networks[0].Terms == nil || (set.Networks[1].Terms != nil) != copies {
			t.Errorf("%s: got %+v, %v", fetched.Dir, set, err)
		}
	}

	edit := func(name string) {
		if err := setfile.WriteFile(sets[0].Dir, name, []byte("mine")); err != nil {
			t.Fatal(err)
		}
	}
	edit(setfile.FileName)
	_, err = small.fetch(t.Context(), options)
	if text, _ := os.ReadFile(filepath.Join(sets[0].Dir, setfile.FileName)); err != nil || string(text) != "mine" || requests.Load() != 2 {
		t.Errorf("again: %v, set.toml %q, %d requests", err, text, requests.Load())
	}
	edit(yeastGOFile)
	if _, err := small.fetch(t.Context(), options); err == nil || !strings.Contains(err.Error(), "differs from the published file") {
		t.Errorf("an edited file: got %v", err)
	}
}

func TestBadAnswersLeaveNothing(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"404 Not Found": http.NotFound,
		"checksum":      func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.ToLower(leda)) },
		"was not kept":  func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, leda, "more") },
	} {
		options := serve(t, handler)
		_, err := small.fetch(t.Context(), options)
		if left, _ := os.ReadDir(options.Dir); err == nil || !strings.Contains(err.Error(), want) || len(left) > 0 {
			t.Errorf("got %v and %v, want %q", err, left, want)
		}
	}
}

func TestSilentServer(t *testing.T) {
	options := serve(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	d := downloader{patience: 10 * time.Millisecond}
	if _, err := d.download(t.Context(), options.Server, small.yeastGO); err == nil || !strings.Contains(err.Error(), "silent") {
		t.Errorf("got %v", err)
	}
}
