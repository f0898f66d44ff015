package measure

// predictionLevel is the probability below which a term is predicted.
const predictionLevel = 0.05

// negligible is the weight, relative to the mode's, at which a tail is cut off.
const negligible = 1e-19

// criticalCount returns the least x for which drawing x or more marked items has
// a probability below predictionLevel. It is at least 1, and it never falls as
// marked or draws grows.
//
// Weights are built outwards from the mode by their ratios. Log-gamma functions
// would lose up to half the digits, since the population may be billions of pairs.
func criticalCount(population, marked, draws int64) int64 {
	k, n := float64(marked), float64(draws)
	slack := float64(population - marked - draws)
	// up is P(x+1)/P(x) and down is P(x-1)/P(x); each is 0 at its end of the range.
	up := func(x float64) float64 { return (k - x) * (n - x) / ((x + 1) * (slack + x + 1)) }
	down := func(x float64) float64 { return x * (slack + x) / ((k - x + 1) * (n - x + 1)) }
	mode := int64((n + 1) * (k + 1) / float64(population+2))
	mode = min(max(mode, marked+draws-population), marked, draws)

	var tail, below float64
	for x, weight := float64(mode), 1.0; weight > negligible; x++ {
		tail += weight
		weight *= up(x)
	}
	for x, weight := float64(mode), 1.0; weight > negligible; x-- {
		weight *= down(x)
		below += weight
	}
	// Small cases reach exactly 1/20, which must not pass by rounding down.
	limit := (predictionLevel - rounding) * (below + tail)
	x := mode
	for weight := 1.0; tail >= limit; x++ {
		tail -= weight
		weight *= up(float64(x))
	}
	return x
}
