package process

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"sync"
)

// OwnChecksum returns the SHA-256 of the running program.
var OwnChecksum = sync.OnceValues(func() (string, error) {
	path, err := ownExecutable()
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
