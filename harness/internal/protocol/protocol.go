// Package protocol is what the harness and its plugins say to each other: the
// go-plugin handshake, the gRPC service, and the files that carry bulk data.
package protocol

//go:generate protoc --go_out=. --go_opt=paths=source_relative --go-grpc_out=. --go-grpc_opt=paths=source_relative aligner.proto

import (
	"context"
	"errors"
	"strings"
	"syscall"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

// Version rises only with a change that older plugins cannot ignore.
const Version = 1

// Handshake is shared by both sides.
var Handshake = plugin.HandshakeConfig{
	ProtocolVersion:  Version,
	MagicCookieKey:   "NABENCH_PLUGIN",
	MagicCookieValue: "aligner",
}

// Plugins returns go-plugin's table of services. The harness passes nil.
func Plugins(server AlignerServer) plugin.PluginSet {
	return plugin.PluginSet{"aligner": &service{server: server}}
}

type service struct {
	plugin.NetRPCUnsupportedPlugin
	server AlignerServer
}

func (s *service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	RegisterAlignerServer(server, s.server)
	return nil
}

func (s *service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewAlignerClient(conn), nil
}

// OutputBytes is how much of its commands' output a plugin is told.
const OutputBytes = 64 << 10

// IsDiskFull reports whether err comes from a full disk or an exhausted quota.
func IsDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

// Text makes free text fit a message: valid UTF-8, of bounded length.
func Text(text string) string {
	const longest = 4096
	if len(text) > longest {
		text = text[:longest] + "…"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}
