package lgraal

import "github.com/nabench/nabench/harness/aligner"

// A costModel predicts an engine's cost from the numbers of node pairs and of
// edge pairs. The coefficients are rough fits to runs on protein networks.
type costModel struct {
	// These apply to every run.
	bytesPerPair, secondsPerPair float64
	// These apply when topology alone can make a pair a candidate, as in T.
	candidateBytesPerPair, iterationSecondsPerPair, iterationSecondsPerEdgePair float64
	// slowing is the rise in the mean cost of a pair with each further iteration,
	// as measured up to the paper's 1,000.
	slowing float64
	// Otherwise only a few hits are candidates, and the bounds may meet early.
	iterationSecondsPerEdge float64
}

var (
	nativeCost = costModel{
		bytesPerPair: 65, secondsPerPair: 3e-6,
		candidateBytesPerPair: 20, iterationSecondsPerPair: 1.2e-6, iterationSecondsPerEdgePair: 2.5e-8,
		iterationSecondsPerEdge: 8e-7,
	}
	builtinCost = costModel{
		bytesPerPair: 2, secondsPerPair: 4e-8,
		candidateBytesPerPair: 10, iterationSecondsPerPair: 3e-8, iterationSecondsPerEdgePair: 1.3e-9,
		slowing: 0.006, iterationSecondsPerEdge: 3e-7,
	}
)

func (m costModel) estimate(sizes []aligner.Size, _ aligner.Mode, params aligner.Params) aligner.Cost {
	a, b := sizes[0], sizes[1]
	pairs, edgePairs := float64(a.Nodes)*float64(b.Nodes), float64(a.Edges)*float64(b.Edges)
	bytes := 30e6 + 1000*float64(a.Nodes+b.Nodes) + m.bytesPerPair*pairs
	iterations, iteration := params.Float("I"), m.iterationSecondsPerEdge*float64(a.Edges+b.Edges)
	if params.Float("N") < 0.9*(1-params.Float("a")) {
		iteration = m.iterationSecondsPerPair*pairs*(1+m.slowing*min(iterations, 1000)) + m.iterationSecondsPerEdgePair*edgePairs
		bytes += m.candidateBytesPerPair * pairs
	}
	seconds := m.secondsPerPair*pairs + min(iterations*iteration, params.Float("L")+iteration)
	return aligner.Cost{MemoryBytes: int64(bytes), CPUSeconds: seconds}
}
