package aligner

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A Command is one execution of an outside program. It never passes through a
// shell.
type Command struct {
	// Argv is the program's path and its arguments.
	Argv []string
	// Env holds further NAME=VALUE settings.
	Env []string
	// Finished, if set, is polled every few milliseconds. Once it returns
	// true the program is killed and counts as having succeeded. It is for
	// programs that write their result and then never exit.
	Finished func() bool
}

// Run executes c in the job's folder with no standard input, and waits for it.
// The harness records the argv and keeps the output. Exit status 0 proves
// nothing, so check what the program wrote.
func (j *Job) Run(ctx context.Context, c Command) error {
	cmd := exec.CommandContext(ctx, c.Argv[0], c.Argv[1:]...)
	cmd.Dir, cmd.Env = j.Dir, append(os.Environ(), c.Env...)
	log, err := os.OpenFile(filepath.Join(j.Dir, "output.log"), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o644)
	if err != nil {
		return err
	}
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return err
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	for {
		select {
		case err := <-exited:
			if err != nil {
				return fmt.Errorf("%s: %w", filepath.Base(c.Argv[0]), err)
			}
			return nil
		case <-time.After(5 * time.Millisecond):
			if c.Finished != nil && c.Finished() {
				_ = cmd.Process.Kill()
				<-exited
				return nil
			}
		}
	}
}
