package process

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"sync"
)

var _, selfAtStart = statSelf()

func statSelf() (path string, info os.FileInfo) {
	path, _ = ownExecutable()
	info, _ = os.Stat(path)
	return path, info
}

// Self returns a path that starts the very program that is running. On Linux
// that holds even after its file has been moved, replaced or deleted.
func Self() (string, error) {
	path, now := statSelf()
	if now == nil || selfAtStart == nil || !os.SameFile(now, selfAtStart) || !now.ModTime().Equal(selfAtStart.ModTime()) {
		return "", errors.New("the nabench binary was moved or replaced after this command began")
	}
	return path, nil
}

// OwnChecksum returns the SHA-256 of the running program.
var OwnChecksum = sync.OnceValues(func() (string, error) {
	path, err := Self()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)), err
})
