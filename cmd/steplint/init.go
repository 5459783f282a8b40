package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	_ "github.com/steplint/steplint/examples"
	"github.com/steplint/steplint/internal/project/starter"
	"github.com/steplint/steplint/internal/source"
)

func newInitCommand() *cobra.Command {
	return &cobra.Command{
		Use: "init [DIR]", Short: "Start a project that checks maintenance records in a workbook",
		Long: `Write a working project into an empty folder, by default the working directory: a workbook with a
small fleet's records, the layout that says what its rows mean, seven rules, and a configuration.`,
		Example: "  steplint init fleet\n  steplint check fleet", Args: cobra.MaximumNArgs(1), RunE: runInit,
	}
}

func runInit(command *cobra.Command, arguments []string) error {
	dir := append(arguments, ".")[0]
	entries, _ := os.ReadDir(dir) // it need not exist, and writing says what else is wrong with it
	if at := slices.IndexFunc(entries, func(e os.DirEntry) bool { return e.Name() != ".git" && e.Name() != ".DS_Store" }); at >= 0 {
		return fmt.Errorf("%s is not empty, since it holds %s; name a new folder, as in steplint init fleet", dir, source.Quote(entries[at].Name()))
	}
	files, err := starter.Files(starter.Example)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return cannotWrite(path, err)
		}
		if err := writeOutput(command, path, nil, writeBytes(files[name])); err != nil {
			return err
		}
		fmt.Fprintln(command.OutOrStdout(), "wrote", source.Printable(path))
	}
	return nil
}
