// Package project decides what is checked and how: it finds configurations and data files, forms
// groups, and gives each population its rule set, severities and baseline.
//
// A fault in a configuration or baseline is a *source.Error. Names keep the style of the path
// that led to them: absolute, or relative to the working directory.
package project

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/rules"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

var configNames = []string{".steplint.yaml", ".steplint.yml"}

// Options is what a workspace is told from outside. The zero value leaves all to configurations.
type Options struct {
	// Now is checker.Options.Now.
	Now time.Time
	// Chosen wins over every configuration, except that its SchemaPaths only come first.
	Chosen Settings
	// LastSchemaPaths are searched after those of the configuration.
	LastSchemaPaths []string
	// MaxSize is loader.Options.MaxSize.
	MaxSize int64
	// Config is a file to use in place of those that are found. With NoConfig none is used.
	Config   string
	NoConfig bool
	// Baseline, if set, replaces that of the configuration. It may point to "" for none.
	Baseline *string
	// Input is read for the path Stdin.
	Input io.Reader
	// Overlay returns content that replaces or adds to the files on disk, by clean absolute path.
	Overlay func() map[string][]byte
	// Watch is called before anything but data is read, and before any file is looked for.
	Watch func(name string, read bool)
	// PassedOver, if set, is told of each file that a search leaves out for its name alone, although it looks like STEP data.
	PassedOver func(path string)
	// Cache, if set, replaces the user's cache of fetched editions, and may fill it.
	Cache *engine.Cache
	// LoadRules stands in for LoadRules, so that a rule set can outlive the workspace.
	LoadRules func(rules.Options) (*engine.RuleSet, error)
}

// Workspace reads each configuration, rule set and baseline once, so make a new one when they
// change. Data is read anew by each Target.Load. It is safe for concurrent use.
type Workspace struct {
	options   Options
	files     *files
	nearest   memo.Fallible[string, *config]
	configs   memo.Fallible[string, *config]
	sets      memo.Fallible[string, *engine.RuleSet]
	baselines memo.Fallible[string, *checker.Baseline]
}

// New returns a workspace that has read nothing yet.
func New(options Options) *Workspace {
	if options.LoadRules == nil {
		options.LoadRules = LoadRules
	}
	return &Workspace{options: options, files: newFiles(options)}
}

// Inputs lists the configurations, schemas, rule files and baselines that have been opened.
func (w *Workspace) Inputs() []string {
	w.files.mutex.Lock()
	defer w.files.mutex.Unlock()
	return slices.Sorted(maps.Keys(w.files.opened))
}

var noConfig = &config{}

// configIn returns the configuration that governs a folder.
func (w *Workspace) configIn(dir string) (*config, error) {
	switch {
	case w.options.NoConfig:
		return noConfig, nil
	case w.options.Config != "":
		return w.readConfig(w.options.Config)
	}
	return w.nearest.Get(dir, func() (*config, error) {
		var found []string
		for _, name := range configNames {
			name = filepath.Join(dir, name)
			if w.files.isFile(name) {
				found = append(found, name)
			}
		}
		absolute := paths.Abs(dir)
		switch parent := filepath.Dir(absolute); {
		case len(found) > 1:
			return nil, source.Errorf(source.Place{File: source.NewFile(found[1], "")}, "%s is in the same folder; keep one of them", configNames[0])
		case len(found) == 1:
			return w.readConfig(spell(paths.Abs(found[0]), dir))
		case parent == absolute:
			return noConfig, nil
		default:
			return w.configIn(spell(parent, dir))
		}
	})
}

// spell writes an absolute path in the style of another.
func spell(absolute, like string) string {
	if relative, err := filepath.Rel(paths.Abs("."), absolute); err == nil && !filepath.IsAbs(like) {
		return relative
	}
	return absolute
}

func (w *Workspace) readConfig(name string) (*config, error) {
	return w.configs.Get(name, func() (*config, error) {
		content, err := w.files.read(name)
		if err != nil {
			return nil, err
		}
		file, _, err := source.Decode(name, content, nil)
		if err != nil {
			return nil, err
		}
		c, err := parseConfig(w.files, file)
		if err != nil || w.fetches() {
			return c, err
		}
		return c, w.checkMentions(c)
	})
}

// inForce puts the options' layer on a configuration's settings.
func (w *Workspace) inForce(configured Settings) Settings {
	settings := configured.under(w.options.Chosen)
	if w.options.Chosen.ARM == nil && len(w.options.Chosen.Mappings) > 0 {
		settings.ARM = new(true)
	}
	settings.SchemaPaths = slices.Concat(w.options.Chosen.SchemaPaths, configured.SchemaPaths, w.options.LastSchemaPaths)
	return settings
}

// RuleOptions returns where the rules for a file come from. For Stdin, they are those of the
// working directory's configuration, without its overrides.
func (w *Workspace) RuleOptions(path string) (rules.Options, error) {
	c, err := w.configIn(filepath.Dir(path))
	if err != nil {
		return rules.Options{}, err
	}
	return w.ruleOptions(w.inForce(c.settingsAt(c.relative(path)))), nil
}

func (w *Workspace) ruleOptions(s Settings) rules.Options {
	options := rules.Options{Schemas: s.Schemas, SchemaPaths: s.SchemaPaths, Rules: s.Rules, Errata: s.Errata, Strict: s.isStrict(), ReferenceData: s.ReferenceData, Layout: s.Layout, FS: w.files}
	if s.lifts() {
		options.ARM, options.Mappings = true, s.Mappings
	}
	return options
}

func (w *Workspace) ruleSet(s Settings) (*engine.RuleSet, error) {
	return w.sets.Get(s.ruleSetKey(), func() (*engine.RuleSet, error) { return w.options.LoadRules(w.ruleOptions(s)) })
}

// baseline returns nil if none applies.
func (w *Workspace) baseline(c *config) (*checker.Baseline, error) {
	name := c.baseline
	if w.options.Baseline != nil {
		name = *w.options.Baseline
	}
	if name == "" {
		return nil, nil
	}
	baseline, err := w.baselines.Get(name, func() (*checker.Baseline, error) {
		input := source.Input{Name: name, Open: func() (io.ReadCloser, error) { return w.files.Open(name) }}
		// A baseline grows with the data, so it has the data's limit.
		content, err := input.Read(context.Background(), max(w.options.MaxSize, source.DefaultSizeLimit))
		if err != nil {
			return nil, err
		}
		return checker.ParseBaseline(name, content)
	})
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("the baseline %s does not exist; make it with --write-baseline %[1]s", name)
		if w.options.Baseline == nil {
			err = source.Errorf(c.baselinePlace, "%v", err)
		}
	}
	return baseline, err
}
