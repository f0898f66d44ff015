package maxheap

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsInSortedOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for size := range 100 {
		var want []Entry
		for _, item := range random.Perm(size) {
			want = append(want, Entry{random.Int64N(10) - 5, int32(item)})
		}
		h := Heap(slices.Clone(want[:size/2]))
		h.Init()
		for _, e := range want[size/2:] {
			h.Push(e.Key, e.Item)
		}
		slices.SortFunc(want, func(a, b Entry) int { return cmp.Or(cmp.Compare(b.Key, a.Key), cmp.Compare(a.Item, b.Item)) })
		var got []Entry
		for len(h) > 0 {
			got = append(got, h.Pop())
		}
		if !slices.Equal(got, want) {
			t.Fatalf("popped %v, want %v", got, want)
		}
	}
}
