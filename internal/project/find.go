package project

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// finder gathers targets, each once.
type finder struct {
	*Workspace
	ctx     context.Context
	targets []*Target
	// taken holds real paths, so that a file and a link to it count as one.
	taken    map[string]bool
	groups   map[groupKey]*gathered
	listings map[*config]*listing
}

func (w *Workspace) newFinder(ctx context.Context) *finder {
	return &finder{Workspace: w, ctx: ctx, taken: map[string]bool{}, groups: map[groupKey]*gathered{}, listings: map[*config]*listing{}}
}

// Root returns the folder of the project around the working directory: that of its
// configuration, or else the working directory itself.
func (w *Workspace) Root() (string, error) {
	c, err := w.configIn(".")
	if err != nil {
		return "", err
	}
	return filepath.Clean(c.dir), nil
}

// Find returns the populations in files and below folders, in order of name. A file that is named
// is always among them; one that is missing or unreadable fails only when its target is loaded.
func (w *Workspace) Find(ctx context.Context, roots ...string) ([]*Target, error) {
	f := w.newFinder(ctx)
	for _, root := range roots {
		var err error
		if info, missing := w.files.Stat(root); missing == nil && info.IsDir() && root != Stdin {
			err = f.walk(root, f.visit, f.addUnreadable)
		} else {
			err = f.add(root)
		}
		if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(f.targets, func(a, b *Target) int { return strings.Compare(a.Files[0], b.Files[0]) })
	return f.targets, nil
}

func (f *finder) visit(path string, c *config) error {
	if f.covers(f.ctx, c, path) {
		return f.add(path)
	}
	isChosen := len(c.include) > 0 || c.exclude.match(c.relative(path))
	if f.options.PassedOver != nil && !isChosen && resemblesStep(path) {
		f.options.PassedOver(path)
	}
	return nil
}

func resemblesStep(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it is only read
	info, err := file.Stat()
	return err == nil && source.IsStepFile(file, info.Size())
}

func (f *finder) addUnreadable(dir string, cause error) error {
	identity, _ := paths.Relative(".", dir)
	f.targets = append(f.targets, &Target{Files: []string{dir}, workspace: f.Workspace, config: noConfig, identity: identity, unreadable: cause})
	return nil
}

func (f *finder) add(path string) error {
	c, err := f.configIn(filepath.Dir(path))
	if err != nil {
		return err
	}
	group, err := c.groupAt(c.relative(path))
	if err != nil {
		return err
	}
	if group != nil && f.files.isFile(path) {
		return f.addMember(c, group, path)
	}
	if real := paths.Resolve(path); !f.taken[real] {
		target, err := f.newTarget(c, path)
		if err == nil && source.NamedCSV(path) && target.Settings.Layout != "" && f.files.isFile(path) {
			err = f.addSiblings(c, target)
		}
		f.taken[real], f.targets = true, append(f.targets, target)
		return err
	}
	return nil
}
