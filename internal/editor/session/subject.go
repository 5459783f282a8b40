package session

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/editor/assist"
	"github.com/steplint/steplint/internal/engine"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/project"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/paths"
	"github.com/steplint/steplint/rules"
)

// Subject returns the population around one version of a buffer, for hover, navigation,
// completion and fixes. Those work in excluded files too, and as far as they can under a faulty
// configuration or rule file. It is false for a file that is no population, and for a sheet, which has no notation for those.
func (s *Session) Subject(ctx context.Context, text *Text) (assist.Subject, bool) {
	workspace, subject := s.projects.current(), assist.Subject{File: text.File}
	if project.IsSheet(text.Name) || !looksLikeData(text) && roleOf(ctx, workspace, text) != data {
		return subject, false
	}
	var set *engine.RuleSet
	target, err := workspace.Target(ctx, text.Name)
	subject.Partial = err != nil
	if err == nil {
		set, _ = target.RuleSet() // the check reports it
		for _, name := range target.Files {
			if paths.Abs(name) == text.Name {
				continue
			}
			if other := s.textOf(ctx, s.buffers(), name, legacyOf(target)); other != nil {
				subject.Others = append(subject.Others, other.File)
			} else {
				subject.Partial = true
			}
		}
	}
	if set == nil {
		options, _ := workspace.RuleOptions(text.Name) // without them, the built-in modules remain
		set, _ = s.projects.loadRules(rules.Options{Schemas: options.Schemas, SchemaPaths: options.SchemaPaths})
	}
	if set != nil {
		files := append([]*source.File{text.File}, subject.Others...)
		subject.Schemas = set.Schemas()
		subject.Checked = func() *schema.Model {
			// Later questions share the result, so the end of this one must not cut it short.
			return s.checked.get(set, files, func() *schema.Model { return modelOf(context.WithoutCancel(ctx), set, files) })
		}
	}
	return subject, true
}

// modelOf loads files as a check does, and returns the model that the loader has chosen, or nil.
func modelOf(ctx context.Context, set *engine.RuleSet, files []*source.File) *schema.Model {
	var sources []source.Input
	for _, file := range slices.SortedFunc(slices.Values(files), func(a, b *source.File) int { return strings.Compare(a.Name, b.Name) }) {
		sources = append(sources, source.BytesInput(file.Name, []byte(file.Text)))
	}
	pop, err := set.Load(ctx, engine.LoadOptions{}, sources...)
	if err != nil || pop.Data().Abandoned {
		return nil
	}
	return pop.Data().Model
}

// Guide is Subject, but also takes an EXPRESS file.
func (s *Session) Guide(ctx context.Context, text *Text) (assist.Guide, bool) {
	if !engine.NamedSchema(text.Name) {
		return s.Subject(ctx, text)
	}
	find := func(string) (*express.Schema, error) { return nil, nil }
	options, err := s.projects.current().RuleOptions(text.Name)
	if err == nil {
		options = project.SearchOnly(options)
	}
	set, err := s.projects.loadRules(options)
	if err == nil {
		find = set.Library().Find
	}
	return s.schemaFile.get(set, []*source.File{text.File}, func() *assist.SchemaFile { return assist.NewSchemaFile(text.File, find) }), true
}
