package homology

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/nabench/nabench/harness/internal/input/format/hitfile"
	"github.com/nabench/nabench/harness/internal/input/setfile"
)

// Tools lists the choices for Options.Tool.
var Tools = []string{"auto", "diamond", "blast"}

const (
	// largestEValue is the most that a search is asked to report.
	largestEValue = 10
	// databaseSize is fixed so that E-values compare between species.
	databaseSize = "10000000"
	columns      = "qseqid sseqid evalue bitscore"
	// These are in the work folder; BLAST cannot take paths with spaces.
	queryFile, subjectFile, database, hitFile = "query.fasta", "subject.fasta", "subject", "hits.tsv"
)

// A Tool is a search program with its settings.
type Tool struct {
	// Name is one of Tools, and never auto.
	Name      string
	maxEValue float64
	threads   int
}

// NewTool returns the program of this name, set up to find the hits that a set keeps.
func NewTool(name string, spec setfile.Spec, threads int) (Tool, error) {
	name, err := findTool(name)
	return Tool{name, min(spec.EValueLimit(), largestEValue), threads}, err
}

// findTool resolves "auto", and makes sure that the programs are on PATH.
func findTool(name string) (string, error) {
	has := func(program string) bool { _, err := exec.LookPath(program); return err == nil }
	switch {
	case name != "blast" && has("diamond"):
		return "diamond", nil
	case name != "diamond" && has("blastp") && has("makeblastdb"):
		return "blast", nil
	case name == "diamond":
		return "", fmt.Errorf("diamond is not on PATH; install it (Debian: diamond-aligner)")
	case name == "blast":
		return "", fmt.Errorf("blastp and makeblastdb are not both on PATH; install BLAST+ (Debian: ncbi-blast+)")
	}
	return "", fmt.Errorf("neither DIAMOND nor BLAST+ is on PATH; install one (Debian: diamond-aligner or ncbi-blast+)")
}

// commands returns what builds the database and what searches it for every
// hit among this many subjects.
func (t Tool) commands(subjects int) (build, search []string) {
	eValue, threads := strconv.FormatFloat(t.maxEValue, 'g', -1, 64), strconv.Itoa(t.threads)
	if t.Name == "diamond" {
		return []string{"diamond", "makedb", "--in", subjectFile, "--db", database, "--threads", threads},
			append([]string{
				"diamond", "blastp", "--sensitive", "--query", queryFile, "--db", database, "--out", hitFile, "--threads", threads,
				"--evalue", eValue, "--max-target-seqs", "0", "--dbsize", databaseSize, "--outfmt", "6",
			}, strings.Fields(columns)...)
	}
	return []string{"makeblastdb", "-in", subjectFile, "-out", database, "-dbtype", "prot"},
		[]string{
			"blastp", "-query", queryFile, "-db", database, "-out", hitFile, "-num_threads", threads,
			"-evalue", eValue, "-max_target_seqs", strconv.Itoa(max(subjects, 5)), "-dbsize", databaseSize, "-outfmt", "6 " + columns,
		}
}

// describe returns the program's version and its search command.
func (t Tool) describe(ctx context.Context, subjects int) ([]string, error) {
	argv := []string{"blastp", "-version"}
	if t.Name == "diamond" {
		argv = []string{"diamond", "version"}
	}
	output, err := run(ctx, "", argv)
	version, _, _ := strings.Cut(output, "\n")
	_, search := t.commands(subjects)
	return []string{strings.TrimSpace(version), strings.Join(search, " ")}, err
}

// search returns the hits of query's sequences among subject's.
func (t Tool) search(ctx context.Context, query, subject *Proteome) (*hitfile.File, error) {
	dir, err := os.MkdirTemp("", "nabench-similarity-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // only scratch files
	for name, p := range map[string]*Proteome{queryFile: query, subjectFile: subject} {
		if err := os.WriteFile(filepath.Join(dir, name), p.fasta(), 0o600); err != nil {
			return nil, err
		}
	}
	build, search := t.commands(len(subject.names))
	for _, argv := range [][]string{build, search} {
		if _, err := run(ctx, dir, argv); err != nil {
			return nil, err
		}
	}
	return hitfile.Read(filepath.Join(dir, hitFile), hitfile.Options{Columns: columns})
}

func run(ctx context.Context, dir string, argv []string) (output string, err error) {
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "BLAST_USAGE_REPORT=false") // or BLAST reports each search to NCBI
	text, err := cmd.CombinedOutput()
	if err != nil {
		const shown = 1000
		return "", fmt.Errorf("%s failed (%w); its last words:\n%s", argv[0], err, strings.TrimSpace(string(text[max(0, len(text)-shown):])))
	}
	return string(text), nil
}
