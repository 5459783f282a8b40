package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
)

func rulesOf(sets []*engine.RuleSet) ([]diag.Rule, error) {
	var all []diag.Rule
	for _, set := range sets {
		described, err := set.Describe()
		if err != nil {
			return nil, err
		}
		all = append(all, described...)
	}
	slices.SortStableFunc(all, func(a, b diag.Rule) int { return strings.Compare(a.ID, b.ID) })
	return slices.CompactFunc(all, func(a, b diag.Rule) bool { return a.ID == b.ID }), nil
}

// severitiesInForce gives the project's severity for a rule, and then any that only some files have.
func severitiesInForce(rule diag.Rule, configured []project.ConfiguredSeverity) string {
	inForce := []string{string(rule.Severity)}
	for _, c := range configured {
		if c.Files == "" {
			inForce = nil
		}
		if !slices.Contains(inForce, string(c.Severity)) {
			inForce = append(inForce, string(c.Severity))
		}
	}
	return strings.Join(inForce, "/")
}

func newRulesListCommand() *cobra.Command {
	var flags ruleFlags
	command := &cobra.Command{
		Use: "list [flags] [PREFIX]", Short: "List the built-in checks, the schemas' rules and the CEL rules",
		Long: "List the id, severity and summary of each rule, or of those whose id starts with PREFIX.\n" +
			"The schemas are those of --schema or the configuration, or else the built-in ARM modules.",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, arguments []string) error {
			prefix := strings.ToLower(strings.Join(arguments, ""))
			sets, err := flags.loadSetsWithPackOf(command, prefix)
			if err != nil {
				return err
			}
			all, err := rulesOf(sets)
			if err != nil {
				return err
			}
			all = slices.DeleteFunc(all, func(r diag.Rule) bool { return !strings.HasPrefix(r.ID, prefix) })
			if len(all) == 0 {
				return fmt.Errorf("no rule id starts with %s; name a schema with --schema, or a rule file with --rules", source.Quote(prefix))
			}
			columns := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, rule := range all {
				configured, err := flags.project().ConfiguredSeverities(rule.ID)
				if err != nil {
					return err
				}
				fmt.Fprintf(columns, "%s\t%s\t%s\n", rule.ID, severitiesInForce(rule, configured), escape.Text(rule.Summary))
			}
			return columns.Flush()
		},
	}
	flags.add(command)
	return command
}

func newRulesTestCommand() *cobra.Command {
	var (
		flags ruleFlags
		fetch bool
	)
	command := &cobra.Command{
		Use: "test [flags] [PATH|PACK]...", Short: "Run the examples that are written beside CEL rules",
		Long: "Run the examples of the CEL rules in the given files, folders and packs, or else in the configuration.\n" +
			"A failing example must break its rule, a passing one must not, and neither may have any other finding.",
		RunE: func(command *cobra.Command, paths []string) error {
			paths, flags.chosen.Rules = slices.Concat(flags.chosen.Rules, paths), nil
			if fetch {
				options := flags.projectOptions()
				options.Cache = fetchingCache(command)
				flags.workspace = project.New(options)
			}
			sets, err := flags.loadSets(command, paths...)
			if err != nil {
				return err
			}
			// The pack's examples need not suit a project's schema, so they run only on request.
			outcomes, err := runExamples(command.Context(), sets, len(paths) > 0)
			if err == nil && fetch {
				err = flags.workspace.CheckConfiguredIDsFor(paths)
			}
			if err != nil {
				return err
			}
			return reportOutcomes(command, outcomes)
		},
	}
	flags.add(command)
	command.Flags().BoolVar(&fetch, "fetch", false, "download the published schemas that the examples need into the cache")
	return command
}

// testedRule is what became of one rule's examples.
type testedRule struct {
	*rulefile.Rule
	failures []*source.Error
}

// runExamples tests each rule once, under the first set that has it.
func runExamples(ctx context.Context, sets []*engine.RuleSet, withPacks bool) ([]testedRule, error) {
	var outcomes []testedRule
	seen := map[string]bool{}
	for _, set := range sets {
		for _, rule := range set.CELRules() {
			if seen[rule.Place.String()] || rule.Builtin() && !withPacks {
				continue
			}
			failures, err := project.RunExamples(ctx, set, rule)
			if err != nil {
				return nil, err
			}
			outcomes, seen[rule.Place.String()] = append(outcomes, testedRule{rule, failures}), true
		}
	}
	return outcomes, nil
}

func reportOutcomes(command *cobra.Command, outcomes []testedRule) error {
	var (
		lines            []string
		examples, failed int
	)
	for _, outcome := range outcomes {
		id, count := outcome.ID, len(outcome.Examples)
		examples, failed = examples+count, failed+len(outcome.failures)
		switch {
		case count == 0:
			lines = append(lines, "none  "+id+" has no examples")
		case len(outcome.failures) == 0:
			lines = append(lines, fmt.Sprintf("ok    %s (%s)", id, diag.Count(count, "example")))
		default:
			lines = append(lines, "FAIL  "+id)
		}
		for _, failure := range outcome.failures {
			lines = append(lines, escape.Text(failure.Error()))
		}
	}
	switch {
	case len(outcomes) == 0:
		return errors.New("there are no CEL rules to test; name a rule file, folder or pack")
	case examples == 0:
		return errors.New(`no rule has an example; write them under "examples:", as "passing:" and "failing:"`)
	}
	lines = append(lines, fmt.Sprintf("%s, %s, %d failed", diag.Count(len(outcomes), "rule"), diag.Count(examples, "example"), failed))
	escape.WriteLines(command.OutOrStdout(), strings.Join(lines, "\n"))
	if failed > 0 {
		return exitFindings
	}
	return nil
}
