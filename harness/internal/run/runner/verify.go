package runner

import (
	"fmt"
	"slices"

	"github.com/nabench/nabench/harness/internal/run/host"
	"github.com/nabench/nabench/harness/internal/run/process"
	"github.com/nabench/nabench/harness/internal/study/catalog"
)

// verifyCode checks that the code at hand is what the run's key stands for. It
// returns a check, for after the run, that it stayed so throughout.
func (t Task) verifyCode() (stayed func() error, err error) {
	before, err := t.code()
	if err != nil {
		return nil, err
	}
	return func() error {
		after, err := t.code()
		if err == nil && !slices.Equal(before, after) {
			// What ran in between may have been something else.
			return host.Disturbance("its program's files were written to meanwhile")
		}
		return err
	}, nil
}

func (t Task) code() (catalog.Code, error) {
	if _, err := process.Self(); err != nil {
		return nil, err
	}
	code, err := catalog.ReadCode(t.Method.File, t.Method.Program)
	if err == nil && code.Checksum() != t.Run.ProgramSHA256 {
		err = fmt.Errorf("its code has changed since the study was planned (%s was written last)", code.Newest())
	}
	return code, err
}
