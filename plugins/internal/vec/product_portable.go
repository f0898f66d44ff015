//go:build !amd64 || purego

package vec

func mulRows(dst, src Strip, entries []entry, ends []int, start int) {
	mulRowsPortable(dst, src, entries, ends, start)
}

func transpose(dst, src *tile) { transposePortable(dst, src) }
