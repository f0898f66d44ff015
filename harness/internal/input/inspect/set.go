package inspect

import (
	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/setfile"
	"github.com/nabench/nabench/harness/network"
)

type setReport struct {
	summary
	Name         string         `json:"name"`
	KnownMapping bool           `json:"known_mapping"`
	Simulated    bool           `json:"simulated"`
	Networks     []setNetwork   `json:"networks"`
	Sequence     []sequencePair `json:"sequence"`
}

// A setNetwork has the counts of a network's file, and then of what is aligned.
type setNetwork struct {
	Name    string `json:"name"`
	Species string `json:"species"`
	Format  string `json:"format"`
	graphSummary
	Used size `json:"used"`
	// Annotated is nil without annotations.
	Annotated *int `json:"annotated"`
	// WithHit counts the nodes with a hit in another network. It is nil
	// without sequence data.
	WithHit *int `json:"with_hit"`
}

type sequencePair struct {
	First       string   `json:"first"`
	Second      string   `json:"second"`
	Hits        int      `json:"hits"`
	FirstNodes  int      `json:"first_nodes"`
	SecondNodes int      `json:"second_nodes"`
	Values      []string `json:"values"`
}

func inspectSet(path string, whole bool) (Report, error) {
	spec, err := setfile.Read(path)
	if err != nil {
		return nil, err
	}
	set, files, err := setfile.LoadWithFiles(spec, whole)
	if err != nil {
		return nil, err
	}
	report := setReport{summary: newSummary("set", set.Notices), Name: set.Name, KnownMapping: set.KnownMapping(), Simulated: set.Simulated, Sequence: []sequencePair{}}
	for a, n := range set.Networks {
		report.Networks = append(report.Networks, setNetwork{
			Name: n.Name, Species: n.Species, Format: files[a].Format, graphSummary: summariseGraph(files[a]),
			Used: size{n.Graph.NodeCount(), n.Graph.EdgeCount()}, Annotated: annotated(n), WithHit: withHit(set, a),
		})
		for b := a; b < len(set.Networks); b++ {
			if hits, supplied := set.Hits(a, b); supplied {
				pair := sequencePair{First: n.Name, Second: set.Networks[b].Name, Hits: len(hits.Rows), Values: valueNames(hits)}
				pair.FirstNodes, pair.SecondNodes = nodesWithHits(hits)
				report.Sequence = append(report.Sequence, pair)
			}
		}
	}
	return report, nil
}

func annotated(n *dataset.Network) *int {
	if n.Terms == nil {
		return nil
	}
	count := 0
	for _, terms := range n.Terms {
		if len(terms) > 0 {
			count++
		}
	}
	return &count
}

func withHit(set *dataset.Set, a int) *int {
	nodes, anySupplied := map[int32]bool{}, false
	for b := range set.Networks {
		if hits, supplied := set.Hits(a, b); supplied && a != b {
			anySupplied = true
			for _, hit := range hits.Rows {
				nodes[hit.Query] = true
			}
		}
	}
	if !anySupplied {
		return nil
	}
	return new(len(nodes))
}

func nodesWithHits(hits network.Hits) (queries, subjects int) {
	first, second := map[int32]bool{}, map[int32]bool{}
	for _, hit := range hits.Rows {
		first[hit.Query], second[hit.Subject] = true, true
	}
	return len(first), len(second)
}

func valueNames(hits network.Hits) []string {
	var names []string
	if hits.HasEValue {
		names = append(names, "evalue")
	}
	if hits.HasBitScore {
		names = append(names, "score")
	}
	return names
}
