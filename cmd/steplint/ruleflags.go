package main

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/rules"
)

// ruleFlags are the flags that choose schemas and rules, for every command that needs them.
type ruleFlags struct{ chosen rules.Options }

// addSchemaFlags adds --schema and --schema-path.
func (f *ruleFlags) addSchemaFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.chosen.Schemas, "schema", nil, "EXPRESS `FILE|NAME` that governs the data, whatever it declares; repeat for a union")
	flags.StringArrayVar(&f.chosen.SchemaPaths, "schema-path", nil, "file or folder `PATH` in which schemas are found by name; repeatable; also STEPLINT_SCHEMA_PATH")
}

// add adds the schema flags and --rules.
func (f *ruleFlags) add(command *cobra.Command) {
	f.addSchemaFlags(command)
	command.Flags().StringArrayVar(&f.chosen.Rules, "rules", nil, "CEL rule file, folder or built-in pack (`PATH|PACK`); repeatable")
}

// options returns what the flags and the environment choose.
func (f *ruleFlags) options() (rules.Options, error) {
	options := f.chosen
	options.SchemaPaths = slices.Concat(options.SchemaPaths, environmentSchemaPaths())
	return options, nil
}

func environmentSchemaPaths() []string {
	return slices.DeleteFunc(filepath.SplitList(os.Getenv("STEPLINT_SCHEMA_PATH")), func(path string) bool { return path == "" })
}

// load builds the rule set that options describes.
func (f *ruleFlags) load() (*rules.Set, error) {
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	return rules.Load(options)
}

// inputs lists the schema, rule and configuration files read so far, which no output may replace.
func (f *ruleFlags) inputs() []string {
	return slices.Concat(f.chosen.Schemas, f.chosen.SchemaPaths, f.chosen.Rules)
}
