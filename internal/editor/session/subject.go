package session

import (
	"context"

	"github.com/steplint/steplint/internal/editor/assist"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/rules"
)

// Subject returns the population around one version of a buffer, for hover, navigation,
// completion and fixes. Those work in excluded files too, and as far as they can under a faulty
// configuration or rule file. It is false for a file that is no population.
func (s *Session) Subject(ctx context.Context, text *Text) (assist.Subject, bool) {
	workspace, subject := s.projects.current(), assist.Subject{File: text.File}
	if !looksLikeData(text) && roleOf(ctx, workspace, text) != data {
		return subject, false
	}
	var set *engine.RuleSet
	if target, err := workspace.Target(ctx, text.Name); err == nil {
		set, _ = target.RuleSet() // the check reports it
		for _, name := range target.Files {
			if paths.Abs(name) == text.Name {
				continue
			}
			if other := s.textOf(ctx, s.buffers(), name, legacyOf(target)); other != nil {
				subject.Others = append(subject.Others, other.File)
			}
		}
	}
	if set == nil {
		options, _ := workspace.RuleOptions(text.Name) // without them, the built-in modules remain
		set, _ = s.projects.loadRules(rules.Options{Schemas: options.Schemas, SchemaPaths: options.SchemaPaths})
	}
	if set != nil {
		subject.Schemas = set.Schemas()
	}
	return subject, true
}
