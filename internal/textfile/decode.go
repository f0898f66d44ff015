// Package textfile is the one place where users' files are opened. It unpacks
// and decodes what a file marks, enforces the size limits, and numbers lines
// so that every error can name one.
package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	maxLineBytes = 16 << 20
	maxFileBytes = 32 << 30
	// A packed file is refused as soon as it has yielded expansionGrace bytes
	// at more than maxExpansion times its size, long before maxFileBytes.
	maxExpansion   = 200
	expansionGrace = 64 << 20
)

var errTooLarge = fmt.Errorf("the file holds more than the limit of %d GiB; keep only the rows that you need", maxFileBytes>>30)

// decode returns the text of r as UTF-8 without a byte-order mark.
func decode(r io.Reader) (io.Reader, error) {
	unpacked, err := unpack(r)
	if err != nil {
		return nil, err
	}
	text := bufio.NewReader(unpacked)
	head, _ := text.Peek(512) // an error comes again on reading
	if remedy := binaryRemedy(head); remedy != "" {
		return nil, errors.New(remedy)
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(text), nil
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, errors.New("this is not a text file; save it as UTF-8 text")
	}
	if bytes.HasPrefix(head, []byte(byteOrderMark)) {
		_, err = text.Discard(len(byteOrderMark))
	}
	return text, err
}

const byteOrderMark = "\uFEFF"

func unpack(r io.Reader) (io.Reader, error) {
	packed := &countingReader{source: r}
	source := bufio.NewReader(packed)
	head, _ := source.Peek(10) // an error comes again on reading
	var content io.Reader = source
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		unzipped, err := gzip.NewReader(source)
		if err != nil {
			return nil, damaged(err)
		}
		content = unzipped
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		content = bzip2.NewReader(source)
	}
	return &limitedReader{content: countingReader{source: content}, packed: packed}, nil
}

func damaged(err error) error {
	return fmt.Errorf("the file is damaged or cut short (%w); copy or download it again", err)
}

func binaryRemedy(head []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PK\x03\x04"):
		return "this is a zip archive or a spreadsheet; unzip it, or save the sheet as CSV"
	case starts("\xd0\xcf\x11\xe0"):
		return "this is an Excel workbook; save the sheet as CSV"
	case starts("\xfd7zXZ"), starts("\x28\xb5\x2f\xfd"), starts("\x1f\x8b"):
		return "this file is packed with xz or zstd, or packed twice; unpack it first"
	case starts("version https://git-lfs"):
		return "this is a Git LFS pointer, not the data; download the file itself"
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 also by
// the zero halves of its first two characters.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeroHalves := func(at int) bool {
		return len(head) >= 4 && head[at] == 0 && head[at+2] == 0 && head[1-at] != 0 && head[3-at] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeroHalves(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeroHalves(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

type countingReader struct {
	source io.Reader
	count  int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.source.Read(p)
	c.count += int64(n)
	return n, err
}

// A limitedReader repeats its first error, so a peek cannot swallow it.
type limitedReader struct {
	content countingReader
	packed  *countingReader
	err     error
}

func (l *limitedReader) Read(p []byte) (n int, err error) {
	if l.err != nil {
		return 0, l.err
	}
	n, l.err = l.content.Read(p)
	switch size := l.content.count; {
	case size > maxFileBytes:
		l.err = errTooLarge
	case size > expansionGrace && size > maxExpansion*l.packed.count:
		l.err = fmt.Errorf("the file unpacks to more than the limit of %d times its size; if it is real data, unpack it first", maxExpansion)
	case l.err != nil && !errors.Is(l.err, io.EOF):
		l.err = damaged(l.err)
	}
	return n, l.err
}
