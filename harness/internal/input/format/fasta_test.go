package format

import (
	"fmt"
	"testing"

	"github.com/nabench/nabench/internal/textfile"
)

const proteins = ">sp|P1|ONE_YEAST First OS=Yeast GN=ONE1 PE=1\r\nmkv-\r\nLE*\r\n\r\n>empty\n>YAL001C TFC3 SGDID:S1, Chr I\nMWP\n>ENSP1 pep gene:G1 gene_symbol:Abc\nMQ"

func readFASTA(text string) ([]Sequence, error) {
	return parseText(func(r *textfile.Reader, _ struct{}) (sequences []Sequence, err error) {
		err = ParseFASTA(r, func(s Sequence) { sequences = append(sequences, s) })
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
		wantError(t, text, err, want)
	}
}
