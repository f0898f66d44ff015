package catalog

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/store"
)

// Code is the files behind an engine: its program and, for an outside plugin,
// the plugin's own file, whose author may change it without raising its
// version. It is empty for a bundled method's built-in engine, whose version
// alone counts, so that an upgrade keeps valid results.
type Code []codeFile

type codeFile struct {
	path, checksum string
	// changed is the kernel's time of the last change, which moves even if a
	// file is put back as it was.
	changed int64
}

// ReadCode reads the files as they are now.
func ReadCode(pluginFile string, program aligner.Installation) (code Code, err error) {
	roots := program.Contents
	if len(roots) == 0 && program.Path != "" {
		roots = []string{program.Path}
	}
	if pluginFile != "" {
		roots = append([]string{pluginFile}, roots...)
	}
	for _, root := range roots {
		if err := code.add(root); err != nil {
			return nil, fmt.Errorf("cannot take the program's checksum: %w", err)
		}
	}
	return code, nil
}

// Checksum is that of ReadCode's result.
func Checksum(pluginFile string, program aligner.Installation) (string, error) {
	code, err := ReadCode(pluginFile, program)
	return code.Checksum(), err
}

// Checksum identifies the code in a run's key.
func (c Code) Checksum() string {
	sums := make([]string, len(c))
	for i, file := range c {
		sums[i] = file.checksum
	}
	if len(sums) <= 1 {
		// One file's checksum stays what sha256sum prints.
		return strings.Join(sums, "")
	}
	return store.Checksum([]byte(strings.Join(sums, "\n")))
}

// Newest returns the path of the file that changed last.
func (c Code) Newest() string {
	if len(c) == 0 {
		return "no file"
	}
	return slices.MaxFunc(c, func(a, b codeFile) int { return cmp.Compare(a.changed, b.changed) }).path
}

func (c *Code) add(root string) error {
	root, err := filepath.EvalSymlinks(root)
	if err != nil {
		return err
	}
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		// Version control and caches change while the program does not.
		if entry.IsDir() && path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__") {
			return filepath.SkipDir
		}
		var stat unix.Stat_t
		if err := unix.Stat(path, &stat); err != nil {
			return &fs.PathError{Op: "stat", Path: path, Err: err}
		}
		if stat.Mode&unix.S_IFMT != unix.S_IFREG {
			return nil
		}
		data, err := os.ReadFile(path)
		*c = append(*c, codeFile{path, store.Checksum(data), stat.Ctim.Nano()})
		return err
	})
}
