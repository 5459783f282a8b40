package main

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/rules"
)

// ruleFlags are the flags that choose schemas and rules, for every command that needs them.
type ruleFlags struct {
	chosen   project.Settings
	config   string
	noConfig bool
	hasRules bool
	// workspace is made by the first call of optionsFor.
	workspace *project.Workspace
}

// addSchemaFlags adds --schema, --schema-path, --config and --no-config.
func (f *ruleFlags) addSchemaFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.chosen.Schemas, "schema", nil, "EXPRESS `FILE|NAME` that governs the data, whatever it declares; repeat for a union")
	flags.StringArrayVar(&f.chosen.SchemaPaths, "schema-path", nil, "file or folder `PATH` in which schemas are found by name; repeatable; also STEPLINT_SCHEMA_PATH")
	flags.Var((*fileName)(&f.config), "config", "use this configuration `FILE` instead of the nearest .steplint.yaml")
	flags.BoolVar(&f.noConfig, "no-config", false, "use no configuration file")
	command.MarkFlagsMutuallyExclusive("config", "no-config")
}

// add adds the schema flags, --rules, --arm and --mapping.
func (f *ruleFlags) add(command *cobra.Command) {
	f.addSchemaFlags(command)
	f.hasRules = true
	command.Flags().StringArrayVar(&f.chosen.Rules, "rules", nil, "CEL rule file, folder or built-in pack (`PATH|PACK`); repeatable")
	command.Flags().BoolFunc("arm", "also lift MIM data to its ARM view and check that; CEL rules then read the view", func(value string) error {
		on, err := strconv.ParseBool(value)
		f.chosen.ARM = &on
		return err
	})
	command.Flags().StringArrayVar(&f.chosen.Mappings, "mapping", nil, "mapping `FILE` that adds to or replaces built-in clauses; implies --arm; repeatable")
}

func (f *ruleFlags) projectOptions() project.Options {
	return project.Options{Chosen: f.chosen, LastSchemaPaths: environmentSchemaPaths(), Config: f.config, NoConfig: f.noConfig}
}

func environmentSchemaPaths() []string {
	return slices.DeleteFunc(filepath.SplitList(os.Getenv("STEPLINT_SCHEMA_PATH")), func(path string) bool { return path == "" })
}

// optionsFor returns what the flags, a data file's configuration and the environment choose.
func (f *ruleFlags) optionsFor(path string) (rules.Options, error) {
	if f.workspace == nil {
		f.workspace = project.New(f.projectOptions())
	}
	return f.workspace.RuleOptions(path)
}

// options is optionsFor the working directory. A command about schemas alone only looks for
// them where the configuration does, so that it works on a project whose schema or rules are faulty.
func (f *ruleFlags) options() (rules.Options, error) {
	options, err := f.optionsFor(project.Stdin)
	if f.hasRules {
		return options, err
	}
	if options.Rules, options.ARM, options.Mappings = nil, false, nil; f.chosen.Schemas == nil {
		options = project.SearchOnly(options)
	}
	return options, err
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
	named := slices.Concat(f.chosen.Schemas, f.chosen.SchemaPaths, f.chosen.Rules, f.chosen.Mappings)
	if f.workspace == nil {
		return named
	}
	return append(named, f.workspace.Inputs()...)
}
