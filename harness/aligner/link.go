package aligner

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/nabench/nabench/harness/internal/protocol"
)

// progressInterval bounds what reporting progress can cost a run.
const progressInterval = 100 * time.Millisecond

// A link is a job's host in a plugin process.
type link struct {
	sending      sync.Mutex
	stream       protocol.Aligner_RunServer
	stateAnswers chan *protocol.StateAnswer

	mu           sync.Mutex
	steps, total int
	unsent       bool // the progress above is waiting for its timer
	lastID       uint64
	lastOutput   []byte
	commands     map[uint64]chan<- error
}

func newLink(stream protocol.Aligner_RunServer) *link {
	return &link{stream: stream, stateAnswers: make(chan *protocol.StateAnswer, 1), commands: map[uint64]chan<- error{}}
}

// send ignores failure: the stream breaks only when the harness is gone, and
// then this process is about to be killed.
func (l *link) send(event *protocol.Event) {
	l.sending.Lock()
	defer l.sending.Unlock()
	_ = l.stream.Send(event)
}

func (l *link) done(err error) {
	l.flushProgress()
	done := &protocol.Done{Result: protocol.Done_OK}
	if err != nil {
		done = &protocol.Done{Result: protocol.Done_FAILED, Cause: protocol.Text(err.Error())}
	}
	switch {
	case protocol.IsDiskFull(err):
		done.Result = protocol.Done_DISK_FULL
	case errors.Is(err, ErrInvalid):
		done.Result = protocol.Done_INVALID
	}
	l.send(&protocol.Event{Event: &protocol.Event_Done{Done: done}})
}

func (l *link) progress(done, total int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.steps, l.total = done, total
	if !l.unsent {
		l.unsent = true
		time.AfterFunc(progressInterval, l.flushProgress)
	}
}

func (l *link) flushProgress() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.unsent {
		l.unsent = false
		l.send(&protocol.Event{Event: &protocol.Event_Progress{Progress: &protocol.Progress{Done: int64(l.steps), Total: int64(l.total)}}})
	}
}

func (l *link) note(key, text string) {
	l.send(&protocol.Event{Event: &protocol.Event_Note{Note: &protocol.Value{Key: protocol.Text(key), Text: protocol.Text(text)}}})
}

// start has the harness start the program. A child of this process would be
// charged this process's peak memory.
func (l *link) start(c Command) (running, error) {
	for _, word := range slices.Concat(c.Argv, c.Env) {
		if !utf8.ValidString(word) {
			return running{}, fmt.Errorf("the command holds %q, which is not UTF-8", word)
		}
	}
	ended := make(chan error, 1)
	l.mu.Lock()
	l.lastID++
	id := l.lastID
	l.commands[id] = ended
	l.mu.Unlock()
	l.send(&protocol.Event{Event: &protocol.Event_StartCommand{StartCommand: &protocol.StartCommand{Id: id, Argv: c.Argv, Env: c.Env}}})
	return running{ended, func() {
		l.send(&protocol.Event{Event: &protocol.Event_StopCommand{StopCommand: &protocol.StopCommand{Id: id}}})
	}}, nil
}

func (l *link) commandEnded(news *protocol.CommandEnded) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lastOutput = news.Output
	var err error
	if news.Failure != "" {
		err = errors.New(news.Failure)
	}
	if ended, ok := l.commands[news.Id]; ok {
		ended <- err
		delete(l.commands, news.Id)
	}
}

func (l *link) output() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return string(l.lastOutput)
}
