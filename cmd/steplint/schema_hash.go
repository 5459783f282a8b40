package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

func newSchemaHashCommand() *cobra.Command {
	var flags ruleFlags
	command := &cobra.Command{
		Use: "hash [flags] NAME", Short: "Print the hashes by which an erratum names a rule or function",
		Long: "Print a hash for each rule and derived attribute of an entity, type or global rule, or for a function.\n" +
			"The name is looked for in --schema, or else in the built-in ARM modules.",
		Args: cobra.ExactArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, arguments []string) error {
			set, err := flags.loadSchemas()
			if err != nil {
				return err
			}
			compiled, err := set.Schemas().Governing(nil)
			if err != nil {
				return err
			}
			parts := compiled.Model.Parts(arguments[0])
			for _, s := range compiled.Model.Statements() {
				if strings.HasPrefix(s.ID, "unique/") && strings.EqualFold(s.Declaration.Key, arguments[0]) {
					parts = append(parts, schema.Part{Name: s.ID, Hash: s.Hash()})
				}
			}
			if len(parts) == 0 {
				return fmt.Errorf("%s has no function %s, and no rule or derived attribute under that name", compiled.Model.RootNames(), source.Quote(arguments[0]))
			}
			for _, part := range parts {
				fmt.Fprintf(command.OutOrStdout(), "%s  %s\n", part.Hash, part.Name)
			}
			return nil
		},
	}
	flags.addSchemaFlags(command)
	return command
}
