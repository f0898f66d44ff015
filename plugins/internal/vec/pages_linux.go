package vec

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares a large matrix most of its page faults and TLB
// misses. It is only advice, so a refusal changes nothing but speed.
func preferHugePages(data Strip) {
	const hugePage = 2 << 20
	if size := len(data) * int(unsafe.Sizeof(data[0])); size >= hugePage {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&data[0])), size), unix.MADV_HUGEPAGE)
	}
}
