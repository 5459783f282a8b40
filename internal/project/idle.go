package project

import (
	"context"
	"slices"

	"github.com/steplint/steplint/internal/source"
)

// IdlePatterns finds the patterns of include, overrides and groups, in the working directory's
// configuration, that match no file. A misspelt one would leave data unchecked in silence.
func (w *Workspace) IdlePatterns(ctx context.Context, targets []*Target) []source.Place {
	c, err := w.configIn(".")
	if err != nil {
		return nil
	}
	idle := slices.Clone(c.include)
	for _, s := range c.sections {
		idle = append(idle, s.files...)
	}
	meet := func(path string) {
		if len(idle) > 0 {
			relative := c.relative(path)
			idle = slices.DeleteFunc(idle, func(p pattern) bool { return p.matches(relative) })
		}
	}
	for _, target := range targets {
		for _, file := range target.Files {
			meet(file)
		}
	}
	visit := func(path string, _ *config) error {
		meet(path)
		return nil
	}
	// The rest may be meant for schemas.
	if len(idle) == 0 || w.newFinder(ctx).walk(c.dir, visit, func(_ string, cause error) error { return cause }) != nil {
		return nil
	}
	places := make([]source.Place, len(idle))
	for i, p := range idle {
		places[i] = p.place
	}
	return places
}
