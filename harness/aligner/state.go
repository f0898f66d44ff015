package aligner

import (
	"bufio"
	"errors"
	"io"
	"os"
	"time"

	"github.com/nabench/nabench/harness/internal/protocol"
)

// Restore lets an interrupted run go on where it was. If an earlier attempt at
// this same run, by this same code, saved a state with [Job.Checkpoint], read
// receives it, whole, and Restore returns true. The run's clock and notes are
// then those of the moment of saving, so Prepare is charged only once.
//
// Call it at the start of Steps.Align.
func (j *Job) Restore(read func(io.Reader) error) (restored bool, err error) {
	if j.keeper == nil {
		return false, nil
	}
	return j.keeper.transfer(protocol.State_RESTORE, func(path string) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
		return read(bufio.NewReaderSize(file, stateBuffer))
	})
}

// Checkpoint offers to save the search's state, and costs next to nothing until
// the harness wants it. Then write must write all that the search needs, beyond
// what Prepare derives, to reach the same answer. The clock stands meanwhile,
// so no other work may go on. If saving fails, the run goes on without.
//
// Call it often, from the goroutine of Steps.Align.
func (j *Job) Checkpoint(write func(io.Writer) error) {
	if j.keeper == nil || time.Now().Before(j.keeper.nextSave) {
		return
	}
	_, _ = j.keeper.transfer(protocol.State_SAVE, func(path string) error { // the harness notes a failure
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		buffered := bufio.NewWriterSize(file, stateBuffer)
		return errors.Join(write(buffered), buffered.Flush(), file.Close())
	})
}

const stateBuffer = 256 << 10

// A keeper passes a job's state to and from the harness.
type keeper struct {
	link     *link
	nextSave time.Time
}

// transfer asks for a step, and calls use if the harness names a file for it.
func (k *keeper) transfer(step protocol.State_Step, use func(path string) error) (done bool, err error) {
	path := k.ask(&protocol.State{Step: step})
	if path == "" {
		return false, nil
	}
	ended := &protocol.State{Step: protocol.State_ENDED}
	if err = use(path); err != nil {
		ended.Failure = protocol.Text("error: " + err.Error())
	}
	k.ask(ended)
	return err == nil, err
}

func (k *keeper) ask(state *protocol.State) (path string) {
	k.link.send(&protocol.Event{Event: &protocol.Event_State{State: state}})
	answer := <-k.link.stateAnswers
	k.nextSave = time.Now().Add(time.Duration(answer.NextSaveSeconds * float64(time.Second)))
	return answer.File
}
