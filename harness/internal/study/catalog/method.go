package catalog

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/run/host"
	"github.com/nabench/nabench/harness/internal/store"
)

// A Method is a plugin that has described itself and is waiting for questions.
type Method struct {
	host.Description
	Source Source
	Client *host.Client
}

// Open starts the plugin and asks for its description. The caller closes Client.
func (s Source) Open(ctx context.Context, nativeDir string) (*Method, error) {
	fail := func(err error) (*Method, error) {
		return nil, fmt.Errorf("method %s: %w", s.Name, err)
	}
	if s.fault != nil {
		return fail(s.fault)
	}
	if nativeDir != "" {
		var err error
		if nativeDir, err = filepath.Abs(nativeDir); err != nil {
			return fail(err)
		}
	}
	client, err := host.Open(ctx, s.Plugin)
	if err != nil {
		return fail(err)
	}
	description, err := client.Describe(ctx, nativeDir)
	if err == nil && description.Name != s.Name {
		err = fmt.Errorf("%s calls itself %q; make that and the file's name agree", s.Origin(), description.Name)
	}
	if err != nil {
		client.Close()
		return fail(err)
	}
	return &Method{description, s, client}, nil
}

// Checksum identifies the code behind an engine: its program and, for an
// outside plugin, the plugin's own file, whose author may change it without
// raising its version. It is empty for a bundled method's built-in engine,
// whose version alone counts, so that an upgrade keeps valid results.
func Checksum(pluginFile string, program aligner.Installation) (string, error) {
	roots := program.Contents
	if len(roots) == 0 && program.Path != "" {
		roots = []string{program.Path}
	}
	if pluginFile != "" {
		roots = append([]string{pluginFile}, roots...)
	}
	var sums []string
	for _, root := range roots {
		found, err := fileChecksums(root)
		if err != nil {
			return "", fmt.Errorf("cannot take the program's checksum: %w", err)
		}
		sums = append(sums, found...)
	}
	if len(sums) <= 1 {
		// One file's checksum stays what sha256sum prints.
		return strings.Join(sums, ""), nil
	}
	return store.Checksum([]byte(strings.Join(sums, "\n"))), nil
}

func fileChecksums(root string) (sums []string, err error) {
	if root, err = filepath.EvalSymlinks(root); err != nil {
		return nil, err
	}
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		// Version control and caches change while the program does not.
		if entry.IsDir() && path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__") {
			return filepath.SkipDir
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return err
		}
		data, err := os.ReadFile(path)
		sums = append(sums, store.Checksum(data))
		return err
	})
	return sums, err
}
