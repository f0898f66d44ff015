package fasta

import (
	"fmt"
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/internal/input/format/readtest"
	"github.com/nabench/nabench/internal/textfile"
)

const proteins = ">sp|P1|ONE_YEAST First OS=Yeast GN=ONE1 PE=1\r\nmkv-\r\nLE*\r\n\r\n>empty\n>YAL001C TFC3 SGDID:S1, Chr I\nMWP\n>ENSP1 pep gene:G1 gene_symbol:Abc\nMQ"

func readFASTA(text string) ([]Sequence, error) {
	return readtest.Parse(func(r *textfile.Reader, _ struct{}) (sequences []Sequence, err error) {
		err = Parse(r, func(s Sequence) { sequences = append(sequences, s) })
		return sequences, err
	}, text, struct{}{})
}

func TestFASTA(t *testing.T) {
	sequences, err := readFASTA(proteins)
	if got, want := fmt.Sprintf("%s", sequences), "[{sp|P1|ONE_YEAST [ONE1] MKVLE} {YAL001C [TFC3] MWP} {ENSP1 [G1 Abc] MQ}]"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	for text, want := range map[string]string{"": "no sequences", "a\tb\n": "f:1: expected a line that starts with >", ">a\nACGTTGCA\n": "DNA", ">a\nMK1\n": "f:2: '1' is no amino acid"} {
		_, err := readFASTA(text)
		readtest.WantError(t, text, err, want)
	}
}

func FuzzFASTA(f *testing.F) {
	f.Add(proteins)
	f.Fuzz(func(t *testing.T, text string) {
		sequences, err := readFASTA(text)
		if readtest.Refused(t, err) {
			return
		}
		for _, s := range sequences {
			if s.ID == "" || len(s.Residues) == 0 || slices.Min(s.Residues) < 'A' || slices.Max(s.Residues) > 'Z' {
				t.Errorf("got %q", s)
			}
		}
	})
}
