package rank_test

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/nabench/nabench/harness/internal/judge/rank"
)

func TestHolmAgreesWithR(t *testing.T) {
	text, err := os.ReadFile("testdata/holm.txt")
	if err != nil {
		t.Fatal(err)
	}
	parse := func(words string) (numbers []float64) {
		for word := range strings.FieldsSeq(words) {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil {
				t.Fatal(err)
			}
			numbers = append(numbers, x)
		}
		return numbers
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		p, want, _ := strings.Cut(line, "|")
		if diff := cmp.Diff(parse(want), rank.Holm(parse(p)), cmpopts.EquateApprox(1e-12, 0), cmpopts.EquateNaNs()); diff != "" {
			t.Errorf("%s: (-R +got)\n%s", p, diff)
		}
	}
}
