package beams

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/internal/tomlfile"
	"github.com/nabench/nabench/plugins/internal/template"
)

// templateFile, in the native folder, is where a user who has the program
// describes it. Its command line and formats are unknown to us, so nothing
// here guesses them.
const templateFile = "beams.toml"

func nativeEngine() *aligner.Engine {
	return &aligner.Engine{
		Version: "1",
		Program: &aligner.Program{
			Published: "by its authors, with Alkan and Erten (2014); no public repository is known",
			Locate:    locate,
		},
		Prepare: func(ctx context.Context, job *aligner.Job) (aligner.Steps, error) {
			t, err := readTemplate(job.Program.Contents[0])
			if err != nil {
				return aligner.Steps{}, err
			}
			t.SequenceScale = cmp.Or(t.SequenceScale, string(job.Scale()))
			return t.Prepare(ctx, job)
		},
	}
}

func locate(nativeDir string) (aligner.Installation, error) {
	path := filepath.Join(nativeDir, templateFile)
	if _, err := os.Stat(path); nativeDir == "" || err != nil {
		return aligner.Installation{}, fmt.Errorf("the program's command line is unknown to nabench; describe it in %s, in the folder given by --native-dir or NABENCH_NATIVE_DIR, as docs/methods/beams.md shows", templateFile)
	}
	t, err := readTemplate(path)
	if err != nil {
		return aligner.Installation{}, err
	}
	return t.Locate(path, nativeDir)
}

func readTemplate(path string) (*template.Template, error) {
	var t template.Template
	file, err := tomlfile.Read(path, &t)
	if err != nil {
		return nil, err
	}
	for _, key := range []string{"command", "network_format", "output_format"} {
		if !file.Has(key) {
			return nil, file.Errorf(key, "%s is missing; set it from the program's own documentation", key)
		}
	}
	// Unless the file fixes the scale, the parameter decides it.
	fixed := t.SequenceScale
	err = t.Complete(file, path, Method())
	t.SequenceScale = fixed
	return &t, err
}
