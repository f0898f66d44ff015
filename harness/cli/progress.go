package cli

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/nabench/nabench/harness/internal/text/units"
)

// A progress counts steps: as a bar on a terminal, as plain lines elsewhere.
type progress struct {
	out   io.Writer
	title string
	began time.Time
	total int
	bars  *mpb.Progress // nil off a terminal
	bar   *mpb.Bar

	mu   sync.Mutex
	done int
	// current says, by name, how each step under way is getting on.
	current map[string]string
	// reminder prints a line where there is no bar and nothing else is printed.
	reminder *time.Timer
	silence  time.Duration
}

// A silence ends in a line, and the next may be twice as long.
const (
	firstSilence   = 10 * time.Second
	longestSilence = 10 * time.Minute
)

func newProgress(out io.Writer, title string, total int) *progress {
	p := &progress{out: out, title: title, began: time.Now(), total: total, current: map[string]string{}, silence: firstSilence}
	if file, ok := out.(*os.File); ok && total > 0 && term.IsTerminal(int(file.Fd())) {
		p.bars = mpb.New(mpb.WithOutput(out), mpb.WithWidth(20))
		p.out = p.bars
		p.bar = p.bars.AddBar(int64(total),
			mpb.PrependDecorators(decor.Name(title), decor.CountersNoUnit(" %d/%d")),
			mpb.AppendDecorators(decor.Elapsed(decor.ET_STYLE_GO), decor.Any(p.describe)))
		return p
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.reminder = time.AfterFunc(p.silence, p.remind)
	return p
}

func (p *progress) describe(decor.Statistics) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.underWay()
}

func (p *progress) underWay() string {
	if len(p.current) == 0 {
		return ""
	}
	return ": " + strings.Join(slices.Sorted(maps.Values(p.current)), "; ")
}

func (p *progress) remind() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.reminder != nil {
		fmt.Fprintf(p.out, "[%d/%d] still %s after %s%s\n", p.done, p.total, p.title, units.Seconds(time.Since(p.began).Seconds()), p.underWay())
		p.silence = min(2*p.silence, longestSilence)
		p.reminder.Reset(p.silence)
	}
}

// show says how a step under way is getting on.
func (p *progress) show(name, state string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.current[name] = state
}

// step counts a finished step. Its line, if any, is printed where there is no
// bar, or if it is important.
func (p *progress) step(name, line string, important bool) {
	p.mu.Lock()
	p.done++
	done := p.done
	delete(p.current, name)
	if line != "" && p.reminder != nil {
		p.reminder.Reset(p.silence)
	}
	p.mu.Unlock()
	if line != "" && (important || p.bar == nil) {
		fmt.Fprintf(p.out, "[%d/%d] %s\n", done, p.total, line)
	}
	if p.bar != nil {
		p.bar.Increment()
	}
}

func (p *progress) close() {
	if p.bars != nil {
		p.bar.Abort(false)
		p.bars.Wait()
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.reminder != nil {
		p.reminder.Stop()
		p.reminder = nil
	}
}
