package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/diag/escape"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/express/show"
	"github.com/steplint/steplint/internal/source"
)

func newSchemaListCommand() *cobra.Command {
	var (
		flags     ruleFlags
		published bool
	)
	command := &cobra.Command{
		Use: "list [flags]", Short: "List the schemas that can be found, and where", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			set, err := flags.loadSchemas()
			if err != nil {
				return err
			}
			listings, err := set.Library().List()
			if err != nil {
				return err
			}
			columns := tabwriter.NewWriter(command.OutOrStdout(), 0, 0, 2, ' ', 0)
			if published {
				listCatalogue(columns, set.Library().Builtin().Catalogue(), listings)
				return columns.Flush()
			}
			for _, listing := range listings {
				fmt.Fprintf(columns, "%s\t%s\n", listing.Name, escape.Text(describeListing(listing)))
			}
			return columns.Flush()
		},
	}
	flags.addSchemaFlags(command)
	command.Flags().BoolVar(&published, "catalogue", false, "list the published editions that steplint knows, and where each is")
	return command
}

func listCatalogue(w io.Writer, published *catalogue.Catalogue, listings []engine.Listing) {
	for _, e := range published.Editions {
		where := "not fetched"
		if i := slices.IndexFunc(listings, func(listing engine.Listing) bool { return listing.Edition == e.ID }); i >= 0 {
			where = escape.Text(listings[i].File)
		}
		fmt.Fprintf(w, "%s\t%s\t%s\n", e.ID, e.Title, where)
	}
}

func describeListing(listing engine.Listing) string {
	text := listing.File
	if listing.Edition != "" {
		text += " (edition " + listing.Edition + ")"
	}
	switch {
	case listing.ShadowedBy != "":
		text += " (shadowed by " + listing.ShadowedBy + ")"
	case listing.Ambiguous:
		text += " (ambiguous: choose one with --schema)"
	}
	return text
}

func newSchemaShowCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "show [flags] ENTITY|TYPE", Short: "Show an entity's attributes and rules, or what a type admits",
		Long: "Show an entity's attributes in Part 21 order with its rules, or what a type admits.\n" +
			"The name is looked for in --schema, in SCHEMA if it is written SCHEMA.NAME or EDITION.NAME,\n" +
			"in the configuration's schemas, or else in the built-in ARM modules.",
	}
	return withNameLookup(command, findAndDescribe)
}

// withNameLookup completes a command that takes one name, and prints what the schemas say of it.
func withNameLookup(command *cobra.Command, answer func(flags *ruleFlags, name string) (string, error)) *cobra.Command {
	var flags ruleFlags
	command.Args, command.ValidArgsFunction = cobra.ExactArgs(1), cobra.NoFileCompletions
	command.RunE = func(command *cobra.Command, arguments []string) error {
		text, err := answer(&flags, arguments[0])
		if err == nil {
			escape.WriteLines(command.OutOrStdout(), strings.TrimSuffix(text, "\n"))
		}
		return err
	}
	flags.addSchemaFlags(command)
	return command
}

// findAndDescribe takes a qualifier to choose the schema, as data's declaration does.
func findAndDescribe(flags *ruleFlags, name string) (string, error) {
	if !strings.Contains(name, ".") {
		return flags.lookUp(name, describeType)
	}
	set, err := flags.loadSchemas()
	if err != nil {
		return "", err
	}
	return describeType(set.Schemas(), name)
}

func describeType(schemas *engine.Schemas, name string) (string, error) {
	qualifier, bare, qualified := strings.Cut(name, ".")
	declared := []string{qualifier}
	if !qualified {
		declared, bare = nil, name
	}
	compiled, err := schemas.Governing(declared)
	if err != nil {
		return "", err
	}
	model := compiled.Model
	if qualified && model.Schema(strings.ToLower(qualifier)) == nil && !schemas.Overrides() {
		name = bare // the qualifier is an edition's id, or an old name
	}
	switch candidates := model.Candidates(name); len(candidates) {
	case 0:
		known := slices.AppendSeq(slices.Collect(model.EntityNames()), model.TypeNames())
		where, hint := model.RootNames(), suggest.Phrase(suggest.Entity(bare, slices.Values(known))...)
		if home := model.HomeOf(bare); home != "" {
			hint = "; it is an entity of " + home
		}
		if !qualified && !schemas.Overrides() {
			where = "the built-in ARM modules"
			if hint == "" {
				hint = "; name another schema with --schema"
			}
		}
		return "", fmt.Errorf("no entity or type %s in %s%s", source.Quote(name), where, hint)
	case 1:
		return show.Describe(model, candidates[0]) + show.Attachments(model, candidates[0]), nil
	default:
		names := make([]string, len(candidates))
		for i, t := range candidates {
			names[i] = t.Scope.Schema.Name + "." + t.Name
		}
		return "", fmt.Errorf("%s is ambiguous; write one of %s", source.Quote(name), schema.ListWords(names, 8))
	}
}
