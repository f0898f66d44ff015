package fetch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// defaultPatience is how long a server may stay silent.
const defaultPatience = time.Minute

type downloader struct {
	server      string
	progress    io.Writer
	patience    time.Duration
	done, total int
	// verified holds content by checksum, since sets share a file.
	verified map[string][]byte
}

func (s source) matches(content []byte) bool {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:]) == s.sha256
}

// provide makes sure that dir has the source's content under name.
func (d *downloader) provide(ctx context.Context, s source, dir, name string) error {
	d.done++
	path := filepath.Join(dir, name)
	switch content, err := os.ReadFile(path); {
	case err == nil && s.matches(content):
		d.verified[s.sha256] = content
		fmt.Fprintf(d.progress, "[%d/%d] %s is there already\n", d.done, d.total, path)
		return nil
	case err == nil:
		return fmt.Errorf("%s differs from the published file; move it away to download that, or choose another folder", path)
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	fmt.Fprintf(d.progress, "[%d/%d] %s (%d KiB)\n", d.done, d.total, path, s.bytes>>10)
	if d.verified[s.sha256] == nil {
		url := strings.TrimSuffix(d.server, "/") + "/" + pinnedFolder + "/" + s.path
		content, err := d.download(ctx, url, s)
		if err != nil {
			return fmt.Errorf("cannot download %s: %w; check the connection (HTTPS_PROXY is obeyed) and try again, or save that file as %s by hand", url, err, path)
		}
		d.verified[s.sha256] = content
	}
	return setfile.WriteFile(dir, name, d.verified[s.sha256])
}

func (d *downloader) download(ctx context.Context, url string, s source) ([]byte, error) {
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
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	content, err := io.ReadAll(io.LimitReader(watchedReader{response.Body, func() { watchdog.Reset(d.patience) }}, s.bytes+1))
	if err == nil && !s.matches(content) {
		err = fmt.Errorf("what arrived does not have the SHA-256 checksum %s, and was not kept", s.sha256)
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
