// Package maxheap is a priority queue of numbered items for inner loops, where
// container/heap's calls through an interface and its boxing cost too much.
package maxheap

// An Entry is an item and its priority.
type Entry struct {
	Key  int64
	Item int32
}

func (e Entry) before(other Entry) bool {
	return e.Key > other.Key || e.Key == other.Key && e.Item < other.Item
}

// A Heap holds at index 0 the entry of largest key and, of those, least item.
// After appending to it directly, call Init.
type Heap []Entry

// Init puts the entries in heap order, in linear time.
func (h Heap) Init() {
	for at := len(h)/2 - 1; at >= 0; at-- {
		h.sink(at, h[at])
	}
}

// Push adds an entry.
func (h *Heap) Push(key int64, item int32) {
	e := Entry{key, item}
	*h = append(*h, e)
	entries := *h
	at := len(entries) - 1
	for at > 0 && e.before(entries[(at-1)/2]) {
		entries[at] = entries[(at-1)/2]
		at = (at - 1) / 2
	}
	entries[at] = e
}

// Pop removes and returns the first entry.
func (h *Heap) Pop() Entry {
	entries := *h
	first, last := entries[0], len(entries)-1
	*h = entries[:last]
	if last > 0 {
		h.sink(0, entries[last])
	}
	return first
}

func (h Heap) sink(at int, e Entry) {
	for child := 2*at + 1; child < len(h); child = 2*at + 1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(e) {
			break
		}
		h[at], at = h[child], child
	}
	h[at] = e
}
