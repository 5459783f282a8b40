package project

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// StdinName is what findings call standard input.
const StdinName = "<stdin>"

// Target is one population to check: a file, or the files of a group.
type Target struct {
	// Files are in order of name.
	Files    []string
	Settings Settings

	// baseline is nil if none applies.
	baseline  *checker.Baseline
	workspace *Workspace
	config    *config
	// identity is the same on every machine, and stays when a group gains a file.
	identity string
	// unreadable is set for a folder that could not be listed.
	unreadable error
}

// Target returns the population that a file is or belongs to, whether or not it is excluded.
func (w *Workspace) Target(ctx context.Context, path string) (*Target, error) {
	f := w.newFinder(ctx)
	if err := f.add(path); err != nil {
		return nil, err
	}
	return f.targets[0], nil
}

func (w *Workspace) newTarget(c *config, path string) (*Target, error) {
	baseline, err := w.baseline(c)
	identity := c.relative(path)
	settings := w.inForce(c.settingsAt(identity))
	if identity == "" {
		identity, _ = paths.Relative(".", path)
	}
	return &Target{Files: []string{path}, Settings: settings, baseline: baseline, workspace: w, config: c, identity: identity}, err
}

// InShard reports whether the target falls to one of count machines, numbered from 1. It keeps
// its shard as other files come and go, so its alerts keep their category in code scanning.
func (t *Target) InShard(index, count int) bool {
	sum := sha256.Sum256([]byte(t.identity))
	return binary.BigEndian.Uint64(sum[:])%uint64(count) == uint64(index-1)
}

// Size estimates how much text the target holds, in bytes.
func (t *Target) Size() int64 {
	const (
		usualCompression = 8
		unknown          = 1 << 30
	)
	total := int64(0)
	for _, name := range t.Files {
		switch info, err := t.workspace.files.Stat(name); {
		case name == Stdin || err == nil && !info.Mode().IsRegular():
			total += unknown
		case err != nil:
		case source.NamedPacked(name), source.NamedWorkbook(name):
			total += usualCompression * info.Size()
		default:
			total += info.Size()
		}
	}
	return total
}

// RuleSet returns the target's rules, which targets with the same settings share.
func (t *Target) RuleSet() (*engine.RuleSet, error) {
	settings := t.Settings
	if !slices.ContainsFunc(t.Files, IsSheet) {
		settings.Layout = "" // it need not fit the schema of other data
	}
	return t.workspace.ruleSet(settings)
}

// Load reads the population.
func (t *Target) Load(ctx context.Context) (*engine.Population, error) {
	return t.LoadFrom(ctx, t.workspace.files.source)
}

// LoadFrom is Load with another source for each of the files.
func (t *Target) LoadFrom(ctx context.Context, from func(name string) source.Input) (*engine.Population, error) {
	if t.unreadable != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Clean(t.Files[0]), source.WithoutPath(t.unreadable))
	}
	set, err := t.RuleSet()
	if err != nil {
		return nil, err
	}
	w, sources := t.workspace, make([]source.Input, len(t.Files))
	for i, name := range t.Files {
		sources[i] = from(name)
		if name == Stdin {
			sources[i] = source.ReaderInput(StdinName, w.options.Input)
		}
	}
	return set.Load(ctx, engine.LoadOptions{Encoding: t.Settings.Encoding, MaxSize: w.options.MaxSize}, sources...)
}
