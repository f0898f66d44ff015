package process

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
)

// ScopeVariable names the commands that keep out of each other's cores. Unset,
// they are all on the machine; "off" leaves a command to itself.
const ScopeVariable = "NABENCH_CORE_SCOPE"

// A board is where the commands of one scope tell each other of cores. Its
// entries are the names of abstract Unix sockets, on which nothing is ever sent
// or read. Only one process can have a name, whoever its user; the kernel frees
// it on any death; and there is no file to own, clean up or hide in a private /tmp.
type board struct{ prefix string }

var ownScope = sync.OnceValue(rand.Text)

func thisBoard() board {
	scope := os.Getenv(ScopeVariable)
	if scope == "off" {
		scope = ownScope()
	} else if run := enclosingRun(); run != 0 {
		// A method that calls nabench would wait for the cores of its own run.
		scope = fmt.Sprint("\x00run ", run)
	}
	sum := sha256.Sum256([]byte(scope))
	return board{fmt.Sprintf("@nabench/%x/", sum[:6])}
}

// postings are entries that stay on a board until they are removed.
type postings []io.Closer

func (p postings) remove() {
	for _, socket := range p {
		_ = socket.Close()
	}
}

const claimFormat = "cpu/%d"

// post fails with EADDRINUSE if the entry is there already.
func (b board) post(p *postings, entry string) error {
	socket, err := net.ListenPacket("unixgram", b.prefix+entry)
	if err == nil {
		*p = append(*p, socket)
	}
	return err
}

// A note says that a request holds or awaits the CPUs from first to last. Only
// claims exclude; notes give the order of the queue, and whom to name.
type note struct {
	pid, uid int
	// since is when the request was made, and until when a waiting one lapses
	// unless renewed, so that a suspended command holds up nobody. It is 0 for
	// a request that holds its CPUs. Both are nanoseconds since 1970.
	since, until int64
	first, last  int
}

const noteFormat = "note/%d/%d/%x/%x/%d/%d"

// announce posts n for each stretch of the rising ids.
func (b board) announce(p *postings, n note, ids []int) error {
	for i := 0; i < len(ids); i++ {
		for n.first = ids[i]; i+1 < len(ids) && ids[i+1] == ids[i]+1; {
			i++
		}
		n.last = ids[i]
		if err := b.post(p, fmt.Sprintf(noteFormat, n.pid, n.uid, n.since, n.until, n.first, n.last)); err != nil {
			return err
		}
	}
	return nil
}

// read returns the claimed CPUs and the notes in force. If the kernel does not
// list its sockets, claims still exclude, but waiting has no order.
func (b board) read() (claimed map[int]bool, notes []note) {
	claimed = map[int]bool{}
	sockets, _ := os.ReadFile("/proc/self/net/unix")
	for line := range strings.Lines(string(sockets)) {
		_, entry, ours := strings.Cut(line, " "+b.prefix)
		if !ours {
			continue
		}
		var id int
		var n note
		if _, err := fmt.Sscanf(entry, claimFormat, &id); err == nil {
			claimed[id] = true
		} else if _, err := fmt.Sscanf(entry, noteFormat, &n.pid, &n.uid, &n.since, &n.until, &n.first, &n.last); err == nil {
			notes = append(notes, n)
		}
	}
	now := time.Now().UnixNano()
	return claimed, slices.DeleteFunc(notes, func(n note) bool { return n.until != 0 && n.until < now })
}
