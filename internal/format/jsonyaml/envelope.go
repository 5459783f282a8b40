package jsonyaml

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// BuildHeader reads the records under $header as a population of the header's schema, which
// still has to be bound. It returns nil if there are none.
func BuildHeader(ctx context.Context, model *schema.Model, files []*File) (*population.Population, error) {
	if !slices.ContainsFunc(files, func(f *File) bool { return len(f.headers) > 0 }) {
		return nil, nil
	}
	stored := make([]*population.File, len(files))
	for i, f := range files {
		stored[i] = f.stored
	}
	header := population.New(model, stored...)
	for _, f := range files {
		// The records get a walk of their own, so that no finding of the file is blamed on one.
		own := *f.tree
		own.faults, own.comments = slices.Clone(f.faults), nil
		b := &builder{
			File: &File{walker: walker{tree: &own, allowance: f.allowance}, stored: f.stored},
			ctx:  ctx, pop: header, layouts: newLayouts(), instanceAt: map[index]population.ID{},
		}
		for _, records := range f.headers {
			b.readList(records)
		}
		if b.err != nil {
			return nil, b.err
		}
		header.Findings, f.remarks = append(header.Findings, b.findings...), own.remarks
		for _, s := range header.Suppressions {
			s.Instance = diag.NoInstance // as in a Part 21 header
			f.headerIgnores = append(f.headerIgnores, s)
		}
		header.Suppressions = nil
	}
	nameRecords(header)
	return header, nil
}

// nameRecords calls each record by its entity, as Part 21 does, and reports those that are one too many.
func nameRecords(header *population.Population) {
	given := map[string]bool{"file_schema": true} // by the key "schema"
	for id, record := range header.Instances {
		if record.Shape == 0 {
			continue
		}
		entity := header.Shapes[record.Shape].Leaves[0].Key
		header.Names[id] = entity
		if given[entity] {
			header.Findings = append(header.Findings, header.Finding(diag.Header, population.ID(id), record.Pos,
				`$header has at most one file_description and one file_name, and leaves file_schema to "schema"`))
		}
		given[entity] = given[entity] || entity == "file_description" || entity == "file_name"
	}
}

// listAt returns the list that a top-level key must hold, or else nothing.
func (f *File) listAt(e entry) []index {
	switch i := f.follow(e.value); f.nodes[i].kind {
	case list:
		return []index{i}
	case broken:
		f.stray(i)
	default:
		f.report(diag.Syntax, diag.NoInstance, f.place(e.value), "%s takes a list, found %s", f.text(e.key), f.describe(i))
	}
	return nil
}

// readEnvelope needs the names of all instances.
func (b *builder) readEnvelope(files []*File) error {
	envelope, listed := &b.pop.Envelope, map[population.ID]bool{}
	for _, f := range files {
		for _, declared := range f.Schemas {
			envelope.Schemas = append(envelope.Schemas, declared.Name)
		}
		envelope.Comments.Add(f.remarks.Count, f.remarks.First)
		envelope.Unkept = append(envelope.Unkept, f.unkept...)
		b.pop.Suppressions = append(b.pop.Suppressions, f.headerIgnores...)
		b.File, f.findings = f, nil
		for _, sections := range f.sections {
			for section := range f.children(sections) {
				b.readSection(section, listed)
			}
		}
		b.pop.Findings = append(b.pop.Findings, f.findings...)
		if b.err != nil {
			return b.err
		}
	}
	if len(envelope.Schemas) > 0 && slices.ContainsFunc(files, func(f *File) bool { return len(f.Schemas) == 0 }) {
		// A file that names no schema may have added some.
		envelope.Schemas = b.pop.Model.AllRootNames()
	}
	return nil
}

func (b *builder) readSection(written index, listed map[population.ID]bool) {
	const form = `a section is an object with a "name", and lists of names under "schema" and "instances"`
	i := b.follow(written)
	if b.nodes[i].kind != object {
		b.report(diag.Syntax, diag.NoInstance, b.place(written), form)
		return
	}
	entries, _ := b.push(i)
	defer b.release(entries)
	var section population.Section
	named := false
	for _, e := range entries {
		key, names := strings.ToLower(b.text(e.key)), []index{e.value}
		if value := b.follow(e.value); b.nodes[value].kind == list && (key == keySchema || key == keyInstances) {
			names = slices.Collect(b.children(value))
		}
		for _, name := range names {
			switch isName := b.resolved(name).isName(); {
			case !b.enter(name, 0):
				return
			case isName && key == "name" && !named:
				section.Name, named = b.text(name), true
			case isName && key == keySchema:
				section.Schemas = append(section.Schemas, b.text(name))
			case isName && key == keyInstances:
				b.addMember(&section, name, listed)
			default:
				b.report(diag.Syntax, diag.NoInstance, b.place(e.key), form)
				return
			}
		}
	}
	if !named {
		b.report(diag.Syntax, diag.NoInstance, b.place(written), form)
	}
	if len(b.pop.Envelope.Sections) == 0 {
		section.Members = nil
	}
	b.pop.Envelope.Sections = append(b.pop.Envelope.Sections, section)
}

func (b *builder) addMember(section *population.Section, name index, listed map[population.ID]bool) {
	switch id, found := b.pop.ByName[b.text(name)]; {
	case !found && b.pop.Obscured(b.text(name)):
	case !found:
		b.report(diag.DanglingReference, diag.NoInstance, b.place(name), "a section lists %s, but no instance has that name", source.Quote(b.text(name)))
	case listed[id]:
		b.report(diag.Syntax, diag.NoInstance, b.place(name), "%s is in a section already", source.Quote(b.text(name)))
	default:
		section.Members, listed[id] = append(section.Members, id), true
	}
}
