package setfile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"
)

// BenchmarkLoad reads two networks of the size of the human interactome, and of
// ten times that, with 7 annotations and 4 hits a node.
func BenchmarkLoad(b *testing.B) {
	for _, scale := range []int{1, 10} {
		b.Run(fmt.Sprint(scale, "x"), func(b *testing.B) {
			nodes, dir, random := 16_000*scale, b.TempDir(), rand.New(rand.NewPCG(1, 2))
			write := func(name string, rows int, layout string) string {
				var text bytes.Buffer
				for range rows {
					fmt.Fprintf(&text, layout, random.IntN(nodes), random.IntN(nodes))
				}
				if err := WriteFile(dir, name, text.Bytes()); err != nil {
					b.Fatal(err)
				}
				return filepath.Join(dir, name)
			}
			spec := Spec{Truth: TruthByNames, Sequences: []SequenceSpec{{Query: "A", Subject: "B", File: write("hits", 4*nodes, "P%d\tP%d\t1e-50\n")}}}
			for _, name := range []string{"A", "B"} {
				spec.Networks = append(spec.Networks, NetworkSpec{
					Name: name, File: write(name, 150_000*scale, "P%d\tP%d\n"), GO: write(name+".go", 7*nodes, "P%d\tGO:%07d\n"),
				})
			}
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Load(spec, false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
