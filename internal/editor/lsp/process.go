package lsp

import (
	"context"
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// watchProcess returns a channel that is closed when a process ends. The end of the input is not
// enough to go by, since another child of the editor may hold the pipe open.
//
// It returns nil for a process that cannot be seen now: a server in a container is told an id from outside.
func watchProcess(ctx context.Context, id int, poll time.Duration) <-chan struct{} {
	if id <= 0 {
		return nil
	}
	process, err := os.FindProcess(id)
	if err != nil || hasEnded(process) {
		return nil
	}
	ended := make(chan struct{})
	go func() {
		// Windows has no signal to ask with, but can wait for a process that is not a child.
		if runtime.GOOS == "windows" {
			if _, err := process.Wait(); err == nil {
				close(ended)
			}
			return
		}
		for !hasEnded(process) {
			select {
			case <-ctx.Done():
				return
			case <-time.After(poll):
			}
		}
		close(ended)
	}()
	return ended
}

// hasEnded asks with signal 0, which is never delivered.
func hasEnded(process *os.Process) bool {
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
