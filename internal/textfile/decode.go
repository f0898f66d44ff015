// Package textfile is the one place where users' files are opened. It unpacks
// and decodes what a file marks, enforces the size limits, and numbers lines
// so that every error can name one.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns the text of r as UTF-8 without a byte-order mark.
func decode(r io.Reader, member string) (io.Reader, error) {
	unpacked, err := unpack(r, member)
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

func binaryRemedy(head []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\xd0\xcf\x11\xe0"):
		return "this is an Excel workbook; save the sheet as CSV"
	case packing(head) != "":
		return "this file is packed twice; unpack it once"
	case bytes.HasPrefix(head[min(257, len(head)):], []byte("ustar")) && bytes.IndexByte(head, 0) >= 0:
		return "this is a tar archive; unpack it, and name one of its files"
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
