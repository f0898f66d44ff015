package lgraal

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomDraft(random *rand.Rand, p *problem) *draft {
	seed := noNodes(p.query.NodeCount())
	for i, k := range random.Perm(p.target.NodeCount()) {
		if i < len(seed) && random.IntN(3) == 0 {
			seed[i] = int32(k)
		}
	}
	return newDraft(p, seed)
}

// bestGain tries every free target for j, and returns the largest rise in W.
func bestGain(d *draft, j int32, anywhere bool) (gain int64) {
	before, image := d.weight(d.image), slices.Clone(d.image)
	for l := range int32(len(d.source)) {
		image[j] = l
		if rise := d.weight(image) - before; d.source[l] == none && (anywhere || rise > d.reward(j, l)) {
			gain = max(gain, rise)
		}
	}
	return gain
}

func TestBestTargetAgreesWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for trial := range 100 {
		p, _ := randomProblem(t, random, 20)
		p.hubAdjacency = hubAdjacency(p.target, 1+random.IntN(8))
		d := randomDraft(random, p)
		for j := range int32(len(d.image)) {
			worth := int64(0)
			if d.image[j] != none {
				without := slices.Clone(d.image)
				without[j] = none
				worth = d.weight(d.image) - d.weight(without)
			}
			anywhere := d.image[j] != none || trial%2 == 0
			l, gain := d.bestTarget(j, worth, anywhere)
			image := slices.Clone(d.image)
			if l != none {
				image[j] = l
			}
			if want := bestGain(d, j, anywhere); gain-worth != want || d.weight(image)-d.weight(d.image) != want {
				t.Fatalf("trial %d: node %d gains %d at %d, want %d", trial, j, gain-worth, l, want)
			}
		}
	}
}

func TestExtendTakesTheBestPairEachTime(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for trial := range 200 {
		p, _ := randomProblem(t, random, 25)
		got := randomDraft(random, p)
		want := newDraft(p, got.image)
		newGrower(got).extend(t.Context())
		for {
			best, largest := nodePair{none, none}, int64(0)
			for j := range int32(len(want.image)) {
				if l, gain := want.bestTarget(j, 0, false); want.image[j] == none && gain > largest {
					best, largest = nodePair{j, l}, gain
				}
			}
			if largest == 0 {
				break
			}
			want.add(best.j, best.l)
		}
		if !slices.Equal(got.image, want.image) {
			t.Fatalf("trial %d: extended to %v, want %v", trial, got.image, want.image)
		}
	}
}

func TestPlantingLeavesNoRegionToStart(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for trial := range 100 {
		p, _ := randomProblem(t, random, 25)
		d := randomDraft(random, p)
		newGrower(d).plantAll(t.Context())
		for i := range int32(len(d.image)) {
			for k := range int32(len(d.source)) {
				if d.image[i] == none && d.source[k] == none && (d.queryFree[i]*d.targetFree[k] > 0 || d.reward(i, k) > 0) {
					t.Fatalf("trial %d: pair %d, %d could still start a region", trial, i, k)
				}
			}
		}
	}
}
