package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

func exitCode(t *testing.T, err error) int {
	t.Helper()
	exit, exited := errors.AsType[*exec.ExitError](err)
	if exited {
		return exit.ExitCode()
	}
	if err != nil {
		t.Fatal(err)
	}
	return 0
}

func TestInterruptLeavesNoReport(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot send another an interrupt")
	}
	for _, sent := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		// A child inherits a signal that is ignored.
		if sent != syscall.SIGHUP || !signal.Ignored(sent) {
			t.Run(sent.String(), func(t *testing.T) { interruptCheck(t, sent) })
		}
	}
}

func interruptCheck(t *testing.T, sent os.Signal) {
	var stderr bytes.Buffer
	dir := t.TempDir()
	command := exec.CommandContext(t.Context(), "steplint", "check", "--output", filepath.Join(dir, "report"), "-")
	command.Stderr = &stderr
	stdin, err := command.StdinPipe()
	if err := errors.Join(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so the write returns only once the check is reading.
	_, err = io.WriteString(stdin, strings.Repeat(" ", 4<<20))
	if err := errors.Join(err, command.Process.Signal(sent)); err != nil {
		t.Fatal(err)
	}
	status := exitCode(t, command.Wait())
	if left, _ := os.ReadDir(dir); status != 2 || len(left) > 0 || stderr.String() != "steplint: interrupted\n" {
		t.Errorf("status %d, files %v, standard error %q", status, left, &stderr)
	}
}

func TestProgressAppearsAfterTheDelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for duration, want := range map[time.Duration]string{
			progressDelay - time.Millisecond: "",
			progressDelay + time.Millisecond: eraseLine + "Checking [===============               ]  50%" + eraseLine,
		} {
			var (
				bar      progressBar
				terminal bytes.Buffer
			)
			bar.start(&terminal, progressDelay, "Checking", func() float64 { return 0.5 })
			time.Sleep(duration)
			bar.clear()
			time.Sleep(time.Minute)
			if terminal.String() != want {
				t.Errorf("after %v: got %q, want %q", duration, &terminal, want)
			}
		}
	})
}

func TestProgressReturnsToTheOuterTask(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var (
			bar      progressBar
			terminal bytes.Buffer
		)
		bar.start(&terminal, progressDelay, "Checking", func() float64 { return 0 })
		bar.start(&terminal, 0, "Fetching", func() float64 { return 0 })
		time.Sleep(progressInterval / 2)
		bar.finish(func() { terminal.WriteString("fetched\n") })
		time.Sleep(progressInterval)
		bar.clear()
		const empty = " [                              ]   0%" + eraseLine
		if want := eraseLine + "Fetching" + empty + "fetched\n" + eraseLine + "Checking" + empty; terminal.String() != want {
			t.Errorf("got %q, want %q", &terminal, want)
		}
	})
}

func TestCollectorSlackShrinksAsTheHeapGrows(t *testing.T) {
	for live, want := range map[uint64]int{0: 1600, 32 << 20: 100, 48 << 20: 33, 100 << 20: 16, 4 << 30: minGCPercent} {
		if got := gcPercent(live, 0, live+live/2); got != want {
			t.Errorf("%d bytes live: %d%%, want %d%%", live, got, want)
		}
	}
	if got := gcPercent(1<<30, 1<<30, 1<<30); got != 100 {
		t.Errorf("a heap full of pointers gets %d%%, want 100%%", got)
	}
	if got := gcPercent(1<<30, 0, 50<<30); got != busyGCPercent {
		t.Errorf("a heap that has filled up fifty times gets %d%%, want %d%%", got, busyGCPercent)
	}
}
