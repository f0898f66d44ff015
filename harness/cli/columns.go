package cli

import (
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/nabench/nabench/harness/internal/input/format/tabular"
)

// tableFlags say how to read the tables that a command line names.
type tableFlags struct {
	columns       []string
	skipMalformed bool
}

// add takes what a list without a file is for, or "" if it needs one.
func (f *tableFlags) add(flags *pflag.FlagSet, subject string) {
	usage := "the columns to read of a file, by number or heading, as `FILE=1,3` (repeatable)"
	if subject != "" {
		usage += "; without FILE=, those of " + subject
	}
	flags.StringArrayVar(&f.columns, "columns", nil, usage)
	flags.BoolVar(&f.skipMalformed, "skip-malformed", false, "skip and count the rows that cannot be read")
}

// A tableFile is a file that a command line names, and where its options go.
type tableFile struct {
	path          string
	columns       *tabular.Columns
	skipMalformed *bool
}

// apply gives each file its options. A list without a file is for subject.
func (f *tableFlags) apply(subject string, files ...tableFile) error {
	if f.skipMalformed && len(files) == 0 {
		return usageErrorf("--skip-malformed is for files that are named on the command line; a set's files take the key skip_malformed in set.toml")
	}
	for _, file := range files {
		*file.skipMalformed = f.skipMalformed && file.path != ""
	}
	for _, value := range f.columns {
		path, list := subject, value
		if i := strings.LastIndexByte(value, '='); i >= 0 {
			path, list = value[:i], value[i+1:]
		}
		found := false
		for _, file := range files {
			if file.path != "" && path != "" && samePath(file.path, path) {
				found, *file.columns = true, tabular.Columns(strings.TrimPrefix(string(*file.columns)+","+list, ","))
			}
		}
		if !found {
			return usageErrorf("--columns %q: write FILE=1,3 with a FILE that is named on this command line; a set's files take the key columns in set.toml", value)
		}
	}
	return nil
}

func samePath(a, b string) bool {
	first, _ := filepath.Abs(a) // without a working folder, no relative file opens
	second, _ := filepath.Abs(b)
	return first == second
}
