package lgraal

import (
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/plugins/internal/testkit"
)

// firstWeights holds the program's W after one iteration, on the noisy cases of
// seeds 0 to 11. At N = 1 there is hardly a candidate, so planting does the work.
var firstWeights = []struct {
	mode      aligner.Mode
	threshold float64
	weights   []int64
}{
	{aligner.Topology, 0.8, []int64{1298391, 1483087, 1142353, 1277580, 1536450, 1639356, 1494979, 1573609, 1619908, 1357959, 1412872, 951403}},
	{aligner.TopologySequence, 0.8, []int64{1067327, 1083953, 982164, 1005986, 1099086, 1136855, 1143426, 1106393, 1105868, 1076888, 1121645, 940305}},
	{aligner.Topology, 1, []int64{890226, 1297685, 777874, 1523524, 1575517, 1695610, 1417009, 1661681, 1662311, 1534995, 1687535, 900971}},
	{aligner.TopologySequence, 1, []int64{688138, 886760, 851338, 934301, 1036906, 1129066, 1143426, 1089333, 1096670, 1067999, 1121645, 920545}},
}

// A larger W than the program's is as wrong as a smaller one.
func TestCompletionIsAsStrongAsThePrograms(t *testing.T) {
	check := func(t *testing.T, engine *aligner.Engine, program aligner.Installation) {
		for _, row := range firstWeights {
			for seed, want := range row.weights {
				// Bit scores leave no ties for the engines' matchings to break differently.
				job := testkit.Noisy(uint64(seed), 50, 70).Job(t, Method(), row.mode,
					aligner.Number("I", 1), aligner.Number("N", row.threshold), aligner.Value{Key: "sequence_scale", Text: "bitscore"})
				job.Program = program
				if got := weightOf(t, job, testkit.Run(t, engine, job)); got != want {
					t.Errorf("%s, N = %g, seed %d: W = %d, want %d", row.mode, row.threshold, seed, got, want)
				}
			}
		}
	}
	t.Run("builtin", func(t *testing.T) { check(t, Method().Builtin, aligner.Installation{}) })
	t.Run("native", func(t *testing.T) { check(t, Method().Native, testkit.Program(t, Method())) })
}
