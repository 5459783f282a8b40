package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/cel"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/loader"
)

type checkCommand struct {
	rules    ruleFlags
	report   reportFlags
	baseline baselineFlags
	fix      fixFlags
	reading  loader.Options
	disabled []string
	shard    shard
	now      time.Time
	stdin    namedInput

	fetch, onlyProjectFiles, stats bool
}

func newCheckCommand() *cobra.Command {
	var c checkCommand
	command := &cobra.Command{
		Use: "check [flags] [FILE|DIR|-]...", Short: "Check spreadsheets, Part 21, XML, JSON and YAML data against its schema and your rules",
		Long: `Check spreadsheets, Part 21, Part 28 XML, JSON and YAML data against its EXPRESS schema and your CEL rules.

Folders are searched for data, and "-" is standard input. With no argument, the whole project is
checked: the folder of the nearest .steplint.yaml, or else the working directory.

Exit status: 0 nothing at or above --fail-on; 1 findings; 2 something could not be checked.`,
		Example: `  steplint check plan.yaml
  steplint check --fetch part.stp
  steplint check --schema ap214e3 cad/
  steplint check --write-baseline steplint-baseline.json
  steplint check --report sarif=steplint.sarif`,
		RunE: c.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	c.rules.add(command)
	flags.BoolVar(&c.fetch, "fetch", false, "download the published schemas that the data needs into the cache")
	flags.StringArrayVar(&c.disabled, "disable", nil, "do not evaluate the rule with this `ID`, or those with a prefix that ends in \"/\"; repeatable")
	flags.Func("now", "the `DATE` that CEL rules read as now (default: SOURCE_DATE_EPOCH, or else the start of the run)", func(text string) (err error) {
		c.now, err = cel.ParseDate(text)
		return err
	})
	c.report.add(command, "error", "warning", string(checker.Breaks), string(checker.Degrades), "never")
	c.baseline.add(command)
	c.fix.add(command)
	addLoaderFlags(command, &c.reading)
	flags.Var(fileName(&c.stdin.name), "stdin-filename", "check standard input as if it were saved under this name")
	flags.Var(parsed{"I/N", c.shard.parse}, "shard", "check only part I of N, to spread a project over machines")
	flags.BoolVar(&c.onlyProjectFiles, "only-project-files", false, "pass over named files that a check of the project would not take, for Git hooks")
	flags.BoolVar(&c.stats, "stats", false, "print the time of each phase and the costliest rules to standard error")
	complete(command, "shard", cobra.NoFileCompletions)
	complete(command, "disable", c.completeRuleID)
	return command
}

func (c *checkCommand) workspace(command *cobra.Command, fetch bool) *project.Workspace {
	options := c.rules.projectOptions()
	options.Chosen.Encoding, options.MaxSize = c.reading.Encoding, c.reading.MaxSize
	options.Baseline, options.Input = c.baseline.toApply(command), command.InOrStdin()
	options.Overlay = func() map[string][]byte { return c.stdin.overlay }
	options.Chosen.Severities = map[string]checker.Severity{}
	for _, id := range c.disabled {
		options.Chosen.Severities[strings.ToLower(id)] = checker.Off
	}
	options.PassedOver = func(path string) {
		complain(command.ErrOrStderr(), path+": warning: this looks like STEP data, but a search takes no file of such a name; name it, or list it under include or exclude")
	}
	if fetch {
		options.Cache = fetchingCache(command)
	}
	options.Now = c.now
	return project.New(options)
}

func (c *checkCommand) run(command *cobra.Command, roots []string) (err error) {
	if c.now.IsZero() {
		c.now, err = cel.DefaultNow()
		if err != nil {
			return err
		}
	}
	if err := c.fix.check(roots, c.stdin.name); err != nil {
		return err
	}
	roots, err = c.stdin.read(command, roots, c.reading.MaxSize)
	if err != nil {
		return err
	}
	ctx, workspace, spent := command.Context(), c.workspace(command, c.fetch), newPhases()
	wholeProject := len(roots) == 0 && c.shard.count <= 1
	roots, targets, err := c.find(ctx, workspace, roots)
	if err != nil {
		return err
	}
	if wholeProject {
		for _, at := range workspace.IdlePatterns(ctx, targets) {
			complain(command.ErrOrStderr(), at.String()+": warning: this pattern matches no file")
		}
	}
	// Files of other shards are inputs too.
	var data []string
	for _, target := range targets {
		data = append(data, target.Files...)
	}
	inputs := func() []string { return slices.Concat(data, workspace.Inputs(), c.rules.inputs(), c.stdin.inputs()) }
	if err := c.prepare(workspace, targets, inputs()); err != nil {
		return err
	}
	targets = slices.DeleteFunc(targets, func(t *project.Target) bool { return c.shard.count > 0 && !t.InShard(c.shard.index, c.shard.count) })
	spent.add(findingPhase, spent.start)

	unfixed := c.fix.run(command, targets)
	c.report.silent = c.fix.dryRun

	work := newBatch(targets, c.stats, spent)
	if isTerminal(os.Stderr) {
		work.advice = &packAdvice{}
		terminalProgress.start(os.Stderr, progressDelay-time.Since(spent.start), "Checking", work.fraction)
	}
	result, failures, err := work.run(ctx)
	terminalProgress.clear()
	if err != nil {
		return err
	}

	// A schema that could not be fetched may have the rule, and is the fault to report.
	if c.fetch && len(failures) == 0 {
		if err := errors.Join(workspace.CheckConfiguredIDs(targets), c.checkDisabled(workspace, targets)); err != nil {
			return err
		}
	}
	warnOfGuessedEncodings(command, work.ruleSets())

	started := time.Now()
	if c.shard.count > 1 {
		roots = nil // a shard may have a partial checkout, so an absent file need not be gone
	}
	result, unwritten := c.baseline.rewrite(command, result, roots, inputs())
	c.report.now, c.report.encodings = c.now, map[string]string{}
	for _, target := range targets {
		for _, file := range target.Files {
			c.report.encodings[file] = target.Settings.Encoding
		}
	}
	status := c.report.write(command, result, failures, inputs())
	spent.add(reportingPhase, started)
	work.advice.write(command.ErrOrStderr())
	if c.stats {
		spent.write(command.ErrOrStderr(), result.Timings)
	}
	return cmp.Or(errors.Join(unfixed, unwritten), status)
}

// find returns the paths that were searched, and what is in them.
func (c *checkCommand) find(ctx context.Context, workspace *project.Workspace, roots []string) ([]string, []*project.Target, error) {
	roots, err := orWholeProject(workspace, roots)
	if err != nil {
		return nil, nil, err
	}
	var kept []string
	for _, root := range roots {
		keep, err := c.takes(ctx, workspace, root)
		if err != nil {
			return nil, nil, err
		}
		if keep {
			kept = append(kept, root)
		}
	}
	targets, err := workspace.Find(ctx, kept...)
	if err == nil && len(targets) == 0 && len(kept) > 0 {
		err = fmt.Errorf("found no file to check in %s: no Part 21 file, and no XML, JSON or YAML population, that the configuration admits; spreadsheets need --layout", strings.Join(kept, ", "))
	}
	return kept, targets, err
}

func orWholeProject(workspace *project.Workspace, roots []string) ([]string, error) {
	if len(roots) > 0 {
		return roots, nil
	}
	root, err := workspace.Root()
	return []string{root}, err
}

// takes applies --only-project-files. A folder stays to be searched, and a missing file to be reported.
func (c *checkCommand) takes(ctx context.Context, workspace *project.Workspace, path string) (bool, error) {
	if !c.onlyProjectFiles {
		return true, nil
	}
	info, err := os.Lstat(path)
	if !c.stdin.is(path) && (err != nil || info.IsDir()) {
		return true, nil
	}
	root, err := workspace.Root()
	if err != nil {
		return false, err
	}
	return workspace.CoversFrom(ctx, root, path)
}

func (c *checkCommand) checkDisabled(workspace *project.Workspace, targets []*project.Target) error {
	for _, id := range c.disabled {
		if err := workspace.CheckRuleID(id, targets); err != nil {
			return fmt.Errorf("--disable: %w", err)
		}
	}
	return nil
}

// prepare finds the faults of the command line before any time goes into checking. With --fetch,
// rule ids have to wait for their schemas.
func (c *checkCommand) prepare(workspace *project.Workspace, targets []*project.Target, inputs []string) error {
	if !c.fetch {
		if err := c.checkDisabled(workspace, targets); err != nil {
			return err
		}
	}
	outputs, err := c.baseline.prepare(inputs)
	if err != nil {
		return err
	}
	return c.report.check(inputs, outputs...)
}

func (c *checkCommand) completeRuleID(command *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	ids := slices.DeleteFunc(c.workspace(command, false).RuleIDs(), func(id string) bool { return !strings.HasPrefix(id, typed) })
	return ids, cobra.ShellCompDirectiveNoFileComp
}

// shard is the flag --shard. The zero value holds everything.
type shard struct{ index, count int }

func (s *shard) parse(text string) error {
	index, count, _ := strings.Cut(text, "/")
	var badIndex, badCount error
	s.index, badIndex = strconv.Atoi(index)
	s.count, badCount = strconv.Atoi(count)
	if badIndex != nil || badCount != nil || s.index < 1 || s.index > s.count {
		return errors.New("it must be I/N with I from 1 to N, such as 2/4")
	}
	return nil
}
