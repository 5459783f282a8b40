package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/convert"
	"github.com/steplint/steplint/internal/engine"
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
}

func newConvertCommand() *cobra.Command {
	var c convertCommand
	command := &cobra.Command{
		Use: "convert --to p21|json|yaml [flags] FILE|-", Short: "Write data in another format, without losing any",
		Long: `Write a population as Part 21, JSON or YAML. It may also be read from Part 28 XML.

Values, instance names, the header and suppressions are kept; other comments and layout are not.
If anything else would be lost, nothing is written and the exit status is 2. Broken rules are no
reason for that: the output breaks them too.`,
		Example: `  steplint convert --to yaml plan.stp
  steplint convert --to p21 --output plan.stp plan.yaml
  steplint convert --to yaml --arm exchange.stp`,
		Args: oneFileToConvert, RunE: c.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	formats := slices.Sorted(maps.Keys(writable()))
	flags.Var(choice{&c.to, formats}, "to", "format to write; required")
	complete(command, "to", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE` instead of standard output")
	c.rules.addSchemaFlags(command)
	flags.BoolVar(&c.arm, "arm", false, "write the ARM view of MIM data")
	flags.StringArrayVar(&c.rules.chosen.Mappings, "mapping", nil, "mapping `FILE` that adds to or replaces built-in clauses; implies --arm; repeatable")
	flags.BoolVar(&c.partial, "partial", false, "with --arm, leave out the instances that no mapping covers")
	addLoaderFlags(command, &c.reading)
	return command
}

const convertTakesOneFile = `convert takes one file. To write several as one, list them under "groups" in .steplint.yaml and name any one of them`

func oneFileToConvert(_ *cobra.Command, arguments []string) error {
	switch len(arguments) {
	case 0:
		return errors.New("name the file to convert, or - for standard input")
	case 1:
		return nil
	}
	return fmt.Errorf("%d files are named; %s", len(arguments), convertTakesOneFile)
}

func (c *convertCommand) run(command *cobra.Command, arguments []string) error {
	ctx, path := command.Context(), arguments[0]
	if c.to == "" {
		return errors.New("choose the format to write with --to p21, --to json or --to yaml")
	}
	c.arm = c.arm || len(c.rules.chosen.Mappings) > 0
	if c.partial && !c.arm {
		return errors.New("--partial needs --arm: without it, every instance is written")
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() && path != project.Stdin {
		return fmt.Errorf("%s is a folder; %s", path, convertTakesOneFile)
	}
	workspace := project.New(dataOnlyOptions(command, &c.rules, c.reading, c.arm))
	target, err := workspace.Target(ctx, path)
	if err != nil {
		return err
	}
	inputs := func() []string { return slices.Concat(target.Files, workspace.Inputs(), c.rules.inputs()) }
	if err := checkOutput(c.output, inputs()); err != nil {
		return err
	}
	loaded, err := target.Load(ctx)
	if err != nil {
		return err
	}
	conversion, err := c.prepare(ctx, loaded)
	if err != nil {
		return err
	}
	if err := writeOutput(command, c.output, inputs(), func(w io.Writer) error { return conversion.Write(ctx, w) }); err != nil {
		return err
	}
	if len(target.Files) > 1 {
		complain(command.ErrOrStderr(), "the output holds the whole group: "+strings.Join(target.Files, ", "))
	}
	for _, note := range conversion.Notes {
		complain(command.ErrOrStderr(), note)
	}
	return nil
}

func (c *convertCommand) prepare(ctx context.Context, loaded *engine.Population) (*output.Conversion, error) {
	if c.arm {
		return convert.PrepareView(ctx, loaded, writable()[c.to], c.partial)
	}
	return output.Prepare(ctx, loaded.Data(), writable()[c.to])
}

// dataOnlyOptions has no CEL rules and no baseline, so that a fault in those does not stop a command
// that only reads data. A project that checks the ARM view gets none unless arm is set.
func dataOnlyOptions(command *cobra.Command, flags *ruleFlags, reading loader.Options, arm bool) project.Options {
	options := flags.projectOptions()
	options.Chosen.Rules, options.Chosen.ARM, options.Baseline = []string{}, &arm, new("")
	options.Chosen.Encoding, options.MaxSize, options.Input = reading.Encoding, reading.MaxSize, command.InOrStdin()
	return options
}
