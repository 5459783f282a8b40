package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/cel/rulefile"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
)

func newExplainCommand() *cobra.Command {
	var flags ruleFlags
	command := &cobra.Command{
		Use: "explain [flags] RULE-ID", Short: "Say what a rule demands, and why",
		Long: "Show a rule's severity, help and text, and a CEL rule's examples.\n" +
			"A schema's rule is looked for in --schema, or else in the built-in modules, along the schema path and in the cache.",
		Args: cobra.ExactArgs(1), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, arguments []string) error {
			id := strings.ToLower(strings.Trim(arguments[0], "[]"))
			sets, err := flags.loadSetsWithPackOf(command, id)
			if err != nil {
				return err
			}
			configured, err := flags.project().ConfiguredSeverities(id)
			if err != nil {
				return err
			}
			text, err := explain(sets, id, configured)
			if err == nil {
				escape.WriteLines(command.OutOrStdout(), text)
			}
			return err
		},
	}
	flags.add(command)
	return command
}

// explain looks at the schemas that data might declare only if the sets' own lack the rule.
func explain(sets []*engine.RuleSet, id string, configured []project.ConfiguredSeverity) (string, error) {
	var known []diag.Rule
	find := func(set *engine.RuleSet, declared ...string) (string, error) {
		described, err := set.Explain(declared...)
		if i := slices.IndexFunc(described, func(rule diag.Rule) bool { return rule.ID == id }); i >= 0 {
			return explanation(set, described[i], configured), nil
		}
		known = append(known, described...)
		return "", err
	}
	for _, set := range sets {
		if text, err := find(set); text != "" || err != nil {
			return text, err
		}
	}
	for _, set := range sets {
		if set.Schemas().Overrides() || !diag.IsOfSchema(id) {
			continue
		}
		listings, err := set.Library().List()
		if err != nil {
			return "", err
		}
		for _, listing := range listings {
			// A schema that does not compile governs no data, so no finding came from it.
			if text, _ := find(set, listing.Selector()); text != "" {
				return text, nil
			}
		}
	}
	return "", fmt.Errorf("no rule %s%s", source.Quote(id), ruleHint(id, known))
}

// ruleHint also helps with an id that lacks its kind or its label.
func ruleHint(id string, known []diag.Rule) string {
	var ids, containing []string
	for _, rule := range known {
		ids = append(ids, rule.ID)
		if strings.Contains(rule.ID, id) {
			containing = append(containing, rule.ID)
		}
	}
	slices.Sort(containing)
	containing = slices.Compact(containing)
	switch closest := suggest.Closest(id, slices.Values(ids)); {
	case len(containing) == 1:
		return suggest.Phrase(containing[0])
	case len(containing) > 1:
		return "; there are " + schema.ListWords(containing, 6)
	case closest != "":
		return suggest.Phrase(closest)
	}
	return "; pass its schema with --schema or its file with --rules, or see 'steplint rules list'"
}

func explanation(set *engine.RuleSet, rule diag.Rule, configured []project.ConfiguredSeverity) string {
	heading := fmt.Sprintf("%s (%s)", rule.ID, severitiesInForce(rule, configured))
	for _, c := range configured {
		heading += fmt.Sprintf("\nConfigured as %s for %s.", c.Severity, escape.Text(cmp.Or(c.Files, "all files")))
	}
	parts := []string{heading, rule.Summary}
	switch rest, repeats := strings.CutPrefix(rule.Help, rule.Summary); {
	case !repeats && strings.HasPrefix(rulefile.OneLine(rule.Help), rule.Summary):
		parts[1] = rule.Help
	case strings.TrimSpace(rest) != "":
		parts = append(parts, strings.TrimSpace(rest))
	}
	if rule.Source != "" {
		parts = append(parts, indented(rule.Source))
	}
	for _, written := range set.CELRules() {
		if written.ID != rule.ID {
			continue
		}
		parts = append(parts, "Declared at "+escape.Text(written.Place.String()))
		for _, data := range written.Common {
			parts = append(parts, "Read with each example:", indented(data.Value))
		}
		for _, example := range written.Examples {
			heading := "Passes:"
			if example.Failing {
				heading = "Fails:"
			}
			parts = append(parts, heading, indented(example.Data.Value))
		}
	}
	return strings.Join(parts, "\n\n")
}

func indented(text string) string {
	return "    " + strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\n    ")
}
