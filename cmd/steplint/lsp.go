package main

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/editor/lsp"
)

// exitNoShutdown is what the protocol prescribes for an exit without a shutdown.
const exitNoShutdown exitStatus = 1

func newLSPCommand() *cobra.Command {
	var chosen ruleFlags
	command := &cobra.Command{
		Use: "lsp [flags]", Short: "Run the language server, for editors",
		Long: `Run the language server on standard input and output. An editor starts it.

It checks open Part 21, XML, JSON and YAML data, EXPRESS schemas and CEL rule files as they are typed,
each under its nearest .steplint.yaml.

Exit status: 0 after a shutdown request; 1 if the editor leaves without one; 2 on any other failure.`,
		Args: cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			options := lsp.Options{Project: chosen.projectOptions(), Version: version()}
			if cache, err := os.UserCacheDir(); err == nil {
				options.CacheDir = filepath.Join(cache, "steplint")
			}
			err := lsp.Serve(command.Context(), command.InOrStdin(), command.OutOrStdout(), options)
			if errors.Is(err, lsp.ErrNoShutdown) {
				return exitNoShutdown
			}
			return err
		},
	}
	command.Flags().SortFlags = false
	chosen.add(command)
	command.Flags().Bool("stdio", true, "has no effect; some editors always pass it")
	return command
}
