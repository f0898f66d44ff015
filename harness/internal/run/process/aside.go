package process

import (
	"runtime"
	"slices"
)

// StepAside confines this process to the physical cores that no run holds just
// now, until back is called, so that its own work spoils nobody's times. If every
// core is held it changes nothing, and ok is false.
func StepAside() (back func(), ok bool) { return thisBoard().stepAside() }

func (b board) stepAside() (back func(), ok bool) {
	held, _ := b.read()
	var all, free []int
	for _, k := range physicalCores(usableCPUs()) {
		for _, c := range k {
			if all = append(all, c.id); !k.anyOf(held) {
				free = append(free, c.id)
			}
		}
	}
	if len(free) == 0 || slices.Equal(free, all) {
		return func() {}, len(free) > 0
	}
	pinProcess(free)
	threads := runtime.GOMAXPROCS(min(len(free), runtime.GOMAXPROCS(0)))
	return func() {
		pinProcess(all)
		runtime.GOMAXPROCS(threads)
	}, true
}
