package aligner

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// A Program describes the outside program that a native engine runs.
type Program struct {
	// Published tells a user who lacks the program where to get it.
	Published string
	// Locate, if set, replaces the usual search with [FindExecutable] under
	// the method's name. Its error says what is missing and where to put it.
	Locate func(nativeDir string) (Installation, error)
}

// An Installation is a program found on this machine.
type Installation struct {
	// Path is the absolute path of what the engine executes.
	Path string `json:"path,omitempty"`
	// Contents lists the files and folders that determine the program's
	// results; their checksum is part of a run's key. It defaults to Path.
	Contents []string `json:"contents,omitempty"`
}

// FindExecutable looks for name in nativeDir, which may be empty, and then on
// PATH. An entry in nativeDir that cannot be run is an error, since going on
// to PATH could find another program than the user meant.
func FindExecutable(nativeDir, name string) (Installation, error) {
	if nativeDir != "" {
		path, err := filepath.Abs(filepath.Join(nativeDir, name))
		if err != nil {
			return Installation{}, err
		}
		if _, err := os.Lstat(path); err == nil {
			if _, err := exec.LookPath(path); err != nil {
				return Installation{}, fmt.Errorf("%s cannot be run (%w); mend the link or make the file executable", path, err)
			}
			return Installation{Path: path}, nil
		}
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return Installation{}, fmt.Errorf("program %q not found; put it, or a link to it, under that name in the folder given by --native-dir or NABENCH_NATIVE_DIR, or on PATH", name)
	}
	return Installation{Path: path}, nil
}

// Locate finds the program of the method's native engine. It returns an empty
// Installation if that engine needs none.
func (m *Method) Locate(nativeDir string) (Installation, error) {
	switch {
	case m.Native == nil:
		return Installation{}, fmt.Errorf("%s has no native engine", m.Name)
	case m.Native.Program == nil:
		return Installation{}, nil
	case m.Native.Program.Locate != nil:
		return m.Native.Program.Locate(nativeDir)
	}
	return FindExecutable(nativeDir, m.Name)
}
