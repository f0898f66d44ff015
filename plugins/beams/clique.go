package beams

import (
	"cmp"
	"context"
	"slices"
)

// A clique is a set of mutually similar nodes, so at most one of each network.
type clique struct {
	members []int32
	weight  int64 // of all its edges
}

// A cliqueFinder finds cliques of largest edge weight by branch and bound,
// deciding network by network. Each worker has its own.
type cliqueFinder struct {
	*universe
	effort *effort
	steps  int // not yet spent
	err    error

	chosen []int32
	best   clique
	// levels holds, for each size of chosen, the storage of that level.
	levels   []level
	isOption []bool
}

type level struct{ options, branches []option }

// An option is a node that is similar to every chosen one.
type option struct {
	node int32
	// attached is the weight of its edges to the chosen nodes, and reach a
	// bound on that of its edges to options of later networks.
	attached, reach int64
}

func (o option) potential() int64 { return o.attached + o.reach }

func newCliqueFinder(u *universe, e *effort) *cliqueFinder {
	return &cliqueFinder{universe: u, effort: e, levels: make([]level, len(u.networks)+1), isOption: make([]bool, len(u.home))}
}

// heaviest returns the heaviest clique made of core and of allowed nodes
// numbered from or higher. After an error, which stays in f.err, the result is
// not the heaviest.
func (f *cliqueFinder) heaviest(ctx context.Context, core clique, from int32, allowed func(v int32) bool) clique {
	options := f.levels[0].options[:0]
	for _, a := range f.similarFrom(core.members[0], from) {
		if allowed(a.to) {
			options = append(options, option{node: a.to, attached: a.weight})
		}
	}
	f.levels[0].options = options
	f.steps += len(f.similar[core.members[0]])
	for _, v := range core.members[1:] {
		options = f.narrow(options[:0], options, v)
	}
	f.setReach(options)
	f.chosen, f.best = append(f.chosen[:0], core.members...), clique{slices.Clone(core.members), core.weight}
	f.branch(ctx, options, core.weight)
	f.spend(ctx)
	return f.best
}

func (f *cliqueFinder) spend(ctx context.Context) {
	f.err, f.steps = cmp.Or(f.err, f.effort.spend(ctx, f.steps)), 0
}

// narrow appends the options that are similar to v, now attached to it too.
func (f *cliqueFinder) narrow(narrowed, options []option, v int32) []option {
	if len(options) == 0 {
		return narrowed
	}
	arcs := f.similarFrom(v, options[0].node)
	f.steps += len(arcs) + len(options)
	for _, o := range options {
		for len(arcs) > 0 && arcs[0].to < o.node {
			arcs = arcs[1:]
		}
		if len(arcs) > 0 && arcs[0].to == o.node {
			o.attached += arcs[0].weight
			narrowed = append(narrowed, o)
		}
	}
	return narrowed
}

// setReach gives each option the sum, over later networks, of its heaviest edge
// to an option there.
func (f *cliqueFinder) setReach(options []option) {
	for _, o := range options {
		f.isOption[o.node] = true
	}
	for at := range options {
		o := &options[at]
		if f.home[o.node] == f.home[options[len(options)-1].node] {
			break
		}
		arcs := f.similarFrom(o.node, o.node)
		f.steps += len(arcs)
		home, heaviest := f.home[o.node], int64(0)
		for _, a := range arcs {
			if !f.isOption[a.to] {
				continue
			}
			if f.home[a.to] != home {
				o.reach, home, heaviest = o.reach+heaviest, f.home[a.to], 0
			}
			heaviest = max(heaviest, a.weight)
		}
		o.reach += heaviest
	}
	for _, o := range options {
		f.isOption[o.node] = false
	}
}

// branch extends the chosen nodes, of this weight, by the options.
func (f *cliqueFinder) branch(ctx context.Context, options []option, weight int64) {
	if weight > f.best.weight {
		f.best = clique{append(f.best.members[:0], f.chosen...), weight}
	}
	if f.steps += len(options) + 1; f.steps > 1<<16 {
		f.spend(ctx)
	}
	var bound int64
	for rest := options; len(rest) > 0; {
		var most int64
		_, rest, most = f.splitNetwork(rest)
		bound += most
	}
	here := &f.levels[len(f.chosen)]
	// Each turn tries the nodes of one network, and then goes on without any.
	for len(options) > 0 && weight+bound > f.best.weight {
		own, rest, most := f.splitNetwork(options)
		options, bound = rest, bound-most
		if len(rest) == 0 {
			// Nothing can follow, so only the most attached node counts.
			own = []option{slices.MaxFunc(own, func(a, b option) int { return cmp.Compare(a.attached, b.attached) })}
		}
		here.branches = here.branches[:0]
		for _, o := range own {
			if weight+o.potential()+bound > f.best.weight {
				here.branches = append(here.branches, o)
			}
		}
		slices.SortFunc(here.branches, func(a, b option) int {
			return cmp.Or(cmp.Compare(b.potential(), a.potential()), cmp.Compare(a.node, b.node))
		})
		for _, o := range here.branches {
			if weight+o.potential()+bound <= f.best.weight || f.err != nil {
				break
			}
			here.options = f.narrow(here.options[:0], rest, o.node)
			f.chosen = append(f.chosen, o.node)
			f.branch(ctx, here.options, weight+o.attached)
			f.chosen = f.chosen[:len(f.chosen)-1]
		}
	}
}

// splitNetwork parts the first network's options from the rest, and returns
// their largest potential.
func (f *cliqueFinder) splitNetwork(options []option) (own, rest []option, most int64) {
	end, n := f.first[f.home[options[0].node]+1], 0
	for ; n < len(options) && options[n].node < end; n++ {
		most = max(most, options[n].potential())
	}
	return options[:n], options[n:], most
}
