package genetic

import (
	"runtime"
	"testing"

	"github.com/nabench/nabench/harness/aligner"
)

func TestBuiltinEstimateCoversTheSearchsMemory(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap()
	s, job := randomSearch(t, "CIQ", 8000, 1, 1500, 20, 200)
	mustRun(t, s, 1)
	used := heap() - before
	runtime.KeepAlive(s)

	var sizes []aligner.Size
	for _, n := range job.Networks {
		sizes = append(sizes, aligner.Size{Nodes: n.NodeCount(), Edges: n.EdgeCount()})
	}
	params := aligner.Params{{Key: "m", Text: "CIQ"}, {Key: "p", Text: "8000"}, {Key: "n", Text: "1"}, {Key: "e", Text: "0.5"}}
	if estimate := estimateBuiltin(sizes, aligner.Topology, params).MemoryBytes; estimate < used || estimate > 2*used {
		t.Errorf("estimated %d bytes, and used %d", estimate, used)
	}
}
