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
	p, _, err := readProteome(path, "fly", []string{"DL", "LONG", "REV", "dl"})
	if err != nil || !slices.Equal(p.names, []string{"LONG", "REV", "dl"}) || fmt.Sprintf("%s", p.residues) != "[MSSS MR ME]" {
		t.Errorf("got %q, %v", p, err)
	}
	if _, _, err := readProteome(path, "fly", []string{"other"}); err == nil || !strings.Contains(err.Error(), `"other" and the file has "tr|1|a"`) {
		t.Errorf("no match: got %v", err)
	}
}

func TestMissingPrograms(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := findTool("auto"); err == nil || !strings.Contains(err.Error(), "diamond-aligner or ncbi-blast+") {
		t.Errorf("got %v", err)
	}
}
