package cli

import (
	"io"
	"path/filepath"
	"strings"
	"testing"
)

func TestDataCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	edges := filepath.Join("family", "networks", "A.tsv")
	for _, step := range []struct {
		args   string
		status int
		want   string
	}{
		{"generate family --nodes 100 --out family", exitDone, "family\n"},
		{"generate family --out family", exitError, "not empty"},
		{"generate family --networks 1 --out other", exitUsage, "ask for 2 to 26"},
		{"generate noisy " + edges + " --percent 10 --out noisy", exitDone, "noisy\n"},
		{"inspect noisy", exitDone, "2 networks, true mapping known, simulated"},
		{"inspect --json " + edges, exitDone, `"nodes": 95`},
		{"inspect --json --header=false " + edges, exitDone, `"nodes": 97`},
		{"inspect --organism 9606 " + edges, exitUsage, "organism does not apply"},
		{"inspect --as hits --format sif " + edges, exitUsage, "--format is for a file of kind network"},
		{"inspect --format sif family", exitUsage, "set.toml"},
		{"inspect gone", exitError, "does not exist"},
		{"similarity family", exitUsage, "--fasta SPECIES=FILE"},
	} {
		var output strings.Builder
		cmd := newDataCommand()
		cmd.SilenceUsage = true
		cmd.SetArgs(strings.Fields(step.args))
		cmd.SetOut(&output)
		cmd.SetErr(io.Discard)
		err := cmd.ExecuteContext(t.Context())
		if err != nil {
			output.WriteString(err.Error())
		}
		if status := exitStatus(t.Context(), err); status != step.status || !strings.Contains(output.String(), step.want) {
			t.Errorf("data %s: status %d with %q; want %d with %q", step.args, status, output.String(), step.status, step.want)
		}
	}
}
