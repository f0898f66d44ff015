package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// Runs and reports have a lock each, so that a study can be seen as it goes.
const (
	lockFile       = ".lock"
	reportLockFile = ".report-lock"
)

// newLock leaves it to the umask whether colleagues may use the lock.
func newLock(path string) *flock.Flock { return flock.New(path, flock.SetPermissions(0o666)) }

// Lock creates the folder and keeps other commands from doing runs in it until
// unlock is called or this process ends.
func (f *Folder) Lock() (unlock func(), err error) {
	if err := refuseForeign(f.dir, lockFile, planFile); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(f.dir, 0o755); err != nil {
		return nil, f.Explain(err)
	}
	lock := newLock(f.Path(lockFile))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("cannot lock %s (%w); use a folder on a disk that is writable and supports locks", f.dir, err)
	}
	if !locked {
		return nil, fmt.Errorf("another nabench command is working in %s; wait for it, or choose another folder with --out", f.dir)
	}
	return func() { _ = lock.Unlock() }, nil
}

// LockReport keeps other commands from writing the report, and the scores
// behind it. If one is at it, LockReport calls waiting and waits.
func (f *Folder) LockReport(ctx context.Context, waiting func()) (unlock func(), err error) {
	lock := newLock(f.OutPath(reportLockFile))
	locked, err := false, os.MkdirAll(f.OutPath(""), 0o755)
	if err == nil {
		err = TryWriting(f.OutPath(""))
	}
	if err == nil {
		locked, err = lock.TryLock()
	}
	if err == nil && !locked {
		waiting()
		_, err = lock.TryLockContext(ctx, 200*time.Millisecond)
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		return nil, fmt.Errorf("%s is not writable; give 'nabench report' a folder of your own with --out", f.OutPath(""))
	}
	return func() { _ = lock.Unlock() }, f.Explain(err)
}

// refuseForeign protects a user's own files, such as a study.toml written by
// hand, from being overwritten, in a folder that has none of our marks.
func refuseForeign(dir string, marks ...string) error {
	for _, mark := range marks {
		if exists(filepath.Join(dir, mark)) {
			return nil
		}
	}
	for _, name := range []string{SettingsFile, AllMethodsFile, ReportFile, "tables", "figures", partialDir} {
		if exists(filepath.Join(dir, name)) {
			return fmt.Errorf("%s is not a results folder, and its %s would be overwritten; choose another folder with --out", dir, name)
		}
	}
	return nil
}
