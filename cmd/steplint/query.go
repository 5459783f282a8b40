package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/loader"
)

type queryCommand struct {
	rules                 ruleFlags
	reading               loader.Options
	where, format, output string
	columns               []string
	now                   time.Time
}

func newQueryCommand() *cobra.Command {
	var c queryCommand
	command := &cobra.Command{
		Use: "query ENTITY [flags] FILE|FOLDER|-", Short: "List the instances that meet a condition",
		Long: `List the instances of an entity that meet a CEL condition, with columns of your choice.

The expressions are those of a rule, and may call the functions of your rule files. The exit status
is 1 if the answer may be incomplete, and 2 if there is none.`,
		Example: `  steplint query Activity plan.yaml
  steplint query Product --where "self.id.startsWith('BRK')" --column Number=self.id --column self.name parts.stp`,
		Args: func(_ *cobra.Command, arguments []string) error {
			if len(arguments) != 2 {
				return errors.New("name an entity and one file or folder, as in: steplint query Activity plan.yaml")
			}
			return nil
		},
		RunE: c.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&c.where, "where", "w", "", "list only the instances of which this CEL `CONDITION` holds")
	flags.StringArrayVarP(&c.columns, "column", "c", nil, "a column, as `[TITLE=]EXPRESSION`; repeatable (default: the name and the attributes)")
	addChoice(command, &c.format, "format", "how to print the rows", "table", "csv", "json")
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE` instead of standard output")
	flags.Func("now", "the `DATE` that expressions read as now", func(text string) (err error) {
		c.now, err = cel.ParseDate(text)
		return err
	})
	c.rules.add(command)
	addLoaderFlags(command, &c.reading)
	return command
}

// titled matches a title before a single "=", which is no operator of CEL.
var titled = memo.Regexp(`(?s)^([^='"<>!]+)=([^=].*)$`)

func (c *queryCommand) query(entity string) (query engine.Query, err error) {
	query = engine.Query{Entity: rulefile.Argument("ENTITY", entity), Now: c.now}
	if c.where != "" {
		query.Where = rulefile.Argument("--where", c.where)
	}
	for _, expression := range c.columns {
		title := strings.TrimPrefix(expression, "self.")
		if parts := titled().FindStringSubmatch(expression); parts != nil {
			title, expression = strings.TrimSpace(parts[1]), parts[2]
		}
		if slices.ContainsFunc(query.Columns, func(other engine.QueryColumn) bool { return other.Title == title }) {
			return query, fmt.Errorf("two columns have the title %s; give one another, as in --column 'Title=self.name'", source.Quote(title))
		}
		query.Columns = append(query.Columns, engine.QueryColumn{Title: title, Value: rulefile.Argument("--column "+title, expression)})
	}
	if c.now.IsZero() {
		query.Now, err = cel.DefaultNow()
	}
	return query, err
}

// populationAt takes a folder only if all its data belongs together, as the sheets of a layout do.
func populationAt(ctx context.Context, workspace *project.Workspace, path string) (*project.Target, error) {
	targets, err := workspace.Find(ctx, path)
	switch {
	case err != nil:
		return nil, err
	case len(targets) != 1:
		return nil, fmt.Errorf("%s holds %s of data, and only one can be read; name a file, a group or the sheets of a layout", path, diag.Count(len(targets), "separate set"))
	}
	return targets[0], nil
}

// loadOne reads one population as check does, and lists the files that no output may replace.
func loadOne(command *cobra.Command, rules *ruleFlags, reading loader.Options, path string) (target *project.Target, loaded *engine.Population, inputs []string, err error) {
	options := rules.projectOptions()
	options.Chosen.Encoding, options.MaxSize, options.Input, options.Baseline = reading.Encoding, reading.MaxSize, command.InOrStdin(), new("")
	workspace := project.New(options)
	if target, err = populationAt(command.Context(), workspace, path); err != nil {
		return nil, nil, nil, err
	}
	loaded, err = target.Load(command.Context())
	return target, loaded, slices.Concat(target.Files, workspace.Inputs(), rules.inputs()), err
}

func (c *queryCommand) run(command *cobra.Command, arguments []string) error {
	ctx := command.Context()
	query, err := c.query(arguments[0])
	if err != nil {
		return err
	}
	target, loaded, inputs, err := loadOne(command, &c.rules, c.reading, arguments[1])
	if err != nil {
		return err
	}
	set, err := target.RuleSet()
	if err != nil {
		return err
	}
	result, err := set.Query(ctx, loaded, query)
	if err != nil {
		return err
	}
	if err := writeOutput(command, c.output, inputs, func(w io.Writer) error { return queryFormats[c.format](w, result) }); err != nil {
		return err
	}
	switch data := loaded.Data(); {
	case result.Unanswered > 0:
		complain(command.ErrOrStderr(), fmt.Sprintf("the answer is incomplete for %s; the first is %s", diag.Count(result.Unanswered, "instance"), result.Reason))
	case data.Truncated || slices.ContainsFunc(data.Findings, func(f diag.Finding) bool { return f.Rule == diag.Syntax || f.Rule == diag.UnknownEntity }):
		complain(command.ErrOrStderr(), "the answer may be incomplete, since some of the data cannot be read; steplint check says where")
	default:
		return nil
	}
	return exitFindings
}
