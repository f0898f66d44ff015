// Package tomlfile reads the TOML files that users write: strictly, and with
// errors that name a line and a remedy.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/nabench/nabench/internal/textfile"
)

// MaxBytes is the longest that a TOML file may be.
const MaxBytes = 4 << 20

// A File remembers where each key of a decoded file stands.
type File struct {
	path  string
	lines map[string]int
}

// Read decodes the file at path into a struct, refusing unknown keys. Fields
// that the file does not mention keep their values.
func Read[T any](path string, into *T) (*File, error) {
	text, err := textfile.ReadAll(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return decode(path, text, into)
}

func decode[T any](path string, text []byte, into *T) (*File, error) {
	err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().EnableUnmarshalerInterface().Decode(into)
	if err == nil {
		return &File{path, keyLines(text)}, nil
	}
	root := reflect.TypeFor[T]()
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		first := unknown.Errors[0]
		line, _ := first.Position()
		return nil, fmt.Errorf("%s:%d: %s", path, line, unknownKey(root, first.Key()))
	}
	if invalid, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := invalid.Position()
		return nil, fmt.Errorf("%s:%d: %s", path, line, explain(root, invalid))
	}
	return nil, fmt.Errorf("%s: %s", path, strings.TrimPrefix(err.Error(), "toml: "))
}

// Errorf returns an error that starts with the path and the line of a dotted
// key. Arrays count from 0, as slices do: "network.2.file" is in the third
// [[network]]. A key that is absent gets the line of the table around it, or
// no line. On a nil File, which stands for settings from flags, the error has
// no position.
func (f *File) Errorf(key string, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	if f == nil {
		return err
	}
	for {
		if line, found := f.lines[strings.ToLower(key)]; found {
			return fmt.Errorf("%s:%d: %w", f.path, line, err)
		}
		dot := strings.LastIndexByte(key, '.')
		if dot < 0 {
			return fmt.Errorf("%s: %w", f.path, err)
		}
		key = key[:dot]
	}
}

// Has reports whether the file sets a dotted key.
func (f *File) Has(key string) bool {
	return f != nil && f.lines[strings.ToLower(key)] > 0
}
