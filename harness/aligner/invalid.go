package aligner

import "errors"

// ErrInvalid marks output that is there but is no alignment, such as an
// unknown node. An error that wraps it is stored as invalid, any other as failed.
var ErrInvalid = errors.New("invalid alignment")
