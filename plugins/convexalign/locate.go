package convexalign

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/nabench/nabench/harness/aligner"
)

const octave = "octave-cli"

// locate finds the interpreter, which is what the engine executes, and the
// folder of code, which comes first in Contents.
func locate(nativeDir string) (aligner.Installation, error) {
	code, err := locateCode(nativeDir)
	if err != nil {
		return aligner.Installation{}, err
	}
	interpreter, err := locateInterpreter(nativeDir)
	if err != nil {
		return aligner.Installation{}, err
	}
	return aligner.Installation{Path: interpreter, Contents: []string{code, interpreter}}, nil
}

func locateCode(nativeDir string) (string, error) {
	const remedy = `put ConvexAlign's Code folder, or a link to it, under the name "convexalign" in the folder given by --native-dir or NABENCH_NATIVE_DIR`
	if nativeDir == "" {
		return "", errors.New("no folder of native programs is set; " + remedy)
	}
	code, err := filepath.Abs(filepath.Join(nativeDir, "convexalign"))
	if err != nil {
		return "", err
	}
	for _, name := range []string{"parameters.mat", "load_dataset_interface.m", "pairwise_interface.m", "joint_interface.m"} {
		if _, err := os.Stat(filepath.Join(code, name)); err != nil {
			return "", fmt.Errorf("%s not found; %s", filepath.Join(code, name), remedy)
		}
	}
	return filepath.EvalSymlinks(code)
}

func locateInterpreter(nativeDir string) (string, error) {
	if matlab := os.Getenv("NABENCH_MATLAB"); matlab != "" {
		path, err := exec.LookPath(matlab)
		if err != nil {
			return "", fmt.Errorf("NABENCH_MATLAB cannot be run (%w); name the matlab executable, or unset it to use GNU Octave", err)
		}
		return filepath.Abs(path)
	}
	found, err := aligner.FindExecutable(nativeDir, octave)
	if err != nil {
		return "", fmt.Errorf("ConvexAlign needs GNU Octave, or MATLAB named by NABENCH_MATLAB: %w", err)
	}
	return found.Path, nil
}
