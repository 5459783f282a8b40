package main

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/reporters"
)

type checkCommand struct {
	rules    ruleFlags
	report   reportFlags
	reading  loader.Options
	disabled []string
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	command := &cobra.Command{Use: "check [flags] FILE|DIR|-...", Short: "Check populations", Args: cobra.MinimumNArgs(1), RunE: c.run}
	c.rules.add(command)
	c.report.add(command)
	addLoaderFlags(command, &c.reading)
	command.Flags().StringArrayVar(&c.disabled, "disable", nil, "do not evaluate this rule `ID`, or those with a prefix that ends in \"/\"; repeatable")
	return command
}

func (c *checkCommand) run(command *cobra.Command, arguments []string) error {
	set, err := c.rules.load()
	if err != nil {
		return err
	}
	options := checker.Options{Severities: map[string]checker.Severity{}}
	for _, id := range c.disabled {
		options.Severities[id] = checker.Off
	}
	var files []string
	for _, root := range arguments {
		_ = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
			isData := slices.Contains([]string{".stp", ".step", ".p21", ".ifc", ".json", ".yaml", ".yml"}, strings.ToLower(filepath.Ext(name)))
			if err != nil || !entry.IsDir() && (name == root || isData) {
				files = append(files, name) // loading reports the error
			}
			return nil
		})
	}
	if len(files) == 0 {
		return errors.New("found no file to check")
	}
	var (
		results  []*checker.Result
		failures []reporters.Failure
	)
	for _, file := range files {
		from := loader.File(file)
		if file == "-" {
			from = loader.Reader("<stdin>", command.InOrStdin())
		}
		var result *checker.Result
		pop, err := loader.Load(command.Context(), set, c.reading, from)
		if err == nil {
			result, err = checker.Check(command.Context(), pop, options)
		}
		if err != nil {
			failures = append(failures, reporters.Failure{File: file, Message: err.Error()})
		} else {
			results = append(results, result)
		}
	}
	return c.report.write(command, checker.Merge(results...), failures, append(files, c.rules.inputs()...))
}
