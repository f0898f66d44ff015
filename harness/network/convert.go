package network

import "math"

// A Score is one number for a pair of nodes, U of the query network and V of
// the subject network.
type Score struct {
	U, V  int32
	Value float64
}

const (
	// searchSpaceBits is log2 of a typical BLAST search space (400 residues
	// against ten million), which links the two scales: E = 2^(32 - bits).
	searchSpaceBits = 32
	// leastEValue stands in for 0, which BLAST prints below about this value.
	leastEValue = 1e-180
	// saturatedEValue is where Similarities stops telling hits apart.
	saturatedEValue = 1e-101
)

// EValues returns an E-value for each hit, lower being better. None is below
// 1e-180, so none is 0. A bare score may have any unit, so without supplied
// E-values, E is 1e-180 to the power of what Similarities gives the hit: the
// best hit is certain, and none looks like chance.
func (h Hits) EValues() []Score {
	if !h.HasEValue {
		scores := h.Similarities()
		for i, s := range scores {
			scores[i].Value = math.Pow(leastEValue, s.Value)
		}
		return scores
	}
	scores := make([]Score, len(h.Rows))
	for i, row := range h.Rows {
		scores[i] = Score{row.Query, row.Subject, max(row.EValue, leastEValue)}
	}
	return scores
}

// BitScores returns a positive score for each hit that has one, higher being
// better. Without supplied bit scores, the score is 32 - log2(E).
func (h Hits) BitScores() []Score {
	return h.positive(func(row Hit) float64 {
		if h.HasBitScore {
			return row.BitScore
		}
		return searchSpaceBits - math.Log2(max(row.EValue, leastEValue))
	})
}

// Similarities returns a value in (0, 1] for each hit that has one, higher
// being better: -ln(E), capped at E = 1e-101 and divided by the largest such
// value. Hits with E ≥ 1 are left out. Without supplied E-values it is the bit
// score divided by the largest, since a bare score may be on any scale.
func (h Hits) Similarities() []Score {
	scores := h.positive(func(row Hit) float64 {
		if h.HasEValue {
			return -math.Log(max(row.EValue, saturatedEValue))
		}
		return row.BitScore
	})
	largest := 0.0
	for _, s := range scores {
		largest = max(largest, s.Value)
	}
	for i := range scores {
		scores[i].Value /= largest
		if !h.HasEValue {
			// The last bits of the quotient depend on the unit, and can decide ties.
			scores[i].Value = max(1, math.Round(scores[i].Value*1e12)) / 1e12
		}
	}
	return scores
}

func (h Hits) positive(value func(Hit) float64) []Score {
	scores := make([]Score, 0, len(h.Rows))
	for _, row := range h.Rows {
		if v := value(row); v > 0 {
			scores = append(scores, Score{row.Query, row.Subject, v})
		}
	}
	return scores
}
