//go:build !purego

package similarity

import "golang.org/x/sys/cpu"

func distances(query *signature, b *block, sums *[blockWidth]float32) {
	if cpu.X86.HasAVX2 {
		avx2Distances(query, b, sums)
	} else {
		portableDistances(query, b, sums)
	}
}

//go:noescape
func avx2Distances(query *signature, b *block, sums *[blockWidth]float32)
