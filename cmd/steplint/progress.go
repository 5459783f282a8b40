package main

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
	progressWidth    = 30
	eraseLine        = "\r\x1b[K"
)

// isTerminal reports whether a person reads the file, through something that knows ANSI escapes.
func isTerminal(file *os.File) bool {
	// Windows' own console prints escapes as they are; its newer terminals announce themselves.
	if runtime.GOOS == "windows" && os.Getenv("WT_SESSION") == "" && os.Getenv("TERM_PROGRAM") == "" {
		return false
	}
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// progressBar owns the last line of a terminal between start and clear.
type progressBar struct {
	mutex sync.Mutex
	timer *time.Timer
	// tasks is a stack, of which the bar shows the top.
	tasks []task
	// drawnOn is set while the bar is visible.
	drawnOn io.Writer
}

type task struct {
	label    string
	fraction func() float64
}

// terminalProgress is shared so that an interrupt can clear it.
var terminalProgress progressBar

// start draws the bar after the delay, and from then on keeps it current. If the bar is in use,
// the new task takes its place until finish.
func (b *progressBar) start(w io.Writer, delay time.Duration, label string, fraction func() float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.tasks = append(b.tasks, task{label, fraction})
	if b.timer != nil {
		b.timer.Reset(delay)
		return
	}
	b.timer = time.AfterFunc(delay, func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		if b.timer == nil {
			return
		}
		top := b.tasks[len(b.tasks)-1]
		done := min(top.fraction(), 1)
		fmt.Fprintf(w, "%s%s [%-*s] %3.0f%%", eraseLine, top.label, progressWidth, strings.Repeat("=", int(done*progressWidth)), 100*done)
		b.drawnOn = w
		b.timer.Reset(progressInterval)
	})
}

// finish ends the latest task, if there is one, and lets say write while the bar is away.
func (b *progressBar) finish(say func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.keep(max(len(b.tasks)-1, 0))
	say()
}

func (b *progressBar) clear() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.keep(0)
}

// keep erases the bar, and drops all tasks but the first few.
func (b *progressBar) keep(tasks int) {
	if b.drawnOn != nil {
		fmt.Fprint(b.drawnOn, eraseLine)
	}
	b.tasks, b.drawnOn = b.tasks[:tasks], nil
	if tasks == 0 && b.timer != nil {
		b.timer.Stop()
		b.timer = nil
	}
}
