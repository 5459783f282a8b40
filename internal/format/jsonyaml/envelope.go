package jsonyaml

import (
	"context"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// readHeader reads the records under $header.
func (f *File) readHeader(ctx context.Context, into *format.Builder) error {
	if len(f.headers) == 0 {
		return nil
	}
	// The records get a walk of their own, so that no finding of the file is blamed on one.
	own := *f.tree
	own.faults, own.comments = slices.Clone(f.faults), nil
	b := (&File{walker: walker{tree: &own, allowance: f.allowance}, stored: f.stored}).newBuilder(ctx, into.Header())
	header, first := b.pop, len(b.pop.Instances)
	for _, records := range f.headers {
		b.readList(records)
	}
	header.Findings, f.remarks = append(header.Findings, b.findings...), own.remarks
	for _, s := range header.Suppressions {
		s.Instance = diag.NoInstance // as in a Part 21 header
		f.headerIgnores = append(f.headerIgnores, s)
	}
	header.Suppressions = nil
	nameRecords(header, first)
	return b.err
}

// nameRecords calls each record by its entity, as Part 21 does, and reports those from first on that are one too many.
func nameRecords(header *population.Population, first int) {
	given := map[string]bool{"file_schema": true} // by the key "schema"
	for id, record := range header.Instances {
		if record.Shape == 0 || header.TraitsOf(population.ID(id)).Standalone {
			continue
		}
		entity := header.Shapes[record.Shape].Leaves[0].Key
		header.Names[id] = entity
		if given[entity] && id >= first {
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
func (b *builder) readEnvelope() error {
	envelope, listed := &b.pop.Envelope, map[population.ID]bool{}
	for _, declared := range b.Schemas {
		envelope.Schemas = append(envelope.Schemas, declared.Name)
	}
	envelope.Comments.Add(b.remarks.Count, b.remarks.First)
	envelope.Unkept = append(envelope.Unkept, b.unkept...)
	for _, section := range envelope.Sections {
		for _, id := range section.Members {
			listed[id] = true
		}
	}
	b.findings = nil
	for _, sections := range b.sections {
		for section := range b.children(sections) {
			b.readSection(section, listed)
		}
	}
	b.pop.Findings, b.pop.Suppressions = append(b.pop.Findings, b.findings...), append(b.pop.Suppressions, b.headerIgnores...)
	// This names the missing text as a cause of doubt. Truncated alone would blame any lost instance.
	for id := 0; b.truncated && id < len(b.pop.Instances); id++ {
		b.pop.Doubt(population.ID(id), diag.NoInstance)
	}
	return b.err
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
		if value := b.follow(e.value); b.nodes[value].kind == list && (key == KeySchema || key == KeyInstances) {
			names = slices.Collect(b.children(value))
		}
		for _, name := range names {
			switch isName := b.resolved(name).isName(); {
			case !b.enter(name, 0):
				return
			case isName && key == "name" && !named:
				section.Name, named = b.text(name), true
			case isName && key == KeySchema:
				section.Schemas = append(section.Schemas, b.text(name))
			case isName && key == KeyInstances:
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
