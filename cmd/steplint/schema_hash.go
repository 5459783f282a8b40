package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

func newSchemaHashCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "hash [flags] NAME", Short: "Print the hashes by which an erratum names a rule or function",
		Long: "Print a hash for each rule and derived attribute of an entity, type or global rule, or for a function.\n" +
			"The name is looked for in --schema, in the configuration's schemas, or else in the built-in ARM modules.",
	}
	return withNameLookup(command, func(flags *ruleFlags, name string) (string, error) { return flags.lookUp(name, hashesOf) })
}

func hashesOf(schemas *engine.Schemas, name string) (string, error) {
	compiled, err := schemas.Governing(nil)
	if err != nil {
		return "", err
	}
	parts := compiled.Model.Parts(name)
	for _, s := range compiled.Model.Statements() {
		if strings.HasPrefix(s.ID, "unique/") && strings.EqualFold(s.Declaration.Key, name) {
			parts = append(parts, schema.Part{Name: s.ID, Hash: s.Hash()})
		}
	}
	if len(parts) == 0 {
		return "", fmt.Errorf("%s has no function %s, and no rule or derived attribute under that name", compiled.Model.RootNames(), source.Quote(name))
	}
	var lines strings.Builder
	for _, part := range parts {
		fmt.Fprintf(&lines, "%s  %s\n", part.Hash, part.Name)
	}
	return lines.String(), nil
}
