package format

import (
	"github.com/nabench/nabench/harness/internal/input/dataset"
	"github.com/nabench/nabench/harness/internal/input/format/alignfile"
	"github.com/nabench/nabench/harness/internal/judge/alignment"
)

// The former names of alignfile's functions.
var (
	WriteAlignment      = alignfile.Write
	ReadNativeAlignment = alignfile.ReadNative
)

// ReadAlignment is alignfile.Read without options.
func ReadAlignment(path string, networks []*dataset.Network) (alignment.Alignment, []string, error) {
	return alignfile.Read(path, networks, alignfile.Options{})
}
