package genetic

// sums is what an alignment's scores are made of.
type sums struct {
	// links is CIQ's numerator: for two networks, twice the conserved edges.
	links float64
	// induced counts the largest network's edges between aligned nodes.
	induced float64
	// similarity adds up each cluster's mean, with 1 as fullSimilarity.
	similarity float64
}

// scores returns the objective. MAGNA++ averages node similarity over the
// smaller network, and multiMAGNA++, whose measure is CIQ, over the largest.
func (p *problem) scores(s sums) Scores {
	last := len(p.levels) - 1
	edges := 0.0
	for i := range last {
		edges += float64(len(p.levels[i].edges))
	}
	conserved, nodes := s.links/2, p.levels[0].NodeCount()
	var edge float64
	switch p.measure {
	case "CIQ":
		edge, nodes = s.links/(edges+s.induced), p.levels[last].NodeCount()
	case "S3":
		edge = conserved / (edges + s.induced - conserved)
	case "EC":
		edge = conserved / edges
	case "ICS":
		edge = conserved / max(s.induced, 1)
	}
	node := s.similarity / (fullSimilarity * float64(nodes))
	return Scores{Total: p.edgeWeight*edge + (1-p.edgeWeight)*node, Edge: edge, Node: node}
}

// mutates reports whether the search makes random swaps. Only multiMAGNA++
// does, and its program rounds their rate down to 0 beyond two networks.
func (p *problem) mutates() bool { return p.measure == "CIQ" && len(p.levels) == 2 }
