package lgraal

// A nodePair is a query node and a target node.
type nodePair struct{ j, l int32 }

// A multiplier is λ(j,l,x) for a neighbour x of j or l. It pays the pair (j,l)
// what it charges any pair at x that counts an edge to (j,l) as conserved.
type multiplier struct {
	nodePair
	value int64
}

// multipliers lists the nonzero multipliers by x. They are few, since only
// those that a selected pair has used ever rise.
type multipliers struct {
	ofQuery, ofTarget [][]multiplier
	// usedWith[j] is l while a node's list is at hand and it used (j,l).
	usedWith []int32
}

func newMultipliers(p *problem) *multipliers {
	return &multipliers{
		ofQuery:  make([][]multiplier, p.query.NodeCount()),
		ofTarget: make([][]multiplier, p.target.NodeCount()),
		usedWith: noNodes(p.query.NodeCount()),
	}
}

// A move is a nonzero subgradient: the multiplier at this place in a list is to
// rise or fall.
type move struct {
	list  *[]multiplier
	at    int32
	rises bool
}

// subgradient returns the moves that a seed calls for, given the local matching
// chosen at each query node. A multiplier rises if it is used while its pair is
// not selected, and falls if its pair is selected and it is not used.
func (m *multipliers) subgradient(moves []move, seed []int32, chosen [][]nodePair) []move {
	usedAtTarget := make([][]nodePair, len(m.ofTarget))
	for i, k := range seed {
		moves = m.movesAt(moves, &m.ofQuery[i], seed, chosen[i])
		if k != none {
			usedAtTarget[k] = chosen[i]
		}
	}
	for k, used := range usedAtTarget {
		moves = m.movesAt(moves, &m.ofTarget[k], seed, used)
	}
	return moves
}

// movesAt appends the moves of one node's list. It drops the multipliers that
// fell to 0, and adds those about to rise from 0.
func (m *multipliers) movesAt(moves []move, list *[]multiplier, seed []int32, used []nodePair) []move {
	for _, u := range used {
		m.usedWith[u.j] = u.l
	}
	kept := (*list)[:0]
	for _, x := range *list {
		if x.value == 0 {
			continue
		}
		isUsed, isSelected := m.usedWith[x.j] == x.l, seed[x.j] == x.l
		if isUsed {
			m.usedWith[x.j] = none
		}
		if isUsed != isSelected {
			moves = append(moves, move{list, int32(len(kept)), isUsed})
		}
		kept = append(kept, x)
	}
	for _, u := range used {
		if m.usedWith[u.j] == u.l && seed[u.j] != u.l {
			moves = append(moves, move{list, int32(len(kept)), true})
			kept = append(kept, multiplier{nodePair: u})
		}
		m.usedWith[u.j] = none
	}
	*list = kept
	return moves
}

// apply moves the multiplier by step, stopping at 0, and returns its pair and
// the change.
func (mv move) apply(step int64) (nodePair, int64) {
	x := &(*mv.list)[mv.at]
	if !mv.rises {
		step = -min(step, x.value)
	}
	x.value += step
	return x.nodePair, step
}
