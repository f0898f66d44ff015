package template

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nabench/nabench/harness/aligner"
)

// Locate finds the program beside the template's file at path, else in
// nativeDir, else on PATH. The first of the Installation's contents is path.
func (t *Template) Locate(path, nativeDir string) (found aligner.Installation, err error) {
	program := t.Command[0]
	switch {
	case filepath.IsAbs(program):
		found, err = aligner.FindExecutable(filepath.Dir(program), filepath.Base(program))
	case exists(filepath.Join(t.dir, program)):
		found, err = aligner.FindExecutable(t.dir, program)
	case !strings.Contains(program, "/"):
		found, err = aligner.FindExecutable(nativeDir, program)
	}
	if wanted := t.resolve(program); strings.Contains(program, "/") && !exists(wanted) {
		err = fmt.Errorf("%s does not exist; correct the command in %s", wanted, path)
	}
	if err != nil {
		return aligner.Installation{}, err
	}
	found.Contents = []string{path, found.Path}
	for _, mode := range []aligner.Mode{aligner.Topology, aligner.TopologySequence} {
		for i, argument := range t.arguments(mode) {
			if own, isOwn := t.ownFile(i, argument); isOwn && !slices.Contains(found.Contents, own) {
				found.Contents = append(found.Contents, own)
			}
		}
	}
	for _, name := range t.Files {
		if !exists(t.resolve(name)) {
			return aligner.Installation{}, fmt.Errorf("%s does not exist; correct files in %s", t.resolve(name), path)
		}
		found.Contents = append(found.Contents, t.resolve(name))
	}
	return found, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (t *Template) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(t.dir, path)
}

// ownFile reports whether an argument names a file that belongs to the method,
// such as an interpreter's script. The program runs in the work folder, so it
// needs the absolute path. Any other bare name is left for the work folder.
func (t *Template) ownFile(position int, argument string) (path string, isOwn bool) {
	if position == 0 || position > 1 && !strings.Contains(argument, "/") || argument == t.OutputFile {
		return "", false
	}
	path = t.resolve(argument)
	info, err := os.Stat(path)
	return path, err == nil && info.Mode().IsRegular()
}
