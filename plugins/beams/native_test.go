package beams

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

func TestNativeEngineFollowsTheUsersTemplate(t *testing.T) {
	m, dir := Method(), t.TempDir()
	program := testkit.Script(t, `[ "$1 $2" = "0.5 0.4" ] && cut -f1,2 "$3" >"$4"`)
	command := "command = ['" + program.Path + "', '{alpha}', '{beta}', '{sequence}', '{output}']\n"
	locate := func(text string) (aligner.Installation, error) {
		if err := os.WriteFile(filepath.Join(dir, templateFile), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return m.Locate(dir)
	}
	if _, err := m.Locate(dir); err == nil || !strings.Contains(err.Error(), "describe it in beams.toml") {
		t.Errorf("without a template: %v", err)
	}
	if _, err := locate(command); err == nil || !strings.Contains(err.Error(), "network_format is missing") {
		t.Errorf("without formats: %v", err)
	}
	c := testkit.Planted(1, 15, 12)
	job := c.Job(t, m, aligner.TopologySequence)
	var err error
	if job.Program, err = locate(command + "network_format = 'edges'\noutput_format = 'clusters'"); err != nil {
		t.Fatal(err)
	}
	if precision, recall := c.Correctness(testkit.Run(t, m.Native, job)); precision != 1 || recall != 1 {
		t.Errorf("precision %v, recall %v", precision, recall)
	}
}

func TestTheTemplatesScaleOverridesTheParameter(t *testing.T) {
	m, dir := Method(), t.TempDir()
	text := "command = ['" + testkit.Script(t, "").Path + "', '{sequence}', '{output}']\nnetwork_format = 'edges'\noutput_format = 'clusters'\n"
	for key, want := range map[string]string{"": "1", "sequence_scale = 'bitscore'": "100"} {
		job := testkit.OfGraphs(testkit.Cliques(2), testkit.Cliques(2)).Job(t, m, aligner.TopologySequence, aligner.Value{Key: "sequence_scale", Text: "similarity"})
		err := os.WriteFile(filepath.Join(dir, templateFile), []byte(text+key), 0o644)
		if err == nil {
			job.Program, err = m.Locate(dir)
		}
		if err == nil {
			_, err = m.Native.Prepare(t.Context(), job)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := testkit.Rows(t, filepath.Join(job.Dir, "sequence1-2.txt"))[0][2]; got != want {
			t.Errorf("with %q the score is %s, want %s", key, got, want)
		}
	}
}
