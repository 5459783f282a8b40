package mapping

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/mapping/mapfile"
)

// Source is a mapping file with how to take it.
type Source struct {
	*mapfile.File
	// Strict makes an error of a clause that does not fit the models. Otherwise such a clause is
	// inactive: the file is known to be sound, but is written for other schemas.
	Strict bool
}

// written is a part of a Source.
type written[T any] struct {
	part   T
	strict bool
}

// draft is all that the files say of one ARM entity, after replacements.
type draft struct {
	selections []written[*mapfile.Entity]
	attributes []attributeDraft
	// selecting and selected track the compiling of selections, which templates ask for in any order.
	selecting, selected bool
}

type attributeDraft struct {
	written[*mapfile.Attribute]
	attribute *schema.Attribute
}

// MaxTerms bounds the work of one Bind.
const MaxTerms = 500_000

type binder struct {
	*Mapping
	drafts map[*schema.Entity]*draft
	// order is that in which the files first name the entities.
	order []*schema.Entity
	terms int
	err   error
}

// Bind checks files against two models. Later files add to earlier ones or replace their clauses.
// The error is a *source.Error.
func Bind(sources []Source, arm, mim *schema.Model) (*Mapping, error) {
	b := &binder{Mapping: &Mapping{ARM: arm, MIM: mim, byARM: map[*schema.Entity]*Entity{}}, drafts: map[*schema.Entity]*draft{}}
	for _, file := range sources {
		for _, entry := range file.Entities {
			b.fail(file.Strict, b.collect(entry, file.Strict))
		}
	}
	for _, e := range b.order {
		b.selected(e)
	}
	for _, e := range b.order {
		b.bindAttributes(e)
	}
	for _, e := range b.order {
		if mapped := b.byARM[e]; len(mapped.Selections) > 0 && b.hasMandatoryClauses(e) {
			b.Entities = append(b.Entities, mapped)
		} else {
			mapped.Selections = nil
		}
	}
	return b.Mapping, b.err
}

// fail keeps the first fault that counts, and reports whether there is any.
func (b *binder) fail(strict bool, err error) bool {
	if (strict || b.terms > MaxTerms) && b.err == nil {
		b.err = err
	}
	return err != nil
}

func (b *binder) collect(entry *mapfile.Entity, strict bool) error {
	e := b.ARM.Entity(entry.Name.Text)
	if e == nil {
		return entry.Name.Errorf("%s", unknownName(b.ARM, entry.Name.Text, false))
	}
	var attributes []attributeDraft
	for _, given := range entry.Attributes {
		a := e.Attribute(strings.ToLower(given.Name.Text))
		if a == nil {
			return given.Name.Errorf("%s", noAttribute(e, given.Name.Text))
		}
		if a.Kind != express.Explicit {
			return given.Name.Errorf("%s is not explicit, so the ARM itself gives its value", a)
		}
		attributes = append(attributes, attributeDraft{written[*mapfile.Attribute]{given, strict}, a})
	}
	d := b.drafts[e]
	if d == nil {
		d = &draft{}
		b.drafts[e], b.order = d, append(b.order, e)
	}
	if entry.Replace {
		d.attributes = slices.DeleteFunc(d.attributes, func(earlier attributeDraft) bool {
			return slices.ContainsFunc(attributes, func(a attributeDraft) bool { return a.attribute.Root == earlier.attribute.Root })
		})
	}
	d.attributes = append(d.attributes, attributes...)
	if entry.MIM != nil {
		if entry.Replace {
			d.selections = nil
		}
		d.selections = append(d.selections, written[*mapfile.Entity]{entry, strict})
	}
	return nil
}

// selected returns an entity's mapping with its Selections, unless those are being compiled just now.
func (b *binder) selected(e *schema.Entity) (mapped *Entity, circular bool) {
	if b.byARM[e] == nil {
		b.byARM[e] = &Entity{ARM: e, clauses: map[*schema.Attribute][]*Clause{}}
	}
	mapped, d := b.byARM[e], b.drafts[e]
	if d == nil || d.selected || d.selecting {
		return mapped, d != nil && !d.selected
	}
	d.selecting = true
	for _, entry := range d.selections {
		if selection, err := b.selection(entry); !b.fail(entry.strict, err) {
			mapped.Selections = append(mapped.Selections, selection)
		}
	}
	d.selected = true
	return mapped, false
}

func (b *binder) selection(entry written[*mapfile.Entity]) (Selection, error) {
	element, condition := entry.part.MIM, entry.part.Path
	r, fault := b.compile(element.Path, cursor{}, entry.strict, false)
	if fault != nil {
		return Selection{}, element.Locate(fault)
	}
	types := leavesOf(r.at.types)
	if moves(r.steps) || len(types) == 0 || slices.ContainsFunc(types, func(t *schema.Type) bool { return !isEntity(t) }) {
		return Selection{}, element.Errorf(`"mim" names entities; what leads away from them goes under "path"`)
	}
	if condition == nil {
		return Selection{types, r.steps}, nil
	}
	rest, fault := b.compile(condition.Path, r.at, entry.strict, false)
	if fault != nil {
		return Selection{}, condition.Locate(fault)
	}
	return Selection{types, append(r.steps, rest.steps...)}, nil
}

// mimTypesOf returns the MIM entities whose instances can stand for an ARM type.
func (b *binder) mimTypesOf(t *schema.Type) []*schema.Type {
	var types []*schema.Type
	for _, e := range b.order {
		if within(b.ARM, e.Type, t) {
			for _, selection := range b.byARM[e].Selections {
				types = lists.AppendNew(types, selection.Types...)
			}
		}
	}
	return types
}

func (b *binder) bindAttributes(e *schema.Entity) {
	from, mapped := cursor{types: b.mimTypesOf(e.Type)}, b.byARM[e]
	for _, d := range b.drafts[e].attributes {
		if from.types == nil {
			if d.strict {
				b.fail(true, d.part.Name.Errorf(`no mapping says which instances of %s stand for %s; add "mim"`, b.MIM.RootNames(), e.Name))
			}
			continue
		}
		for _, given := range d.part.Clauses {
			if clause, err := b.clause(written[*mapfile.Clause]{given, d.strict}, d.attribute, from); !b.fail(d.strict, err) && clause != nil {
				mapped.clauses[d.attribute.Root] = append(mapped.clauses[d.attribute.Root], clause)
			}
		}
	}
}

// hasMandatoryClauses reports whether each mandatory attribute has a clause. Otherwise every instance would lack a value.
func (b *binder) hasMandatoryClauses(e *schema.Entity) bool {
	shape := b.ARM.Shape(e)
	for _, field := range shape.Slots {
		if field.Mandatory && field.Kind == express.Explicit && len(b.Clauses(shape, field)) == 0 {
			for _, entry := range b.drafts[e].selections {
				b.fail(entry.strict, entry.part.Name.Errorf("%s needs a value for %s, but no clause gives one", e.Name, field.Name))
			}
			return false
		}
	}
	return true
}
