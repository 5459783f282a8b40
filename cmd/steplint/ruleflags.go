package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/rules"
)

// ruleFlags are the flags that choose schemas and rules, for every command that needs them.
type ruleFlags struct {
	chosen   project.Settings
	config   string
	noConfig bool
	// workspace is made by the first call of project.
	workspace *project.Workspace
}

// addSchemaFlags adds --schema, --schema-path, --config and --no-config.
func (f *ruleFlags) addSchemaFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVar(&f.chosen.Schemas, "schema", nil, "EXPRESS file, schema name or edition id (`FILE|NAME|ID`) that governs the data, whatever it declares; repeat for a union")
	flags.StringArrayVar(&f.chosen.SchemaPaths, "schema-path", nil, "file or folder `PATH` in which schemas are found by name; repeatable; also STEPLINT_SCHEMA_PATH")
	flags.Var(fileName(&f.chosen.Layout), "layout", "layout `FILE` that says what the rows of workbooks and CSV files mean")
	flags.Var(fileName(&f.config), "config", "use this configuration `FILE` instead of the nearest .steplint.yaml")
	flags.BoolVar(&f.noConfig, "no-config", false, "use no configuration file")
	command.MarkFlagsMutuallyExclusive("config", "no-config")
}

// add adds the schema flags, and those that add rules to the schemas or correct them.
func (f *ruleFlags) add(command *cobra.Command) {
	f.addSchemaFlags(command)
	command.Flags().StringArrayVar(&f.chosen.Rules, "rules", nil, "CEL rule file, folder or built-in pack (`PATH|PACK`); repeatable")
	command.Flags().StringArrayVar(&f.chosen.ReferenceData, "reference-data", nil, "OWL `FILE`, in RDF/XML or Turtle, with the classes that the data may use; repeatable")
	command.Flags().BoolFunc("arm", "also lift MIM data to its ARM view and check that; CEL rules then read the view", setOptional(&f.chosen.ARM))
	command.Flags().StringArrayVar(&f.chosen.Mappings, "mapping", nil, "mapping `FILE` that adds to or replaces built-in clauses; implies --arm; repeatable")
	command.Flags().StringArrayVar(&f.chosen.Errata, "errata", nil, "`FILE` of your own corrections to schemas; repeatable")
	command.Flags().BoolFunc("strict", "check the schemas as they are published, with no errata", setOptional(&f.chosen.Strict))
}

// setOptional is for a switch that overrides the configuration only if it is given.
func setOptional(target **bool) func(string) error {
	return func(value string) error {
		on, err := strconv.ParseBool(value)
		*target = &on
		return err
	}
}

func (f *ruleFlags) projectOptions() project.Options {
	fromEnvironment := slices.DeleteFunc(filepath.SplitList(os.Getenv("STEPLINT_SCHEMA_PATH")), func(path string) bool { return path == "" })
	return project.Options{Chosen: f.chosen, LastSchemaPaths: fromEnvironment, Config: f.config, NoConfig: f.noConfig}
}

// project is the workspace of a command that has no data to choose settings by.
func (f *ruleFlags) project() *project.Workspace {
	if f.workspace == nil {
		f.workspace = project.New(f.projectOptions())
	}
	return f.workspace
}

// loadSchemas builds the set of a command about schemas alone. That only looks for them where the
// configuration and its overrides do, so that it works on a project whose schema or rules are faulty.
func (f *ruleFlags) loadSchemas() (*engine.RuleSet, error) {
	layers, err := f.project().Layers(project.Stdin)
	if err != nil {
		return nil, err
	}
	options := rules.Options{Schemas: f.chosen.Schemas, FS: layers[0].FS}
	for _, layer := range layers {
		if f.chosen.Schemas == nil {
			layer = project.SearchOnly(layer)
		}
		for _, path := range layer.SchemaPaths {
			if !slices.Contains(options.SchemaPaths, path) {
				options.SchemaPaths = append(options.SchemaPaths, path)
			}
		}
	}
	return project.LoadRules(options)
}

// loadSets gives each rule file, folder or pack the schemas that a check would. With none, it
// loads the configuration's sets, with those of its overrides and groups.
func (f *ruleFlags) loadSets(command *cobra.Command, choices ...string) (all []*engine.RuleSet, err error) {
	if len(choices) == 0 {
		all, err = f.project().RuleSets()
	}
	for _, choice := range choices {
		sets, err := f.project().RuleSetsFor(choice)
		if err != nil {
			return nil, err
		}
		all = append(all, sets...)
	}
	warnOfGuessedEncodings(command, all)
	return all, err
}

// lookUp asks about a name in the schemas that a check would use: the configuration's own, and then
// those of its overrides and groups. If none has an answer, the error is the first one's.
func (f *ruleFlags) lookUp(name string, ask func(*engine.Schemas, string) (string, error)) (string, error) {
	layers, err := f.project().Layers(project.Stdin)
	if err != nil {
		return "", err
	}
	var first error
	for _, layer := range layers {
		answer := ""
		// Without the rules, so that a fault in those does not matter.
		set, err := project.LoadRules(rules.Options{Schemas: layer.Schemas, SchemaPaths: layer.SchemaPaths, FS: layer.FS})
		if err == nil {
			answer, err = ask(set.Schemas(), name)
		}
		if err == nil {
			return answer, nil
		}
		first = cmp.Or(first, err)
	}
	return "", first
}

// loadSetsWithPackOf adds the pack that a rule's id, or the start of one, belongs to.
func (f *ruleFlags) loadSetsWithPackOf(command *cobra.Command, id string) ([]*engine.RuleSet, error) {
	sets, err := f.loadSets(command)
	name, isCEL := strings.CutPrefix(id, rulefile.Prefix)
	if err != nil || !isCEL {
		return sets, err
	}
	pack, _, _ := strings.Cut(name, "/")
	set, err := sets[0].OfPack(pack)
	if set != nil {
		sets = append(sets, set)
	}
	return sets, err
}

// warnOfGuessedEncodings names each rule file whose messages may be garbled.
func warnOfGuessedEncodings(command *cobra.Command, sets []*engine.RuleSet) {
	warned := map[string]bool{}
	for _, set := range sets {
		for _, rule := range set.CELRules() {
			if at := rule.Guessed; at.File != nil && !warned[at.File.Name] {
				warned[at.File.Name] = true
				complain(command.ErrOrStderr(), at.String()+": warning: the file is not UTF-8, so its messages are read as Windows-1252; save it as UTF-8")
			}
		}
	}
}

// inputs lists the schema, rule and configuration files read so far, which no output may replace.
func (f *ruleFlags) inputs() []string {
	named := slices.Concat(f.chosen.Schemas, f.chosen.SchemaPaths, f.chosen.Rules, f.chosen.Mappings, f.chosen.Errata, f.chosen.ReferenceData)
	if f.workspace == nil {
		return named
	}
	return append(named, f.workspace.Inputs()...)
}
