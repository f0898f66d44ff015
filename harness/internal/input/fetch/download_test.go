package fetch

import (
	"context"
	"errors"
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
)

// hello is pinned as git hash-object pins "hello\n".
var hello = file{Path: "hello", GitBlob: "ce013625030ba8dba906f756967f9e9ca394464a", source: &source{Repository: "a/b", Commit: "c"}}

// serve returns a downloader for a server that is told which request this is.
func serve(t *testing.T, answer func(w http.ResponseWriter, r *http.Request, nth int32)) (*downloader, *atomic.Int32) {
	t.Helper()
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { answer(w, r, requests.Add(1)) }))
	t.Cleanup(server.Close)
	d := newDownloader(server.URL, io.Discard)
	d.firstWait = time.Millisecond
	return d, &requests
}

func TestBadAnswersLeaveNothing(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, want string
		requests   int32
	}{
		{404, "", "404 Not Found", 1},
		{200, "jello\n", "checksum", 1},
		{200, "hello\nmore", "was not kept", 1},
		{502, "", "502 Bad Gateway, 5 times", attempts},
	} {
		for _, f := range []file{hello, pinned(hello, "hello\n")} {
			d, requests := serve(t, func(w http.ResponseWriter, _ *http.Request, _ int32) {
				w.WriteHeader(c.status)
				fmt.Fprint(w, c.body)
			})
			dir := t.TempDir()
			for range 2 { // another set does not ask again
				err := d.provide(t.Context(), f, filepath.Join(dir, "f"))
				if left, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), c.want) || len(left) > 0 || requests.Load() != c.requests {
					t.Errorf("got %v and %v after %d requests, want %q", err, left, requests.Load(), c.want)
				}
			}
		}
	}
}

func TestBusyServerIsTriedAgain(t *testing.T) {
	d, _ := serve(t, func(w http.ResponseWriter, _ *http.Request, nth int32) {
		if nth < attempts {
			w.Header().Set("Retry-After", "0")
			w.WriteHeader([]int{429, 500, 503}[nth%3])
		}
		fmt.Fprint(w, "hello\n")
	})
	d.firstWait = time.Hour // only Retry-After lets this end
	path := filepath.Join(t.TempDir(), "f")
	err := d.provide(t.Context(), hello, path)
	if text, _ := os.ReadFile(path); err != nil || string(text) != "hello\n" {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestRetryAfter(t *testing.T) {
	for header, want := range map[string]time.Duration{
		"120": 2 * time.Minute, "": time.Second, "-1": time.Second, "soon": time.Second, "Sun, 06 Nov 1994 08:49:37 GMT": 0,
	} {
		if got := (&busyError{retryAfter: header}).wait(time.Second); got != want {
			t.Errorf("%q: got %v, want %v", header, got, want)
		}
	}
	d, requests := serve(t, func(w http.ResponseWriter, _ *http.Request, _ int32) {
		w.Header().Set("Retry-After", time.Now().Add(24*time.Hour).UTC().Format(http.TimeFormat))
		w.WriteHeader(http.StatusTooManyRequests)
	})
	for _, name := range []string{"one", "another"} {
		f := hello
		f.Path = name
		if err := d.provide(t.Context(), f, filepath.Join(t.TempDir(), name)); err == nil || !strings.Contains(err.Error(), "left alone for 2") || requests.Load() != 1 {
			t.Errorf("got %v after %d requests", err, requests.Load())
		}
	}
}

// A cancelWriter interrupts once it is told of a wait.
type cancelWriter context.CancelFunc

func (cancel cancelWriter) Write(p []byte) (int, error) {
	if strings.Contains(string(p), "trying again in 4m0s") {
		cancel()
	}
	return len(p), nil
}

func TestWaitCanBeInterrupted(t *testing.T) {
	d, requests := serve(t, func(w http.ResponseWriter, _ *http.Request, _ int32) {
		w.Header().Set("Retry-After", "240")
		w.WriteHeader(http.StatusServiceUnavailable)
	})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	d.progress = cancelWriter(cancel)
	if err := d.provide(ctx, hello, filepath.Join(t.TempDir(), "f")); !errors.Is(err, context.Canceled) || requests.Load() != 1 {
		t.Errorf("got %v after %d requests", err, requests.Load())
	}
}

func TestSilentServer(t *testing.T) {
	d, _ := serve(t, func(_ http.ResponseWriter, r *http.Request, _ int32) { <-r.Context().Done() })
	d.patience = 10 * time.Millisecond
	if _, err := d.download(t.Context(), d.server, hello); err == nil || !strings.Contains(err.Error(), "silent") {
		t.Errorf("got %v", err)
	}
}
