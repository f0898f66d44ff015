package host

import (
	"context"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/nabench/nabench/harness/internal/protocol"
	"github.com/nabench/nabench/harness/internal/store"
)

// connect starts the plugin through go-plugin and dials it.
func (s *session) connect(ctx context.Context, p store.Plugin, patience time.Duration) error {
	var startErr error
	client := plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake,
		Plugins:          protocol.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		SkipHostEnv:      true,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: s.scratch},
		Logger:           hclog.NewNullLogger(),
		SyncStdout:       &s.pluginLog,
		SyncStderr:       &s.pluginLog,
		RunnerFunc: func(_ hclog.Logger, cmd *exec.Cmd, _ string) (runner.Runner, error) {
			var line string
			line, startErr = s.spawnPlugin(ctx, p, cmd.Env, patience)
			return &started{s, line}, startErr
		},
	})
	if _, err := client.Start(); err != nil {
		switch {
		case startErr != nil:
			return startErr
		case s.plugin == nil:
			return err
		}
		return failed("the plugin's handshake cannot be used: " + oneLine(err.Error()))
	}
	// Dialling has no deadline of its own, but fails once the plugin is dead.
	dialing, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	defer context.AfterFunc(dialing, s.tree.Close)()
	connection, err := client.Client()
	if dialing.Err() != nil {
		return unreachable()
	}
	if err != nil {
		return s.broken(err)
	}
	conn := connection.(*plugin.GRPCClient)
	s.rpc, s.hangUp = protocol.NewAlignerClient(conn.Conn), func() { _ = conn.Close() }
	return nil
}

// broken explains a failed call, which mostly means that the plugin has died.
func (s *session) broken(err error) *failure {
	if s.awaitDeath() {
		return s.death("")
	}
	return protocolFailure(err)
}

func unreachable() *failure {
	return failed("the plugin does not answer at the address it gave")
}

func protocolFailure(err error) *failure {
	if status.Code(err) == codes.Unavailable {
		return unreachable()
	}
	return failed("the plugin does not follow the protocol: " + oneLine(status.Convert(err).Message()))
}

// awaitDeath allows for a connection breaking before the exit is reported.
func (s *session) awaitDeath() bool {
	select {
	case <-s.plugin.Done:
		return true
	case <-time.After(3 * time.Second):
		return false
	}
}

// started presents a running plugin to go-plugin, whose own runner would end
// the plugin but not its children.
type started struct {
	session   *session
	handshake string
}

func (r *started) Start(context.Context) error     { return nil }
func (r *started) Diagnose(context.Context) string { return "" }
func (r *started) Name() string                    { return "plugin" }
func (r *started) ID() string                      { return strconv.Itoa(r.session.plugin.PID) }
func (r *started) Stdout() io.ReadCloser           { return io.NopCloser(strings.NewReader(r.handshake)) }
func (r *started) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }

func (r *started) Wait(context.Context) error {
	<-r.session.plugin.Done
	return nil
}

func (r *started) Kill(context.Context) error {
	r.session.tree.Close()
	return nil
}

func (r *started) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (r *started) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
