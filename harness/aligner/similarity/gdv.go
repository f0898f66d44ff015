package similarity

import (
	"math"

	"github.com/nabench/nabench/harness/graphlet"
)

const orbitCount = len(graphlet.Vector{})

// dependencies holds, for each orbit, the number of orbits that affect it
// (Milenković and Pržulj 2008). Other tools' tables differ at ten orbits.
var dependencies = [orbitCount]float64{
	1, 2, 2, 2, 3, 4, 3, 3, 4, 3,
	4, 4, 4, 4, 3, 4, 6, 5, 4, 5,
	6, 6, 4, 4, 4, 5, 7, 4, 6, 6,
	7, 4, 6, 6, 6, 5, 6, 7, 7, 5,
	7, 6, 7, 6, 5, 5, 6, 8, 7, 6,
	6, 8, 6, 9, 5, 6, 4, 6, 6, 7,
	8, 6, 6, 8, 7, 6, 7, 7, 8, 5,
	6, 6, 4,
}

// orbitShares returns each orbit's weight as a share of all weights.
func orbitShares() (shares [orbitCount]float64) {
	total := 0.0
	for i, o := range dependencies {
		shares[i] = 1 - math.Log(o)/math.Log(float64(orbitCount))
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// A term is what the distance needs of one orbit count c. The scale falls as c
// grows, so an orbit's distance is |log - log'| · min(scale, scale').
type term struct {
	log   float32 // ln(c+1)
	scale float32 // the orbit's share of the weight, over ln(c+2)
}

type signature [orbitCount]term

type signatures struct{ nodes []signature }

func newSignatures(vectors []graphlet.Vector) *signatures {
	shares := orbitShares()
	s := &signatures{nodes: make([]signature, len(vectors))}
	for u, vector := range vectors {
		for i, c := range vector {
			s.nodes[u][i] = term{float32(math.Log(float64(c) + 1)), float32(shares[i] / math.Log(float64(c)+2))}
		}
	}
	return s
}

func (s *signatures) of(u int32) *signature { return &s.nodes[u] }

func (s *signatures) compare(query *signature, weight float32, row []float32) {
	for v := range s.nodes {
		var distance float32
		for i, t := range &s.nodes[v] {
			distance += float32(float32(math.Abs(float64(t.log-query[i].log))) * min(t.scale, query[i].scale))
		}
		row[v] = weight * (1 - distance)
	}
}
