package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/parallel"
	"github.com/steplint/steplint/internal/compare"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/loader"
)

type diffCommand struct {
	rules          ruleFlags
	reading        loader.Options
	format, output string
}

// revision is one side of a comparison: the population of a path, with that file read from another.
type revision struct{ path, from string }

func newDiffCommand() *cobra.Command {
	c := diffCommand{format: "text"}
	command := &cobra.Command{
		Use: "diff [flags] OLD NEW", Short: "Say what was added, removed and changed between two populations",
		Long: `Compare two populations, whatever their formats, numbers and order.

The exit status is 0 if they are the same, 1 if they differ, and 2 if they could not be compared in full.
Given the arguments that Git passes to a diff driver, it exits with 0 as Git demands.`,
		Example: `  steplint diff april.xml may.xml
  steplint diff --format markdown delivered.stp records.yaml`,
		RunE: c.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	addChoice(command, &c.format, "format", "format of the report", "text", "json", "markdown")
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE` instead of standard output")
	c.rules.addSchemaFlags(command)
	addLoaderFlags(command, &c.reading)
	return command
}

func (c *diffCommand) run(command *cobra.Command, arguments []string) error {
	// Git passes the path, and for each side a file, a hash and a mode. After a move, the new path and a note follow.
	const fromGit, fromGitWithMove = 7, 9
	switch len(arguments) {
	case 2:
		if arguments[0] == project.Stdin && arguments[1] == project.Stdin {
			return errors.New("only one of OLD and NEW can be standard input")
		}
		return c.compare(command, revision{arguments[0], arguments[0]}, revision{arguments[1], arguments[1]})
	case fromGit, fromGitWithMove:
		before, after := revision{arguments[0], arguments[1]}, revision{arguments[0], arguments[4]}
		if len(arguments) == fromGitWithMove {
			after.path = arguments[fromGit]
		}
		// Any other status would end Git's whole run, with the remaining files not shown.
		err := c.compare(command, before, after)
		if _, said := errors.AsType[exitStatus](err); err != nil && !said {
			complain(command.ErrOrStderr(), err.Error())
		}
		return nil
	}
	return errors.New("name two populations to compare: steplint diff OLD NEW")
}

func (c *diffCommand) compare(command *cobra.Command, before, after revision) error {
	ctx, workspace := command.Context(), project.New(dataOnlyOptions(command, &c.rules, c.reading, false))
	var (
		revisions = [2]revision{before, after}
		targets   [2]*project.Target
		loaded    [2]*engine.Population
		failures  [2]error
		files     []string
	)
	for i, r := range revisions {
		if targets[i], failures[i] = populationAt(ctx, workspace, r.path); failures[i] != nil {
			return failures[i]
		}
		files = append(files, targets[i].Files...)
	}
	if before.path != after.path && before.path == before.from && len(targets[0].Files) > 1 && slices.Equal(targets[0].Files, targets[1].Files) {
		return fmt.Errorf("%s and %s are in one group, and so one population; compare them with --no-config", before.path, after.path)
	}
	err := parallel.Do(ctx, parallel.Workers(), len(revisions), func(_, i int) { loaded[i], failures[i] = revisions[i].load(ctx, targets[i]) })
	if err = cmp.Or(err, failures[0], failures[1]); err != nil {
		return err
	}
	result, err := compare.Compare(ctx, loaded[0], loaded[1])
	if err != nil {
		return err
	}
	inputs := slices.Concat(files, workspace.Inputs(), c.rules.inputs())
	if err := writeOutput(command, c.output, inputs, func(w io.Writer) error { return compare.Reports[c.format](w, result) }); err != nil {
		return err
	}
	switch {
	case len(result.Unread) > 0:
		return fmt.Errorf("some data could not be read, and was not compared; steplint check lists it, starting with:\n%w", result.Unread[0])
	case len(result.Changes) > 0:
		return exitFindings
	}
	return nil
}

// load returns nil for a file that Git says does not exist, and that is in no group.
func (r revision) load(ctx context.Context, target *project.Target) (*engine.Population, error) {
	isRevised := func(name string) bool { return paths.Abs(name) == paths.Abs(r.path) }
	switch r.from {
	case r.path:
		return target.Load(ctx)
	case "/dev/null": // on Windows too
		others := *target
		if others.Files = slices.DeleteFunc(slices.Clone(target.Files), isRevised); len(others.Files) == 0 {
			return nil, nil
		}
		return others.Load(ctx)
	}
	return target.LoadFrom(ctx, func(name string) source.Input {
		if isRevised(name) {
			return source.Input{Name: name, Open: source.FileInput(r.from).Open}
		}
		return source.FileInput(name)
	})
}
