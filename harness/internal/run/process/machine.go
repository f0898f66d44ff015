// Package process runs a process tree that is pinned, limited and measured,
// without root or cgroups.
package process

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"

	"github.com/nabench/nabench/harness/internal/store"
)

// ThisMachine describes the machine as it is now. What cannot be read is left zero.
func ThisMachine() store.Machine {
	m := store.Machine{OS: runtime.GOOS + "/" + runtime.GOARCH, LogicalCPUs: len(usableCPUs())}
	m.Hostname, _ = os.Hostname()
	var name unix.Utsname
	if unix.Uname(&name) == nil {
		m.Kernel = unix.ByteSliceToString(name.Release[:])
	}
	describeHardware(&m)
	return m
}
