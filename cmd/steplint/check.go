package main

import (
	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/loader"
	"github.com/steplint/steplint/reporters"
	"github.com/steplint/steplint/rules"
)

func newCheckCommand(status *int) *cobra.Command {
	var ruleOptions rules.Options
	command := &cobra.Command{
		Use: "check [flags] FILE...", Short: "Check populations", Args: cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, files []string) error {
			set, err := rules.Load(ruleOptions)
			if err != nil {
				return err
			}
			var results []*checker.Result
			for _, file := range files {
				pop, err := loader.Load(command.Context(), set, loader.Options{}, loader.File(file))
				if err != nil {
					return err
				}
				result, err := checker.Check(command.Context(), pop, checker.Options{})
				if err != nil {
					return err
				}
				results = append(results, result)
			}
			merged := checker.Merge(results...)
			if merged.Summary.Errors > 0 {
				*status = exitFindings
			}
			return reporters.JSON(command.OutOrStdout(), merged)
		},
	}
	command.Flags().StringArrayVar(&ruleOptions.Schemas, "schema", nil, "EXPRESS file or schema name that governs the data")
	command.Flags().StringArrayVar(&ruleOptions.SchemaPaths, "schema-path", nil, "file or folder in which schemas are found by name")
	command.Flags().String("format", "json", "report format")
	return command
}
