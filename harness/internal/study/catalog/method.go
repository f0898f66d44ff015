package catalog

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/nabench/nabench/harness/internal/run/host"
)

// A Method is a plugin that has described itself and is waiting for questions.
type Method struct {
	host.Description
	Source Source
	Client *host.Client
}

// Open starts the plugin and asks for its description. The caller closes Client.
func (s Source) Open(ctx context.Context, nativeDir string) (*Method, error) {
	fail := func(err error) (*Method, error) {
		return nil, fmt.Errorf("method %s: %w", s.Name, err)
	}
	if s.fault != nil {
		return fail(s.fault)
	}
	if nativeDir != "" {
		var err error
		if nativeDir, err = filepath.Abs(nativeDir); err != nil {
			return fail(err)
		}
	}
	client, err := host.Open(ctx, s.Plugin)
	if err != nil {
		return fail(err)
	}
	description, err := client.Describe(ctx, nativeDir)
	if err == nil && description.Name != s.Name {
		err = fmt.Errorf("%s calls itself %q; make that and the file's name agree", s.Origin(), description.Name)
	}
	if err != nil {
		client.Close()
		return fail(err)
	}
	return &Method{description, s, client}, nil
}
