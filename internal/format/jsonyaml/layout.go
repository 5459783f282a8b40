package jsonyaml

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// layouts remembers names as they are written, so that each spelling is resolved once.
type layouts struct {
	byName  map[string]*layout
	byShape map[*schema.Shape]*layout
	types   map[string]*schema.Type
}

func newLayouts() layouts {
	return layouts{byName: map[string]*layout{}, byShape: map[*schema.Shape]*layout{}, types: map[string]*schema.Type{}}
}

// layout is a shape with the keys that its instances have used.
type layout struct {
	shape *schema.Shape
	id    population.ShapeID
	keys  map[string][]*schema.Field
}

// typeNamed returns the type or entity that a node names, or nil.
func (b *builder) typeNamed(i index) *schema.Type {
	name := b.text(i)
	t, known := b.layouts.types[name]
	if !known {
		t = b.pop.Model.Type(name)
		b.layouts.types[name] = t
	}
	return t
}

func (b *builder) layoutOf(at index, entities ...*schema.Entity) *layout {
	shape := b.pop.Model.Shape(entities...)
	l := b.layouts.byShape[shape]
	if l == nil {
		id, err := b.pop.AddShape(shape)
		if err != nil && b.err == nil {
			b.err = source.Errorf(b.place(at), "%v", err)
		}
		l = &layout{shape: shape, id: id, keys: map[string][]*schema.Field{}}
		b.layouts.byShape[shape] = l
	}
	return l
}

// readType returns the layout that the value of $type names, or nil after a finding.
func (b *builder) readType(id population.ID, written index) *layout {
	i := b.follow(written)
	if b.nodes[i].isName() {
		l := b.layouts.byName[b.text(i)]
		if l != nil {
			return l
		}
		if entity := b.readEntity(id, written); entity != nil {
			l = b.layoutOf(i, entity)
			b.layouts.byName[b.text(i)] = l
		}
		return l
	}
	if b.nodes[i].kind != list || b.nodes[i].link == i+1 {
		b.readEntity(id, written)
		return nil
	}
	var entities []*schema.Entity
	for part := range b.children(i) {
		entity := b.readEntity(id, part)
		if entity == nil || !b.enter(part, 0) {
			return nil
		}
		if slices.Contains(entities, entity) {
			b.report(diag.Syntax, id, b.place(part), "%s appears twice in this complex instance", entity.Name)
			return nil
		}
		entities = append(entities, entity)
	}
	return b.layoutOf(i, entities...)
}

func (b *builder) readEntity(id population.ID, i index) *schema.Entity {
	switch n := b.resolved(i); {
	case n.kind == broken:
		b.blame(id, i)
	case !n.isName():
		b.report(diag.UnknownEntity, id, b.place(i), "$type takes an entity's name or a list of one or more names, found %s", b.describe(i))
	case b.typeNamed(i) != nil && b.typeNamed(i).Entity != nil:
		return b.typeNamed(i).Entity
	default:
		finding := b.unknown.Finding(b.pop, id, b.text(i), b.word(i))
		finding.Place = b.place(i)
		b.findings = append(b.findings, finding)
	}
	return nil
}

// fields returns what a key may mean: no field if it is unknown, and several if it is ambiguous.
func (l *layout) fields(model *schema.Model, key string) []*schema.Field {
	fields, known := l.keys[key]
	if !known {
		fields = FieldsFor(model, l.shape, key)
		l.keys[key] = fields
	}
	return fields
}

// FieldsFor returns the fields that a key may mean in an instance of the shape.
func FieldsFor(model *schema.Model, shape *schema.Shape, key string) []*schema.Field {
	key = strings.ToLower(key)
	entities := shape.Entities
	if dot := strings.LastIndexByte(key, '.'); dot >= 0 {
		qualifier := model.Entity(key[:dot])
		at := slices.IndexFunc(entities, func(e *schema.Entity) bool { return e == qualifier || qualifier == nil && e.Key == key[:dot] })
		if at < 0 {
			return nil
		}
		entities, key = entities[at].Lineage, key[dot+1:]
	}
	var fields []*schema.Field
	for _, entity := range entities {
		for _, attribute := range entity.Attributes {
			if attribute.Key == key && !slices.Contains(fields, shape.Field(attribute)) {
				fields = append(fields, shape.Field(attribute))
			}
		}
	}
	fields = prefer(fields, func(f *schema.Field) bool { return f.Kind == express.Explicit })
	return prefer(fields, func(f *schema.Field) bool { return f.Key == key })
}

// Ambiguity is the message for a key that may mean several fields.
func Ambiguity(shape *schema.Shape, key string, fields []*schema.Field) string {
	spellings := make([]string, len(fields))
	for i, field := range fields {
		spellings[i] = field.String()
	}
	return fmt.Sprintf("%s has %d attributes named %s; write %s", shape, len(fields), source.Quote(key), strings.Join(spellings, " or "))
}

// prefer keeps only the fields that pass a test, if any does.
func prefer(fields []*schema.Field, passes func(*schema.Field) bool) []*schema.Field {
	if !slices.ContainsFunc(fields, passes) {
		return fields
	}
	return slices.DeleteFunc(fields, func(f *schema.Field) bool { return !passes(f) })
}
