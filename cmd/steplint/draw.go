package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/flow"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/loader"
)

type drawCommand struct {
	rules        ruleFlags
	reading      loader.Options
	task, output string
}

func newDrawCommand() *cobra.Command {
	var c drawCommand
	command := &cobra.Command{
		Use: "draw [flags] FILE|FOLDER|-", Short: "Draw tasks as flowcharts, with their faulty steps marked",
		Long: `Draw each task's sequences, decisions, loops and levels as a Mermaid flowchart in Markdown, which GitHub shows.

Steps that have an error or a warning are marked. The exit status is 0 even so, and 2 if a task is not drawn.`,
		Example: `  steplint draw plan.yaml
  steplint draw --task brake --output tasks.md records/`,
		Args: func(_ *cobra.Command, arguments []string) error {
			if len(arguments) != 1 {
				return errors.New("name one file or folder, as in: steplint draw plan.yaml")
			}
			return nil
		},
		RunE: c.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.task, "task", "", "draw only the tasks whose name has this `TEXT` in it")
	flags.StringVarP(&c.output, "output", "o", "", "write to `FILE` instead of standard output")
	c.rules.add(command)
	addLoaderFlags(command, &c.reading)
	return command
}

func (c *drawCommand) run(command *cobra.Command, arguments []string) error {
	target, loaded, inputs, err := loadOne(command, &c.rules, c.reading, arguments[0])
	if err != nil {
		return err
	}
	pop := loaded.Data()
	if pop.Abandoned {
		return errors.New("the data cannot be read; steplint check says why")
	}
	legend, err := flow.ReadLegend(project.Builtin().File("flows.yaml"))
	if err != nil {
		return err
	}
	tasks := legend.Tasks(pop)
	if len(tasks) == 0 {
		return fmt.Errorf("%s has no task to draw", arguments[0])
	}
	isOther := func(task population.ID) bool {
		return !strings.Contains(strings.ToLower(legend.Label(pop, task)+"\n"+pop.Name(task)), strings.ToLower(c.task))
	}
	if tasks = slices.DeleteFunc(tasks, isOther); len(tasks) == 0 {
		return fmt.Errorf("--task: no task has %s in its name", source.Quote(c.task))
	}
	report, err := target.Report(command.Context(), loaded, checker.Options{})
	if err != nil {
		return err
	}
	faults := map[population.ID][]string{}
	for _, f := range report.Findings {
		if f.Pop == pop && f.Instance != diag.NoInstance && (f.Severity == diag.Error || f.Severity == diag.Warning) {
			for _, id := range slices.Compact(append([]population.ID{f.Instance}, f.Trail[max(len(f.Trail)-1, 0):]...)) {
				faults[id] = append(faults[id], fmt.Sprintf("%s: %s [%s]", pop.Name(id), f.Message, f.Rule))
			}
		}
	}
	var tooLarge error
	err = writeOutput(command, c.output, inputs, func(w io.Writer) (err error) {
		tooLarge, err = legend.WriteMarkdown(w, pop, tasks, faults)
		return err
	})
	if len(report.Findings) > 0 {
		complain(command.ErrOrStderr(), "the data has "+diag.Count(len(report.Findings), "finding")+", not all of which need be at a step; steplint check lists them")
	}
	return cmp.Or(err, tooLarge)
}
