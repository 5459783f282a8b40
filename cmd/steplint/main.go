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

var beforeExit = func() {}

func main() {
	tuneCollector()
	status := run()
	beforeExit()
	os.Exit(int(status))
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
	root.AddCommand(newInitCommand(), newCheckCommand(), newConvertCommand(), newDiffCommand(), newDrawCommand(), newExplainCommand(), newLSPCommand(), newQueryCommand())
	root.AddCommand(newGroup("rules", "List rules, and test CEL rules against their examples", newRulesListCommand(), newRulesTestCommand()))
	root.AddCommand(newGroup("schema", "Fetch, lint, list and look into EXPRESS schemas",
		newSchemaFetchCommand(), newSchemaHashCommand(), newSchemaLintCommand(), newSchemaListCommand(), newSchemaShowCommand()))
	return root
}

func newGroup(name, summary string, subcommands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{
		Use: name, Short: summary, Args: cobra.NoArgs,
		// Without RunE, cobra would answer a misspelt subcommand with help and status 0.
		RunE: func(command *cobra.Command, _ []string) error { return command.Help() },
	}
	command.AddCommand(subcommands...)
	return command
}

func run() exitStatus {
	stopping := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// Under nohup, a run is meant to outlive its terminal.
	if !signal.Ignored(syscall.SIGHUP) {
		stopping = append(stopping, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), stopping...)
	defer stop()
	// A closed pipe is then a failed write like any other.
	signal.Ignore(syscall.SIGPIPE)

	root, stdout := newRootCommand(), &errorRecordingWriter{Writer: os.Stdout}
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
		temporaryFileLock.Lock()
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

// errorRecordingWriter remembers a failed write, so that no command can overlook one.
type errorRecordingWriter struct {
	io.Writer
	err error
}

func (w *errorRecordingWriter) Write(data []byte) (int, error) {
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
