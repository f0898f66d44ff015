package host

import (
	"errors"
	"os"
	"sync"
	"syscall"
)

// A pump copies a pipe to a log. Unlike io.Copy, it can be made to catch up.
type pump struct {
	pipe syscall.RawConn
	log  *cappedLog

	mu     sync.Mutex
	buffer []byte
}

func newPump(log *cappedLog, pipe *os.File) *pump {
	raw, _ := pipe.SyscallConn() // fails only for nil
	// One read empties even the largest pipe that Linux allows by default.
	return &pump{pipe: raw, log: log, buffer: make([]byte, 1<<20)}
}

// run copies until the pipe ends or its deadline passes.
func (p *pump) run() {
	for open := true; open; {
		waiting := p.pipe.Read(func(fd uintptr) (ready bool) {
			n, err := p.move(fd)
			open = n > 0 || errors.Is(err, syscall.EINTR)
			return !errors.Is(err, syscall.EAGAIN)
		})
		open = open && waiting == nil
	}
}

// catchUp returns once the log has what was written to the pipe before.
func (p *pump) catchUp() { _ = p.pipe.Control(func(fd uintptr) { _, _ = p.move(fd) }) }

func (p *pump) move(fd uintptr) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	n, err := syscall.Read(int(fd), p.buffer)
	if n > 0 {
		_, _ = p.log.Write(p.buffer[:n])
	}
	return n, err
}
