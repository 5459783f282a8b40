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
	// drawnOn is set while the bar is visible.
	drawnOn io.Writer
}

// terminalProgress is shared so that an interrupt can clear it.
var terminalProgress progressBar

// start draws the bar after the delay, and from then on keeps it current.
func (b *progressBar) start(w io.Writer, delay time.Duration, fraction func() float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.timer = time.AfterFunc(delay, func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		if b.timer == nil {
			return
		}
		done := min(fraction(), 1)
		fmt.Fprintf(w, "%sChecking [%-*s] %3.0f%%", eraseLine, progressWidth, strings.Repeat("=", int(done*progressWidth)), 100*done)
		b.drawnOn = w
		b.timer.Reset(progressInterval)
	})
}

func (b *progressBar) clear() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.drawnOn != nil {
		fmt.Fprint(b.drawnOn, eraseLine)
	}
	b.timer, b.drawnOn = nil, nil
}
