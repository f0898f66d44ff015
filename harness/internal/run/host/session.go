package host

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/nabench/nabench/harness/internal/protocol"
	"github.com/nabench/nabench/harness/internal/run/process"
	"github.com/nabench/nabench/harness/internal/store"
)

// The pipes of a session's process tree.
const (
	pluginStdout = iota
	pluginStderr
	commandOutput
	pipeCount
)

// A session is a plugin process, from its start until its whole tree is gone.
type session struct {
	tree   *process.Tree
	plugin *process.Process
	rpc    protocol.AlignerClient
	// hangUp releases go-plugin's side of the connection.
	hangUp func()

	scratch, dir         string
	env                  []string
	pluginLog, outputLog cappedLog
	output               *pump
	firstLine            chan string
	pipes                []*os.File
	copying              sync.WaitGroup
}

// A failure is the plugin's or its program's doing. Any other error is the
// harness's or the machine's.
type failure struct {
	status   store.Status
	cause    string
	killedBy string
}

func (f *failure) Error() string { return f.cause }

func failed(cause string) *failure { return &failure{status: store.Failed, cause: cause} }

// newSession makes an empty tree, which must be closed. Without a work folder
// it uses a temporary one, and without a log folder it stores no logs.
func newSession(cpus []int, workDir, logDir string) (s *session, err error) {
	s = &session{dir: workDir, firstLine: make(chan string, 1), hangUp: func() {}}
	if s.scratch, err = newScratch(); err != nil {
		return nil, fmt.Errorf("cannot make a folder for the plugin's socket: %w", err)
	}
	if workDir == "" {
		s.dir = s.scratch
	}
	if logDir != "" {
		s.pluginLog.path, s.outputLog.path = filepath.Join(logDir, PluginLog), filepath.Join(logDir, OutputLog)
	}
	s.env = environment(os.Environ(), s.dir, max(len(cpus), 1))
	if err := s.startTree(cpus); err != nil {
		s.release()
		return nil, err
	}
	s.copying.Go(func() { s.readStdout(s.pipes[pluginStdout]) })
	s.copying.Go(func() { _, _ = io.Copy(&s.pluginLog, s.pipes[pluginStderr]) })
	s.output = newPump(&s.outputLog, s.pipes[commandOutput])
	s.copying.Go(s.output.run)
	return s, nil
}

func (s *session) startTree(cpus []int) (err error) {
	var outputs []*os.File
	defer func() { closeAll(outputs) }()
	for range pipeCount {
		r, w, err := os.Pipe()
		if err != nil {
			return err
		}
		s.pipes, outputs = append(s.pipes, r), append(outputs, w)
	}
	s.tree, err = process.Start(process.Config{CPUs: cpus, Outputs: outputs, Scratch: s.scratch})
	return err
}

// handshake matches the line by which a go-plugin server announces itself.
var handshake = regexp.MustCompile(`^\d+\|(\d+)\|\w+\|`)

// readStdout keeps all but the handshake from go-plugin, which would stop
// reading at a long line and so block the plugin.
func (s *session) readStdout(pipe io.Reader) {
	reader := bufio.NewReader(pipe)
	line, _ := reader.ReadSlice('\n')
	if !handshake.Match(line) {
		_, _ = s.pluginLog.Write(line)
	}
	if len(line) > 0 {
		s.firstLine <- string(line)
	}
	_, _ = io.Copy(&s.pluginLog, reader)
}

// spawnPlugin starts the plugin and returns its handshake line.
func (s *session) spawnPlugin(ctx context.Context, p store.Plugin, settings []string, patience time.Duration) (string, error) {
	argv, err := withProgramPath(p.Argv)
	if err != nil {
		return "", failed("the plugin cannot be started: " + err.Error())
	}
	if p.Own {
		argv[0], err = s.linkToSelf(filepath.Base(argv[0]))
	} else {
		argv[0], err = filepath.Abs(argv[0])
	}
	if err != nil {
		return "", err
	}
	s.plugin, err = s.tree.Spawn(process.Command{Argv: argv, Env: override(s.env, settings), Dir: s.dir, Stdout: pluginStdout, Stderr: pluginStderr})
	if err != nil {
		return "", spawnFailure("the plugin", err)
	}
	const remedy = "a plugin must call aligner.Serve at once, and any other program needs a manifest"
	select {
	case line := <-s.firstLine:
		return line, checkHandshake(line)
	case <-s.plugin.Done:
		death := s.death(" before its handshake")
		if len(s.firstLine) > 0 && death.killedBy == "" { // it printed, and exited at once
			if err := checkHandshake(<-s.firstLine); err != nil {
				return "", err
			}
		}
		if death.killedBy == "" && len(s.pluginLog.lines()) == 0 {
			death.cause += "; " + remedy
		}
		return "", death
	case <-time.After(patience):
		return "", failed(fmt.Sprintf("the plugin gave no handshake within %v; %s", patience, remedy))
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// linkToSelf returns a path to the running binary under its usual name, which
// is what ps and top show.
func (s *session) linkToSelf(name string) (string, error) {
	self, err := process.Self()
	if err != nil {
		return "", err
	}
	link := filepath.Join(s.scratch, name)
	return link, os.Symlink(self, link)
}

func checkHandshake(line string) error {
	match := handshake.FindStringSubmatch(line)
	switch {
	case match == nil:
		return failed(fmt.Sprintf("the plugin printed %.80q in place of its handshake; a plugin must print nothing to standard output "+
			"before aligner.Serve, and any other program needs a manifest", strings.TrimSpace(line)))
	case match[1] != fmt.Sprint(protocol.Version):
		return failed(fmt.Sprintf("the plugin speaks protocol version %s and this nabench speaks version %d; "+
			"rebuild the plugin with this nabench's SDK, or use the nabench that it was built for", match[1], protocol.Version))
	}
	return nil
}

func spawnFailure(name string, err error) error {
	if _, ok := errors.AsType[process.StartError](err); ok {
		return failed(fmt.Sprintf("%s cannot be started: %v", name, err))
	}
	if errors.Is(err, process.ErrLost) {
		return &failure{store.Failed, err.Error(), "SIGKILL"}
	}
	return err
}

// death explains the end of a plugin that has exited. It ends the tree, so as
// to have all of the log.
func (s *session) death(when string) *failure {
	s.drain()
	if s.plugin.Exit.KilledBy() != "" {
		return killed("the plugin", s.plugin.Exit)
	}
	f := failed(fmt.Sprintf("the plugin %v%s", s.plugin.Exit, when))
	lines := s.pluginLog.lines()
	switch crash := crashLine(lines); {
	case crash != "":
		f.cause += ": " + protocol.Text(crash)
	case len(lines) > 0:
		f.cause += ": " + protocol.Text(lines[len(lines)-1])
	}
	return f
}

// crashLine finds the Go runtime's reason for a crash, above its stack traces.
func crashLine(lines []string) string {
	for _, line := range lines {
		if strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
			return line
		}
	}
	return ""
}

// drain kills the tree and reads the rest of its output.
func (s *session) drain() {
	s.tree.Close()
	for _, pipe := range s.pipes {
		// A process outside the tree may have been handed the other end.
		_ = pipe.SetReadDeadline(time.Now().Add(5 * time.Second))
	}
	s.copying.Wait()
}

func (s *session) close() {
	s.drain()
	s.hangUp()
	s.release()
}

func (s *session) release() {
	closeAll(s.pipes)
	_ = os.RemoveAll(s.scratch)
}

func closeAll(files []*os.File) {
	for _, f := range files {
		_ = f.Close()
	}
}
