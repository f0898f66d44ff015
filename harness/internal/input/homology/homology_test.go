package homology

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/setfile"
)

func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "my set")
	for name, text := range files {
		if err := setfile.WriteFile(dir, name, []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// protein returns a random sequence, with every fifth residue changed if mutated.
func protein(seed uint64, mutated bool) string {
	const aminoAcids = "ACDEFGHIKLMNPQRSTVWY"
	random := rand.New(rand.NewPCG(seed, 0))
	residues := make([]byte, 200)
	for i := range residues {
		if residues[i] = aminoAcids[random.IntN(len(aminoAcids))]; mutated && i%5 == 0 {
			residues[i] = aminoAcids[i/5%len(aminoAcids)]
		}
	}
	return string(residues)
}

func TestMake(t *testing.T) {
	for _, name := range []string{"diamond", "blast"} {
		t.Run(name, func(t *testing.T) {
			if _, err := findTool(name); err != nil {
				t.Skip(err)
			}
			const description = "# my remark\n[[network]]\nname = 'A'\nfile = 'a'\n[[network]]\nname = '../$(B)'\nfile = 'b'\n"
			dir := writeFiles(t, map[string]string{
				"set.toml": description, "a": "ONE1\tP2\nP2\tnone\n", "b": "x\t\"#y\"\n",
				"a.fa": fmt.Sprintf(">sp|P1|X GN=One1\n%s\n>sp|P2|Y\n%s\n", protein(1, false), protein(2, false)),
				"b.fa": fmt.Sprintf(">#y\n%s\n>x\n%s\n>elsewhere\n%[1]s\n", protein(1, true), protein(3, true)),
			})
			options := Options{Set: dir, Tool: name, Threads: 1, Progress: io.Discard, FASTA: map[string]string{"A": filepath.Join(dir, "a.fa"), "../$(B)": filepath.Join(dir, "b.fa")}}
			written, err := Make(t.Context(), options)
			if err != nil || len(written) != 3 || filepath.Dir(written[2]) != filepath.Join(dir, "sequence") {
				t.Fatalf("got %q, %v", written, err)
			}
			spec, err := setfile.Read(dir)
			if err != nil {
				t.Fatal(err)
			}
			set, err := setfile.Load(spec, false)
			if err != nil {
				t.Fatal(err)
			}
			hits, _ := set.Hits(0, 1)
			if len(hits.Rows) != 1 || set.Networks[0].Names[hits.Rows[0].Query] != "ONE1" || set.Networks[1].Names[hits.Rows[0].Subject] != "#y" || hits.Rows[0].EValue > 1e-50 || hits.Rows[0].BitScore < 200 {
				t.Errorf("got %+v", hits)
			}
			if text, _ := os.ReadFile(setfile.Path(dir)); !strings.HasPrefix(string(text), description) {
				t.Errorf("set.toml became %s", text)
			}
			if written, err := Make(t.Context(), options); err != nil || len(written) > 0 {
				t.Errorf("again: got %q, %v", written, err)
			}
		})
	}
}

func TestOneSequenceForEachNode(t *testing.T) {
	path := filepath.Join(writeFiles(t, map[string]string{"f": ">tr|1|a GN=REV\nMLLLLL\n>sp|2|b GN=REV\nMR\n>tr|3|c GN=LONG\nMS\n>tr|4|d GN=LONG\nMSSS\n" +
		">5 GN=Dl\nMD\n>6 GN=dl\nME\n>7 GN=Dl\nMDD\n"}), "f")
	p, _, err := readProteome(path, "fly", []string{"DL", "LONG", "REV", "dl"}, nil)
	if err != nil || !slices.Equal(p.names, []string{"LONG", "REV", "dl"}) || fmt.Sprintf("%s", p.residues) != "[MSSS MR ME]" {
		t.Errorf("got %q, %v", p, err)
	}
	if _, _, err := readProteome(path, "fly", []string{"other"}, nil); err == nil || !strings.Contains(err.Error(), `"other" and the file has "tr|1|a"`) {
		t.Errorf("no match: got %v", err)
	}
}

func TestRenamedGenes(t *testing.T) {
	var gaf strings.Builder
	for _, gene := range [][3]string{
		{"P1", "new1", "CG1|shared"}, {"P2", "new2", "shared"}, // SHARED could be either
		{"P3", "old3", "CG3"}, {"P9", "nine", "old3"}, // renamed again since, and a symbol beats a synonym
		{"P4", "both", "CG4"},                    // the gene is a node under its own name
		{"P5", "twice", "T1|T2"},                 // two nodes for one gene
		{"P6", "moved", "CG6"},                   // its accession has changed since
		{"P7", "Dl", "CG7"}, {"P8", "dl", "CG8"}, // case tells these apart
	} {
		fmt.Fprintf(&gaf, "UniProtKB\t%s\t%s\t\tGO:0000001\tREF\tIEA\t\tP\tname\t%s\tprotein\ttaxon:7227\t20190101\tDB\n", gene[0], gene[1], gene[2])
	}
	dir := writeFiles(t, map[string]string{
		"gaf": "!gaf-version: 2.1\n" + gaf.String(),
		"f": ">sp|P1|a GN=new1\nMD\n>sp|P2|b GN=new2\nME\n>sp|P3|c GN=newest3\nMF\n>sp|P9|d GN=nine\nMH\n>sp|P4|e GN=both\nMI\n" +
			">sp|P5|f GN=twice\nMK\n>sp|Q6|g GN=moved\nML\n>sp|P7|h GN=Dl\nMP\n>sp|P8|i GN=dl\nMQ\n",
	})
	set := &dataset.Set{Networks: []*dataset.Network{{Species: "fly", Names: strings.Fields("BOTH CG1 CG4 CG6 CG8 OLD3 SHARED T1 T2")}}}
	p, notice, err := ReadProteome(set, "fly", filepath.Join(dir, "f"), filepath.Join(dir, "gaf"))
	if err != nil || fmt.Sprintf("%s %s", p.names, p.residues) != "[BOTH CG1 CG6 CG8 OLD3] [MI MD ML MQ MF]" || !strings.Contains(notice, "4 of them by a synonym") {
		t.Errorf("got %q, %q, %v", p, notice, err)
	}
	if _, _, err := ReadProteome(set, "fly", filepath.Join(dir, "f"), filepath.Join(dir, "f")); err == nil || !strings.Contains(err.Error(), "f:1") {
		t.Errorf("not a GAF file: got %v", err)
	}
}

func TestMissingPrograms(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := findTool("auto"); err == nil || !strings.Contains(err.Error(), "diamond-aligner or ncbi-blast+") {
		t.Errorf("got %v", err)
	}
}
