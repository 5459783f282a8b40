package project

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
)

// groupKey is the same however the configuration's name is spelt.
type groupKey struct {
	config string
	offset uint32
}

// gathered is a group's target, with the real paths of its files.
type gathered struct {
	*Target
	has map[string]bool
}

// listing is the data files that one configuration governs, by group.
type listing struct {
	files      map[*section][]string
	unreadable []unreadableFolder
}

type unreadableFolder struct {
	dir   string
	cause error
}

// groupAt returns the group that a file belongs to, or nil.
func (c *config) groupAt(relative string) (*section, error) {
	var found *section
	for _, s := range c.sections {
		if !s.isGroup || !source.NamedData(relative) && !IsSheet(relative) || !s.files.match(relative) {
			continue
		}
		if found != nil {
			return nil, source.Errorf(s.files[0].place, "%s is in two groups; the other is at %s", relative, found.files[0].place)
		}
		found = s
	}
	return found, nil
}

// addMember adds the whole group of a file, and the file itself even if it is excluded.
func (f *finder) addMember(c *config, group *section, path string) error {
	key, members := groupKey{paths.Resolve(c.name), group.files[0].place.Span.Start}, []string{path}
	g := f.groups[key]
	if g == nil {
		others, err := f.members(c, group)
		if err != nil {
			return err
		}
		target, err := f.newTarget(c, path)
		if err != nil {
			return err
		}
		target.Files, target.identity = nil, group.files[0].glob
		g, members = &gathered{target, map[string]bool{}}, append(members, others...)
		f.groups[key], f.targets = g, append(f.targets, target)
	}
	known := len(g.Files)
	for _, member := range members {
		real := paths.Resolve(member)
		if g.has[real] {
			continue
		}
		if !f.inForce(g.config.settingsAt(c.relative(member))).equal(g.Settings) {
			return source.Errorf(group.files[0].place, "%s and %s are one population, but overrides give them different settings", g.Files[0], member)
		}
		g.has[real], g.Files = true, append(g.Files, member)
	}
	if len(g.Files) > known {
		// The order decides which of two instances is the duplicate, so it must not depend on how files were named.
		slices.SortFunc(g.Files, func(a, b string) int { return strings.Compare(paths.Abs(a), paths.Abs(b)) })
	}
	return nil
}

// members lists a group's files. A pattern without any is a fault, or references would dangle for no plain reason.
func (f *finder) members(c *config, group *section) ([]string, error) {
	listed, err := f.list(c)
	if err != nil {
		return nil, err
	}
	for _, folder := range listed.unreadable {
		if group.files.match(c.relative(folder.dir)) {
			return nil, fmt.Errorf("%s: %w", folder.dir, source.WithoutPath(folder.cause))
		}
	}
	for _, p := range group.files {
		if !slices.ContainsFunc(listed.files[group], func(path string) bool { return p.matches(c.relative(path)) }) {
			return nil, source.Errorf(p.place, "this pattern matches no data file")
		}
	}
	return slices.DeleteFunc(slices.Clone(listed.files[group]), func(path string) bool { return !f.covers(f.ctx, c, path) }), nil
}

// list walks a project once for all its groups.
func (f *finder) list(c *config) (*listing, error) {
	if listed := f.listings[c]; listed != nil {
		return listed, nil
	}
	listed := &listing{files: map[*section][]string{}}
	f.listings[c] = listed
	visit := func(path string, governing *config) error {
		if governing != c || !source.NamedData(path) && !IsSheet(path) {
			return nil
		}
		group, err := c.groupAt(c.relative(path))
		listed.files[group] = append(listed.files[group], path)
		return err
	}
	return listed, f.walk(c.dir, visit, func(dir string, cause error) error {
		listed.unreadable = append(listed.unreadable, unreadableFolder{dir, cause})
		return nil
	})
}
