package project

import (
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/rules"
)

// RuleSets returns the different rule sets of the working directory's project: the
// configuration's own, and then those of its overrides and groups.
func (w *Workspace) RuleSets() ([]*engine.RuleSet, error) {
	c, err := w.configIn(".")
	if err != nil {
		return nil, err
	}
	var sets []*engine.RuleSet
	for _, section := range append([]*section{{}}, c.sections...) {
		set, err := w.ruleSet(w.inForce(c.settings.under(section.settings)))
		if err != nil {
			return nil, err
		}
		if !slices.Contains(sets, set) {
			sets = append(sets, set)
		}
	}
	return sets, nil
}

// Layers returns the options of every rule set in a file's project: the configuration's own, and
// then those of its overrides and groups.
func (w *Workspace) Layers(path string) ([]rules.Options, error) {
	c, err := w.configIn(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	layers := []rules.Options{w.ruleOptions(w.inForce(c.settings))}
	for _, section := range c.sections {
		layers = append(layers, w.ruleOptions(w.inForce(c.settings.under(section.settings))))
	}
	return layers, nil
}

// SearchOnly turns the schemas that options choose into places to search, and drops the rules.
// Such a set loads even if one of those is faulty.
func SearchOnly(options rules.Options) rules.Options {
	files := slices.DeleteFunc(slices.Clone(options.Schemas), func(schema string) bool {
		info, err := fs.Stat(options.FS, schema)
		return err != nil || info.IsDir()
	})
	return rules.Options{SchemaPaths: append(files, options.SchemaPaths...), FS: options.FS}
}

// IsConfig reports whether a file has a configuration's name.
func IsConfig(path string) bool { return slices.Contains(configNames, filepath.Base(path)) }
