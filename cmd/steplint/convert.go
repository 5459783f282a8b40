package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/convert"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/loader"
)

// writable returns the formats that can be written, by what --to calls them.
func writable() map[string]output.Format {
	formats := map[string]output.Format{}
	for _, f := range format.All() {
		if to, writes := f.(output.Format); writes {
			formats[to.Flag()] = to
		}
	}
	return formats
}

type convertCommand struct {
	rules        ruleFlags
	reading      loader.Options
	to, output   string
	arm, partial bool
	// delivery holds the flag for each of project.DeliveryKeys.
	delivery map[string]*string
}

func newConvertCommand() *cobra.Command {
	var c convertCommand
	command := &cobra.Command{
		Use: "convert --to p21|xml|json|yaml [flags] FILE...|-", Short: "Write data in another format, without losing any",
		Long: `Write a population as Part 21, Part 28 XML, JSON or YAML. Several files become one population.

Values, instance names, the header and suppressions are kept; other comments and layout are not.
If anything else would be lost, nothing is written and the exit status is 2. Broken rules are no
reason for that: the output breaks them too.`,
		Example: `  steplint convert --to yaml plan.stp
  steplint convert --to xml --organization "Nordlys Air" --output delivery.xml staff.yaml jobs.yaml
  steplint convert --to yaml --arm exchange.stp`,
		RunE: c.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	formats := slices.Sorted(maps.Keys(writable()))
	flags.Var(choice{&c.to, formats}, "to", "format to write; required")
	complete(command, "to", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE` instead of standard output")
	c.delivery = map[string]*string{
		"author":       flags.String("author", "", "the `NAME` of the author, for the header"),
		"organization": flags.String("organization", "", "the `NAME` of the organization, for the header"),
		"description":  flags.String("description", "", "the `TEXT` of the description, for the header"),
		"date":         flags.String("date", "", "the header's time stamp: a `DATE` of ISO 8601, or now"),
		"namespace":    flags.String("namespace", "", "with --to xml, the `URI` that the partner's XSD has as its target"),
	}
	c.rules.addSchemaFlags(command)
	flags.BoolVar(&c.arm, "arm", false, "write the ARM view of MIM data")
	flags.StringArrayVar(&c.rules.chosen.Mappings, "mapping", nil, "mapping `FILE` that adds to or replaces built-in clauses; implies --arm; repeatable")
	flags.BoolVar(&c.partial, "partial", false, "with --arm, leave out the instances that no mapping covers")
	addLoaderFlags(command, &c.reading)
	return command
}

func (c *convertCommand) vet(arguments []string) error {
	switch {
	case len(arguments) == 0:
		return errors.New("name the files to convert, or - for standard input")
	case c.to == "":
		return errors.New("choose the format to write with --to p21, --to xml, --to json or --to yaml")
	case c.partial && !c.arm:
		return errors.New("--partial needs --arm: without it, every instance is written")
	case *c.delivery["namespace"] != "" && c.to != "xml":
		return errors.New("--namespace needs --to xml: no other format has one")
	}
	return nil
}

func (c *convertCommand) run(command *cobra.Command, arguments []string) error {
	ctx := command.Context()
	c.arm = c.arm || len(c.rules.chosen.Mappings) > 0
	if err := c.vet(arguments); err != nil {
		return err
	}
	workspace := project.New(dataOnlyOptions(command, &c.rules, c.reading, c.arm))
	target, err := workspace.Joined(ctx, arguments)
	if err != nil {
		return err
	}
	inputs := func() []string { return slices.Concat(target.Files, workspace.Inputs(), c.rules.inputs()) }
	if err := checkOutput(c.output, inputs()); err != nil {
		return err
	}
	options, err := c.options(target)
	if err != nil {
		return err
	}
	loaded, err := target.Load(ctx)
	if err != nil {
		return err
	}
	conversion, err := convert.Prepare(ctx, loaded, writable()[c.to], options)
	if err != nil {
		return err
	}
	if err := writeOutput(command, c.output, inputs(), func(w io.Writer) error { return conversion.Write(ctx, w) }); err != nil {
		return err
	}
	if len(target.Files) > len(arguments) {
		complain(command.ErrOrStderr(), "the output holds the whole group: "+strings.Join(target.Files, ", "))
	}
	for _, note := range conversion.Notes {
		complain(command.ErrOrStderr(), note)
	}
	return nil
}

// options lays the flags over what the configuration says.
func (c *convertCommand) options(target *project.Target) (options convert.Options, err error) {
	delivery := target.Delivery()
	for _, key := range project.DeliveryKeys {
		if err := delivery.Set(key, *c.delivery[key]); err != nil {
			return options, fmt.Errorf("--%s: %w", key, err)
		}
	}
	if delivery["date"] == "now" {
		now, err := cel.DefaultNow()
		if err != nil {
			return options, err
		}
		delivery["date"] = now.UTC().Format(time.RFC3339)
	}
	set, err := target.RuleSet()
	if err != nil {
		return options, err
	}
	options.ARM, options.Partial, options.Namespace, options.Protocol = c.arm, c.partial, delivery["namespace"], set.Schemas().LongFormOf
	options.Header = output.HeaderFields{
		Author: delivery["author"], Organization: delivery["organization"], Description: delivery["description"], Date: delivery["date"],
	}
	return options, nil
}

// dataOnlyOptions has no CEL rules and no baseline, so that a fault in those does not stop a command
// that only reads data. A project that checks the ARM view gets none unless arm is set.
func dataOnlyOptions(command *cobra.Command, flags *ruleFlags, reading loader.Options, arm bool) project.Options {
	options := flags.projectOptions()
	options.Chosen.Rules, options.Chosen.ARM, options.Baseline = []string{}, &arm, new("")
	options.Chosen.Encoding, options.MaxSize, options.Input = reading.Encoding, reading.MaxSize, command.InOrStdin()
	return options
}
