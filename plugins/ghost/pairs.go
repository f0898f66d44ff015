package ghost

import "cmp"

type pair struct {
	distance float32
	u, v     int32
}

// comparePairs orders by distance. Node numbers settle ties; blinding has made
// them random.
func comparePairs(x, y pair) int {
	switch {
	case x.distance < y.distance:
		return -1
	case x.distance > y.distance:
		return 1
	}
	return cmp.Or(int(x.u-y.u), int(x.v-y.v))
}

// A pairQueue is a binary heap that yields the nearest pair first.
type pairQueue []pair

func (q *pairQueue) push(p pair) {
	*q = append(*q, p)
	heap, i := *q, len(*q)-1
	for ; i > 0 && comparePairs(p, heap[(i-1)/2]) < 0; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = p
}

func (q *pairQueue) pop() pair {
	heap := *q
	nearest, last := heap[0], heap[len(heap)-1]
	*q = heap[:len(heap)-1]
	i := 0
	for child := 1; child < len(*q); child = 2*i + 1 {
		if comparePairs(heap[child+1], heap[child]) < 0 {
			child++
		}
		if comparePairs(last, heap[child]) <= 0 {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = last
	return nearest
}
