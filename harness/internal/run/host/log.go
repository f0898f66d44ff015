package host

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

const (
	// logPart is how much of a log's start, and of its end, is kept.
	logPart   = 1 << 20
	tailLines = 20
	tailWidth = 300
)

// A cappedLog keeps the start and the end of a stream. The start goes to the
// file at once, so it can be watched. Writes never fail, or the program would
// block on its pipe; close reports what went wrong.
type cappedLog struct {
	path string // if empty, only the end is kept, in memory

	mu     sync.Mutex
	file   *os.File
	total  int64
	recent []byte // ends with the last logPart bytes, or all
	err    error
}

func (l *cappedLog) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if room := logPart - l.total; room > 0 {
		l.store(p[:min(int64(len(p)), room)])
	}
	l.total += int64(len(p))
	l.recent = append(l.recent, p...)
	if len(l.recent) > 2*logPart {
		l.recent = append(l.recent[:0], l.recent[len(l.recent)-logPart:]...)
	}
	return len(p), nil
}

// store creates the file if need be, even for no bytes.
func (l *cappedLog) store(p []byte) {
	if l.path != "" && l.file == nil && l.err == nil {
		l.file, l.err = os.Create(l.path)
	}
	if l.file != nil && l.err == nil && len(p) > 0 {
		_, l.err = l.file.Write(p)
	}
}

// close completes the file. An empty log gets one only if it is wanted.
func (l *cappedLog) close(wanted bool) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if wanted {
		l.store(nil)
	}
	if rest := l.total - logPart; rest > 0 {
		if rest > logPart {
			l.store(fmt.Appendf(nil, "\n[nabench left out %d bytes here]\n", rest-logPart))
		}
		l.store(l.recent[len(l.recent)-int(min(rest, logPart)):])
	}
	if l.file != nil {
		l.err = errors.Join(l.err, l.file.Close())
	}
	l.path, l.file = "", nil
	return l.err
}

// lines returns the recent lines that are not blank, as a terminal would show them.
func (l *cappedLog) lines() []string {
	const enough = 256 << 10
	return plainLines(string(l.last(enough)))
}

func (l *cappedLog) last(count int) []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.recent[max(len(l.recent)-count, 0):])
}

func (l *cappedLog) tail() string {
	lines := l.lines()
	lines = lines[max(len(lines)-tailLines, 0):]
	for i, line := range lines {
		if runes := []rune(line); len(runes) > tailWidth {
			lines[i] = string(runes[:tailWidth/2]) + "…" + string(runes[len(runes)-tailWidth/2:])
		}
	}
	return strings.Join(lines, "\n")
}

// escapes matches a terminal's control sequences and title commands.
var escapes = regexp.MustCompile(`\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b\n]*(\a|\x1b\\)?|[ -/]*[0-~])`)

func plainLines(text string) []string {
	var lines []string
	for line := range strings.Lines(escapes.ReplaceAllString(text, "")) {
		line = strings.TrimRightFunc(line, unicode.IsSpace)
		line = line[strings.LastIndexByte(line, '\r')+1:] // a progress bar's last state
		lines = append(lines, strings.Map(func(r rune) rune {
			if unicode.IsControl(r) && r != '\t' {
				return -1
			}
			return r
		}, line))
	}
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

func oneLine(text string) string { return strings.Join(plainLines(text), "; ") }
