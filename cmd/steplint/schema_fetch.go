package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/loader"
)

type schemaFetchCommand struct {
	rules   ruleFlags
	reading loader.Options
	dir     string
}

func newSchemaFetchCommand() *cobra.Command {
	var c schemaFetchCommand
	command := &cobra.Command{
		Use: "fetch [flags] [ID|FILE|DIR|-]...", Short: "Download published schemas into the cache",
		Long: `Download editions of the catalogue by their ids, or those that some data needs. With no argument,
download what the whole project needs. "steplint schema list --catalogue" has the ids.

STEPLINT_CACHE moves the cache. STEPLINT_SCHEMA_MIRROR names a URL or folder that holds ID.exp,
which is then the only source.`,
		Example: `  steplint schema fetch ap214e3 ifc4
  steplint schema fetch cad/
  steplint schema fetch --dir mirror cad/`,
		RunE: c.run,
	}
	command.Flags().SortFlags = false
	command.Flags().Var(fileName(&c.dir), "dir", "write to this `DIR` instead of the cache, to make a mirror")
	c.rules.addSchemaFlags(command)
	addLoaderFlags(command, &c.reading)
	return command
}

func (c *schemaFetchCommand) run(command *cobra.Command, arguments []string) error {
	published := project.Builtin().Catalogue()
	editions, roots, err := sortArguments(published, arguments)
	if err != nil {
		return err
	}
	f := &fetcher{command: command, dir: cmp.Or(c.dir, catalogue.CacheDir())}
	var failures []error
	if len(roots) > 0 || len(arguments) == 0 {
		options := dataOnlyOptions(command, &c.rules, c.reading, false)
		options.Cache = f.cache()
		var used []string
		used, failures = loadAll(command.Context(), project.New(options), roots)
		// A mirror is for other machines, which may not have this one's schema path.
		for _, id := range used {
			if c.dir != "" {
				editions = append(editions, published.ByID(id))
			}
		}
	}
	for _, e := range editions {
		failures = append(failures, f.fetch(e))
	}
	var said []string
	for _, failure := range failures {
		if failure != nil && !slices.Contains(said, failure.Error()) {
			said = append(said, failure.Error())
			complain(command.ErrOrStderr(), failure.Error())
		}
	}
	if len(said) > 0 {
		return exitFailure
	}
	if f.fetched.Load() == 0 {
		complain(command.ErrOrStderr(), "nothing to fetch: every schema that is needed is at hand")
	}
	return nil
}

// sortArguments takes an id for an edition even if a folder has that name, as "ifc4" well may.
func sortArguments(published *catalogue.Catalogue, arguments []string) (editions []*catalogue.Edition, roots []string, err error) {
	for _, argument := range arguments {
		_, err := os.Stat(argument)
		switch e := published.ByID(argument); {
		case e != nil:
			editions = append(editions, e)
		case errors.Is(err, fs.ErrNotExist) && argument != project.Stdin && !strings.ContainsAny(argument, `./\`):
			hint := suggest.DidYouMean(argument, slices.Values(catalogue.IDs(published.Editions)))
			return nil, nil, fmt.Errorf("%s is no edition, file or folder%s\n  \"steplint schema list --catalogue\" has the ids", source.Quote(argument), hint)
		default:
			roots = append(roots, argument)
		}
	}
	return editions, roots, nil
}

// loadAll reads the data as a check would, which fetches what it needs. It returns the editions in use.
func loadAll(ctx context.Context, workspace *project.Workspace, roots []string) (used []string, failures []error) {
	roots, err := orWholeProject(workspace, roots)
	if err != nil {
		return nil, []error{err}
	}
	targets, err := workspace.Find(ctx, roots...)
	if err == nil && len(targets) == 0 {
		err = fmt.Errorf("found no data in %s; name a data file, or an edition's id", strings.Join(roots, ", "))
	}
	if err != nil {
		return nil, []error{err}
	}
	for _, target := range targets {
		switch pop, err := target.Load(ctx); {
		case err != nil:
			failures = append(failures, err)
		case pop.Rules() == nil:
			cause := pop.Data().Findings[0]
			failures = append(failures, source.Errorf(cause.Place, "cannot tell which schema this needs: %s", cause.Message))
		case pop.Data().Edition != "":
			used = append(used, strings.Split(pop.Data().Edition, "+")...)
		}
	}
	return used, failures
}
