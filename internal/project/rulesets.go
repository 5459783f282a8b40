package project

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/rules"
)

// RuleSets returns the different rule sets of the working directory's project: the
// configuration's own, and then those of its overrides and groups.
func (w *Workspace) RuleSets() ([]*engine.RuleSet, error) {
	c, err := w.configIn(".")
	if err != nil {
		return nil, err
	}
	return w.ruleSetsOf(c.layers())
}

// RuleSetsFor returns the sets that have just one rule file, folder or pack, under the schemas
// that a check would run it with: those of the nearest configuration, in the layers that name it.
// If none does, the configuration's own layer is taken.
func (w *Workspace) RuleSetsFor(choice string) ([]*engine.RuleSet, error) {
	c, err := w.configNear(choice)
	if err != nil {
		return nil, err
	}
	layers := slices.DeleteFunc(c.layers(), func(s Settings) bool { return !LeadTo(s.Rules, choice) })
	if len(layers) == 0 {
		layers = []Settings{c.settings}
	}
	for i := range layers {
		layers[i].Rules = []string{choice}
	}
	return w.ruleSetsOf(layers)
}

// configNear returns the configuration of a rule file or folder, or for a pack that of the working directory.
func (w *Workspace) configNear(choice string) (*config, error) {
	switch info, err := w.files.Stat(choice); {
	case err != nil:
		return w.configIn(".")
	case info.IsDir():
		return w.configIn(choice)
	}
	return w.configIn(filepath.Dir(choice))
}

// LeadTo reports whether one of the entries under "rules" is a path, or a folder whose search
// reaches it. That search passes over what is hidden.
func LeadTo(entries []string, path string) bool {
	return slices.ContainsFunc(entries, func(entry string) bool {
		relative, inside := paths.Relative(entry, path)
		return inside && (relative == "." || !strings.Contains("/"+relative, "/."))
	})
}

// layers returns the configuration's own settings, and then those of its overrides and groups.
func (c *config) layers() []Settings {
	layers := []Settings{c.settings}
	for _, section := range c.sections {
		layers = append(layers, c.settings.under(section.settings))
	}
	return layers
}

func (w *Workspace) ruleSetsOf(layers []Settings) ([]*engine.RuleSet, error) {
	var sets []*engine.RuleSet
	for _, layer := range layers {
		set, err := w.ruleSet(w.inForce(layer))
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
	var layers []rules.Options
	for _, layer := range c.layers() {
		layers = append(layers, w.ruleOptions(w.inForce(layer)))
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
