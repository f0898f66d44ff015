//go:build !purego

package vec

import "golang.org/x/sys/cpu"

func mulRows(dst, src Strip, entries []entry, ends []int, start int) {
	if cpu.X86.HasAVX2 {
		mulRowsAVX2(dst, src, entries, ends, start)
	} else {
		mulRowsPortable(dst, src, entries, ends, start)
	}
}

func transpose(dst, src *tile) {
	if cpu.X86.HasAVX2 {
		transposeAVX2(dst, src)
	} else {
		transposePortable(dst, src)
	}
}

//go:noescape
func mulRowsAVX2(dst, src Strip, entries []entry, ends []int, start int)

//go:noescape
func transposeAVX2(dst, src *tile)
