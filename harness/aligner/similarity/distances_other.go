//go:build !amd64 || purego

package similarity

func distances(query *signature, b *block, sums *[blockWidth]float32) {
	portableDistances(query, b, sums)
}
