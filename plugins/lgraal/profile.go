package lgraal

import "github.com/nabench/nabench/harness/graphlet"

// A profile is a node's orbit counts, each plus one, and a last entry of 1
// that fills the vector.
type profile [orbits + 1]float64

func profiles(counts []graphlet.Vector) []profile {
	all := make([]profile, len(counts))
	for u := range all {
		for orbit := range orbits {
			all[u][orbit] = float64(counts[u][orbit]) + 1
		}
		all[u][orbits] = 1
	}
	return all
}

// meanRatio returns the mean over orbits of the smaller entry divided by the
// larger.
func meanRatio(x, y *profile) float64 { return (sumRatios(x, y) - 1) / orbits }

// sumRatiosGo adds in the order of the vector kernel, so that every machine
// rounds alike.
func sumRatiosGo(x, y *profile) float64 {
	var lanes [4]float64
	for at := range x {
		lanes[at%4] += min(x[at], y[at]) / max(x[at], y[at])
	}
	return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

// withinRatio reports whether no entry is less than ratio times the other's.
func withinRatio(x, y *profile, ratio float64) bool {
	for orbit := range orbits {
		if x[orbit] < ratio*y[orbit] || y[orbit] < ratio*x[orbit] {
			return false
		}
	}
	return true
}
