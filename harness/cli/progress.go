package cli

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/nabench/nabench/harness/internal/store"
	"github.com/nabench/nabench/harness/internal/text/units"
)

// A progress counts steps: as a bar on a terminal, as plain lines elsewhere.
type progress struct {
	out   io.Writer
	total int
	bars  *mpb.Progress // nil off a terminal
	bar   *mpb.Bar

	mu      sync.Mutex
	done    int
	current string
}

func newProgress(out io.Writer, title string, total int) *progress {
	p := &progress{out: out, total: total}
	if file, ok := out.(*os.File); ok && total > 0 && term.IsTerminal(int(file.Fd())) {
		p.bars = mpb.New(mpb.WithOutput(out), mpb.WithWidth(20))
		p.out = p.bars
		p.bar = p.bars.AddBar(int64(total),
			mpb.PrependDecorators(decor.Name(title), decor.CountersNoUnit(" %d/%d")),
			mpb.AppendDecorators(decor.Elapsed(decor.ET_STYLE_GO), decor.Any(p.describe)))
	}
	return p
}

func (p *progress) describe(decor.Statistics) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return " " + p.current
}

// show says, on a terminal, what is going on now.
func (p *progress) show(current string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.current = current
}

// step counts a finished step. Its line, if any, is printed where there is no
// bar, or if it is important.
func (p *progress) step(line string, important bool) {
	p.mu.Lock()
	p.done++
	done := p.done
	p.current = ""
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
	}
}

// A runWatcher shows runs as they start and finish.
type runWatcher struct {
	progress *progress
	folder   *store.Folder
}

func (w runWatcher) Notify(notices ...string) { notify(w.progress.out, notices...) }

func (w runWatcher) Started(run store.Run) func(done, total int) {
	brief := fmt.Sprintf("%s %s %s", run.Method, run.Mode, store.JoinNames(run.Networks))
	w.progress.show(brief)
	return func(done, total int) {
		w.progress.show(fmt.Sprintf("%s %d%%", brief, 100*done/max(total, 1)))
	}
}

func (w runWatcher) Finished(r *store.Record) {
	if r.Status != store.OK {
		w.progress.step(w.folder.DescribeFailure(r), true)
		return
	}
	line := fmt.Sprintf("%s: ok in %s", r.Title(), units.Seconds(r.Seconds()))
	for _, flag := range r.Flags {
		line += "\n    note: " + flag
	}
	w.progress.step(line, false)
}
