package native

import (
	"bufio"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/network"
)

func TestSimilaritiesReadBackAsTheSameNumber(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	values := []float32{0, 1, 0.5, 1.0 / 64, math.Nextafter32(1.0/64, 0), math.Nextafter32(1, 0), 1e-30, -0.25, 7, 3e20}
	for range 20000 {
		values = append(values, random.Float32(), random.Float32()/32)
	}
	for _, value := range values {
		text := string(appendSimilarity(nil, value))
		if read, err := strconv.ParseFloat(text, 32); err != nil || float32(read) != value {
			t.Fatalf("%g is written as %s", value, text)
		}
	}
	if text := string(appendSimilarity([]byte("10 "), 0.25)); text != "10 0.25" {
		t.Errorf("got %q", text)
	}
}

// BenchmarkDenseFiles shows what each layout costs for a million pairs.
func BenchmarkDenseFiles(b *testing.B) {
	n := Numbered(aligner.NewNetwork(0, network.NewGraph(1000, nil)))
	random, values := rand.New(rand.NewPCG(1, 1)), make([]float32, 2000)
	for i := range values {
		values[i] = 0.2 + 0.8*random.Float32()
	}
	fill := func(u int32, row []float32) { copy(row, values[u:]) }
	for name, content := range map[string]Content{"matrix": Matrix(n, n, fill), "pairs": AllPairs(n, n, fill, " ")} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				content(bufio.NewWriter(io.Discard))
			}
		})
	}
}
