package cli

import (
	"context"
	"errors"
	"fmt"
)

// Exit statuses, which scripts depend on.
const (
	exitDone        = 0
	exitError       = 1
	exitUsage       = 2
	exitRunsFailed  = 3
	exitInterrupted = 130
)

// A statusError is an error with an exit status of its own.
type statusError struct {
	status int
	error
}

func (e statusError) Unwrap() error { return e.error }

func usageErrorf(format string, args ...any) error {
	return statusError{exitUsage, fmt.Errorf(format, args...)}
}

func runsFailedf(format string, args ...any) error {
	return statusError{exitRunsFailed, fmt.Errorf(format, args...)}
}

func exitStatus(ctx context.Context, err error) int {
	var withStatus statusError
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil:
		return exitInterrupted
	case errors.As(err, &withStatus):
		return withStatus.status
	}
	return exitError
}
