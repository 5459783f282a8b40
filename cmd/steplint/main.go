// Command steplint checks ISO 10303 data against its EXPRESS schema and a team's own rules.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"

	"github.com/spf13/cobra"
)

// Exit statuses.
const (
	exitClean    = 0
	exitFindings = 1
	exitFailure  = 2
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	status := exitClean
	root := &cobra.Command{
		Use: "steplint", Short: "Check STEP, PLCS and IFC data against its EXPRESS schema",
		SilenceUsage: true, SilenceErrors: true,
	}
	root.AddCommand(newCheckCommand(&status))
	if err := root.ExecuteContext(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "steplint:", err)
		return exitFailure
	}
	return status
}
