package blind_test

import (
	"slices"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/internal/authoring/planted"
	"github.com/nabench/nabench/harness/internal/run/blind"
	"github.com/nabench/nabench/harness/network"
)

func TestRevealRestoresEdgesAndHits(t *testing.T) {
	set := planted.Set(1, 30, 50, 40)
	positions := []int{0, 2}
	v := blind.New(set, positions, aligner.TopologySequence, 1, 1)
	for i, g := range v.Graphs {
		original := set.Networks[positions[i]].Graph
		if g.EdgeCount() != original.EdgeCount() {
			t.Fatalf("network %d has %d edges of %d", i, g.EdgeCount(), original.EdgeCount())
		}
		for _, e := range g.Edges() {
			ends := network.Group{{Network: int32(i), Index: e.U}, {Network: int32(i), Index: e.V}}
			if v.Reveal([]network.Group{ends}); !original.HasEdge(ends[0].Index, ends[1].Index) {
				t.Fatalf("%v is no edge", ends)
			}
		}
	}
	if len(v.Sequences) != 3 {
		t.Fatalf("%d sequence tables, want one for the pair and one for each network", len(v.Sequences))
	}
	for _, s := range v.Sequences {
		for _, hit := range s.Hits.Rows {
			ends := network.Group{{Network: s.Query, Index: hit.Query}, {Network: s.Subject, Index: hit.Subject}}
			if v.Reveal([]network.Group{ends}); ends[0].Index != ends[1].Index {
				t.Fatalf("%v is no planted hit", ends)
			}
		}
	}
}

func TestShuffleDependsOnNameSeedAndRepeatAlone(t *testing.T) {
	set := planted.Set(1, 40, 40, 40)
	edgesOf := func(positions []int, mode aligner.Mode, seed uint64, repeat, which int) []network.Edge {
		return blind.New(set, positions, mode, seed, repeat).Graphs[which].Edges()
	}
	b := edgesOf([]int{0, 1}, aligner.Topology, 1, 1, 1)
	if !slices.Equal(b, edgesOf([]int{1, 2}, aligner.TopologySequence, 1, 1, 0)) {
		t.Error("a network is blinded differently in another run of one repeat")
	}
	for what, other := range map[string][]network.Edge{
		"an identical network": edgesOf([]int{0, 1}, aligner.Topology, 1, 1, 0),
		"another seed":         edgesOf([]int{0, 1}, aligner.Topology, 2, 1, 1),
		"another repeat":       edgesOf([]int{0, 1}, aligner.Topology, 1, 2, 1),
	} {
		if slices.Equal(b, other) {
			t.Errorf("%s gets the same blinding", what)
		}
	}
	if blind.New(set, []int{0, 1}, aligner.Topology, 1, 1).Sequences != nil {
		t.Error("mode T sees sequence data")
	}
}
