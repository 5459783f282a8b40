package project

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

// IsModel reports whether a file has an extension that only Part 21 or STEP XML has.
func IsModel(path string) bool { return source.NamedPart21(path) || source.NamedStepXML(path) }

// IsDocument reports whether a file has the extension of JSON or YAML.
func IsDocument(path string) bool { return source.NamedJSON(path) || source.NamedYAML(path) }

// covers decides whether a file that nobody named is checked.
func (w *Workspace) covers(ctx context.Context, c *config, path string) bool {
	relative := c.relative(path)
	switch {
	case c.exclude.match(relative), len(c.include) > 0 && relative != "" && !c.include.match(relative) && !c.isGrouped(relative):
		return false
	case IsModel(path):
		return true
	case w.isLayout(c, path):
		return false
	case IsSheet(path):
		return w.isRecords(c, path) || c.spellsOut(relative)
	case IsDocument(path) && c.isGrouped(relative):
		return c.spellsOut(relative) || w.holds(ctx, path, mayBePopulation)
	case IsDocument(path), source.NamedXML(path):
		return c.spellsOut(relative) || w.holds(ctx, path, engine.IsPopulation)
	case c.include.name(relative) && source.NamedPacked(path):
		// A pattern such as *.zip also matches archives of other things.
		return c.spellsOut(relative) || w.holds(ctx, path, isAnyData)
	}
	return c.include.name(relative)
}

// mayBePopulation gives a group's file the benefit of the doubt.
func mayBePopulation(path string, content []byte) bool {
	// This also takes a Git LFS pointer, which has no keys.
	if engine.IsPopulation(path, content) {
		return true
	}
	file, _, err := source.Decode(path, bytes.Clone(content), nil)
	return err == nil && jsonyaml.MayBePopulation(file.Text)
}

func isAnyData(path string, content []byte) bool {
	return source.StartsPart21(content) || engine.IsPopulation(path, content)
}

// holds is true where it cannot tell, so that loading the file says what is wrong with it.
func (w *Workspace) holds(ctx context.Context, path string, isData func(path string, content []byte) bool) bool {
	content, err := w.files.source(path).Read(ctx, max(w.options.MaxSize, source.DefaultSizeLimit))
	if err != nil {
		return !errors.Is(err, source.ErrNoData)
	}
	return isData(path, content)
}

func (c *config) isGrouped(relative string) bool {
	group, err := c.groupAt(relative)
	return group != nil || err != nil
}

// spellsOut holds for a file that a group or include lists by its own path. It is data even if a
// mistake in it hides that.
func (c *config) spellsOut(relative string) bool {
	isPath := func(p pattern) bool { return p.glob == strings.ToLower(relative) }
	return slices.ContainsFunc(c.include, isPath) ||
		slices.ContainsFunc(c.sections, func(s *section) bool { return s.isGroup && slices.ContainsFunc(s.files, isPath) })
}

// walk visits the files below a folder, each with its configuration. It passes over what is
// hidden or excluded, and enters no link to a folder, so it cannot loop.
func (f *finder) walk(dir string, visit func(string, *config) error, unreadable func(string, error) error) error {
	entries, err := f.files.ReadDir(dir)
	if err != nil {
		return unreadable(dir, err)
	}
	c, err := f.configIn(filepath.Clean(dir))
	for _, entry := range entries {
		if err != nil || f.ctx.Err() != nil {
			break
		}
		switch path := filepath.Join(dir, entry.Name()); {
		case c.passesOver(path, entry.IsDir()):
		case entry.IsDir():
			err = f.walk(path, visit, unreadable)
		case f.mayBeData(path, entry):
			err = visit(path, c)
		}
	}
	return cmp.Or(err, f.ctx.Err())
}

// passesOver holds for an entry of one of the configuration's folders that a search does not look at.
func (c *config) passesOver(path string, isDir bool) bool {
	name := filepath.Base(path)
	return strings.HasPrefix(name, ".") || name == "node_modules" || isDir && c.exclude.match(c.relative(path))
}

// mayBeData leaves out pipes and devices, which could block. A broken link stays, and is reported.
func (f *finder) mayBeData(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return entry.Type().IsRegular()
	}
	info, err := f.files.Stat(path)
	return err != nil || info.Mode().IsRegular()
}
