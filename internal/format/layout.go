package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// Layout is a shape, with the names that its instances have used for attributes.
type Layout struct {
	Shape *schema.Shape
	// Name is that of the shape.
	Name string
	ID   population.ShapeID

	model  *schema.Model
	fields map[string][]*schema.Field
}

// Layout returns that of a combination of entities. With the error, which names a limit, comes one that must not be used.
func (b *Builder) Layout(entities ...*schema.Entity) (l *Layout, err error) {
	shape := b.Pop.Model.Shape(entities...)
	if l = b.layouts[shape]; l == nil {
		l = &Layout{Shape: shape, Name: shape.String(), model: b.Pop.Model, fields: map[string][]*schema.Field{}}
		l.ID, err = b.Pop.AddShape(shape)
		if b.layouts == nil {
			b.layouts = map[*schema.Shape]*Layout{}
		}
		b.layouts[shape] = l
	}
	return l, err
}

// Fields is FieldsFor, resolved once for each spelling.
func (l *Layout) Fields(key string) []*schema.Field {
	fields, known := l.fields[key]
	if !known {
		fields = FieldsFor(l.model, l.Shape, key)
		l.fields[key] = fields
	}
	return fields
}

// FieldsFor returns the fields that a key may mean in an instance of the shape: none if it is
// unknown, and several if it is ambiguous.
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

// OwnFields returns the explicit attributes that one entity of a shape declares.
func OwnFields(shape *schema.Shape, entity *schema.Entity) []*schema.Field {
	fields := make([]*schema.Field, len(entity.Explicit))
	for i, attribute := range entity.Explicit {
		fields[i] = shape.Field(attribute)
	}
	return fields
}

// Writable lists, for a message, the attributes that an instance of a shape can be given.
func Writable(shape *schema.Shape) string {
	const shown = 12
	var names []string
	for _, field := range shape.Slots {
		if field.Kind == express.Explicit {
			names = append(names, field.Name)
		}
	}
	return schema.ListWords(names, shown)
}
