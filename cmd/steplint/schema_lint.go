package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/reporters"
)

type schemaLintCommand struct {
	rules    ruleFlags
	report   reportFlags
	disabled []string
}

func newSchemaLintCommand() *cobra.Command {
	var c schemaLintCommand
	command := &cobra.Command{
		Use: "lint [flags] FILE|DIR|-...", Short: "Find faults and dead rules in EXPRESS schemas",
		Long: "Find undefined and duplicate names, illegal declarations and dead rules in EXPRESS schemas.\n" +
			"Imports are found among the files, then on the schema path, then among the built-in modules.",
		Args: cobra.MinimumNArgs(1), RunE: c.run,
	}
	c.rules.addSchemaFlags(command)
	c.report.add(command, "error", "warning", "never")
	command.Flags().StringArrayVar(&c.disabled, "disable", nil, "do not report this rule `ID`; repeatable")
	complete(command, "disable", cobra.FixedCompletions(lintRuleIDs(), cobra.ShellCompDirectiveNoFileComp))
	return command
}

func lintRuleIDs() []string {
	ids := []string{diag.Syntax, diag.NotEvaluated}
	for _, rule := range diag.SchemaCatalogue {
		ids = append(ids, rule.ID)
	}
	return ids
}

func (c *schemaLintCommand) run(command *cobra.Command, arguments []string) error {
	options := checker.Options{Severities: map[string]checker.Severity{}}
	for _, id := range c.disabled {
		if ids := lintRuleIDs(); !slices.Contains(ids, strings.ToLower(id)) {
			return fmt.Errorf("schema lint has no rule %s%s", source.Quote(id), suggest.DidYouMean(id, slices.Values(ids)))
		}
		options.Severities[id] = checker.Off
	}
	set, err := c.rules.loadSchemas()
	if err != nil {
		return err
	}
	files, failures := c.read(command.InOrStdin(), arguments)
	result, err := c.rules.project().LintSchemas(command.Context(), set, options, files...)
	if err != nil {
		return err
	}
	return c.report.write(command, result, failures, slices.Concat(result.Files, c.rules.inputs()))
}

// filesAt returns a file, or the schemas in a folder that are not excluded.
func (c *schemaLintCommand) filesAt(root string) ([]string, error) {
	names, err := source.FilesAt(source.OSFiles{}, root, engine.SchemaExtensions...)
	names = slices.DeleteFunc(names, func(name string) bool {
		_, excluded, fault := c.rules.project().PolicyFor(name)
		err = cmp.Or(err, fault)
		return excluded && name != root
	})
	if err == nil && len(names) == 0 {
		err = fmt.Errorf("%s: the folder holds no %s file that the configuration admits", root, strings.Join(engine.SchemaExtensions, " or "))
	}
	return names, err
}

// read reads each file once, however many arguments lead to it.
func (c *schemaLintCommand) read(stdin io.Reader, arguments []string) (files []checker.SchemaFile, failures []reporters.Failure) {
	read := func(name string, open func() (io.ReadCloser, error)) {
		if data, err := source.ReadDefinition(name, open); err != nil {
			failures = append(failures, reporters.Failure{File: name, Message: err.Error()})
		} else {
			files = append(files, checker.SchemaFile{Name: name, Data: data})
		}
	}
	seen := map[string]bool{}
	for _, root := range arguments {
		if root == "-" {
			read(project.StdinName, func() (io.ReadCloser, error) { return io.NopCloser(stdin), nil })
			continue
		}
		names, err := c.filesAt(root)
		if err != nil {
			failures = append(failures, reporters.Failure{File: root, Message: err.Error()})
		}
		for _, name := range names {
			if target := followLinks(name); !seen[target] {
				seen[target] = true
				read(name, func() (io.ReadCloser, error) { return os.Open(name) })
			}
		}
	}
	return files, failures
}
