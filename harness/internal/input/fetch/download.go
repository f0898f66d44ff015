package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/nabench/nabench/harness/internal/input/setfile"
)

const (
	attempts = 5
	// longestWait is the most that a server may ask for before its file is left for later.
	longestWait = 5 * time.Minute
	// largestFile bounds a download whose size is not pinned.
	largestFile = 256 << 20
)

type downloader struct {
	server   string
	progress io.Writer
	// patience is how long a server may stay silent.
	patience time.Duration
	// firstWait doubles with each attempt, unless the server names a time.
	firstWait time.Duration
	// failed holds errors by address, since sets share files.
	failed map[string]error
	// closed is set once the server has asked for more than longestWait.
	closed error
}

func newDownloader(server string, progress io.Writer) *downloader {
	return &downloader{server: strings.TrimSuffix(server, "/"), progress: progress, patience: time.Minute, firstWait: time.Second, failed: map[string]error{}}
}

// provide makes sure that the file is at path.
func (d *downloader) provide(ctx context.Context, f file, path string) error {
	switch content, err := os.ReadFile(path); {
	case err == nil && f.matches(content):
		return nil
	case err == nil:
		return fmt.Errorf("%s differs from the published file; move it away to download that, or choose another folder", path)
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	url := strings.Join([]string{d.server, f.source.Repository, f.source.Commit, f.Path}, "/")
	err := cmp.Or(d.failed[url], d.closed)
	if err == nil {
		fmt.Fprintln(d.progress, "downloading", path)
		var content []byte
		if content, err = d.persist(ctx, url, f); err == nil {
			return setfile.WriteFile(filepath.Dir(path), filepath.Base(path), content)
		}
		d.failed[url] = err
	}
	return fmt.Errorf("cannot download %s: %w; check the connection (HTTPS_PROXY is obeyed) and try again, or save that file as %s by hand", url, err, path)
}

// A busyError is an answer that may be different a little later.
type busyError struct {
	status     string
	retryAfter string
}

func (e *busyError) Error() string { return "the server answered " + e.status }

// wait reads Retry-After, which is in seconds or a date.
func (e *busyError) wait(otherwise time.Duration) time.Duration {
	if seconds, err := strconv.ParseUint(e.retryAfter, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(e.retryAfter); err == nil {
		return max(0, time.Until(date))
	}
	return otherwise
}

// persist is download, tried again while the server is busy.
func (d *downloader) persist(ctx context.Context, url string, f file) ([]byte, error) {
	for attempt := 1; ; attempt++ {
		content, err := d.download(ctx, url, f)
		busy, isBusy := errors.AsType[*busyError](err)
		if !isBusy {
			return content, err
		}
		wait := busy.wait(d.firstWait << (attempt - 1))
		if wait > longestWait {
			d.closed = fmt.Errorf("%w, and asks to be left alone for %v", err, wait.Round(time.Second))
			return nil, d.closed
		}
		if attempt == attempts {
			return nil, fmt.Errorf("%w, %d times", err, attempts)
		}
		fmt.Fprintf(d.progress, "%v; trying again in %v\n", err, wait.Round(time.Second))
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (d *downloader) download(ctx context.Context, url string, f file) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(d.patience, func() { cancel(fmt.Errorf("the server was silent for %v", d.patience)) })
	defer watchdog.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err) // without the address again
	}
	defer func() { _ = response.Body.Close() }() // only read
	switch status := response.StatusCode; {
	case status == http.StatusTooManyRequests || status >= http.StatusInternalServerError:
		return nil, &busyError{response.Status, response.Header.Get("Retry-After")}
	case status != http.StatusOK:
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	content, err := io.ReadAll(io.LimitReader(watchedReader{response.Body, func() { watchdog.Reset(d.patience) }}, cmp.Or(f.Bytes, largestFile)+1))
	if err == nil && !f.matches(content) {
		err = fmt.Errorf("what arrived does not have the checksum %s, and was not kept", f.pin())
	}
	return content, err
}

type watchedReader struct {
	source io.Reader
	onRead func()
}

func (w watchedReader) Read(p []byte) (int, error) {
	w.onRead()
	return w.source.Read(p)
}
