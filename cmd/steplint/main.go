// Command steplint checks ISO 10303 data against its EXPRESS schema and a team's own rules.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/source"
)

// exitStatus is the error of a command that has already said all that there is to say.
// Any other error is printed, and gives exitFailure.
type exitStatus int

const (
	exitFindings exitStatus = 1
	exitFailure  exitStatus = 2
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	tuneCollector()
	os.Exit(int(run()))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "steplint", Short: "Check STEP, PLCS and IFC data against its EXPRESS schema",
		Version: version(), SilenceUsage: true, SilenceErrors: true,
	}
	root.SetVersionTemplate("steplint {{.Version}}\n")
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w\nRun '%s --help' for usage", err, command.CommandPath())
	})
	root.AddCommand(newCheckCommand())
	root.AddCommand(newConvertCommand())
	root.AddCommand(newSchemaCommand())
	root.AddCommand(newRulesCommand(), newExplainCommand())
	root.AddCommand(newLSPCommand())
	return root
}

func run() exitStatus {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A closed pipe is then a failed write like any other.
	signal.Ignore(syscall.SIGPIPE)

	root, stdout := newRootCommand(), &watchedWriter{Writer: os.Stdout}
	root.SetOut(stdout)
	done := make(chan error, 1)
	go func() { done <- root.ExecuteContext(ctx) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		// The command may be stuck in a read, so only a half-written file is waited for.
		replacing.Lock()
		terminalProgress.clear()
		complain(os.Stderr, "interrupted")
		return exitFailure
	}
	status, said := errors.AsType[exitStatus](err)
	switch {
	case errors.Is(stdout.err, syscall.EPIPE):
		return exitFailure // the reader has left, as head does
	case stdout.err != nil:
		complain(os.Stderr, "cannot write to standard output: "+source.WithoutPath(stdout.err).Error())
		return exitFailure
	case err != nil && !said:
		complain(os.Stderr, err.Error())
		return exitFailure
	}
	return status
}

// complain writes a message that may hold users' text.
func complain(stderr io.Writer, message string) { escape.WriteLines(stderr, "steplint: "+message) }

// watchedWriter remembers a failed write, so that no command can overlook one.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	if err != nil {
		w.err = err
	}
	return n, err
}

// version is the module's version, which the Go toolchain takes from the tag or commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return strings.TrimPrefix(info.Main.Version, "v")
	}
	return "0.0.0-devel"
}
