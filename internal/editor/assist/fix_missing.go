package assist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/source"
)

// filler gathers the edits that complete an instance, and the names of what they add.
type filler struct {
	*view
	shape *schema.Shape
	edits []diag.Edit
	names []string
}

// addMissing gives each attribute that needs a value a placeholder.
func (v *view) addMissing(owner *halftyped.Node) diag.Fix {
	f := filler{view: v, shape: v.shapeOf(owner)}
	switch {
	case f.shape == nil:
	case owner.Kind == halftyped.Record:
		f.fillRecord(owner)
	default:
		f.fillObject(owner.Resolved())
	}
	slices.SortStableFunc(f.edits, func(a, b diag.Edit) int { return cmp.Compare(a.Place.Span.Start, b.Place.Span.Start) })
	title := "Add missing attributes: "
	if len(f.names) == 1 {
		title = "Add missing attribute: "
	}
	return diag.Fix{Title: title + schema.ListWords(f.names, 6), Edits: f.edits}
}

func needsValue(field *schema.Field) bool { return field.Mandatory && field.Kind == express.Explicit }

func (f *filler) valueFor(field *schema.Field) string {
	f.names = append(f.names, source.Clip(field.Name, 80))
	switch {
	case field.Kind == express.Derived:
		return "*"
	case !field.Mandatory:
		return "$"
	}
	return f.placeholder(field.Type)
}

func (f *filler) parameters(fields []*schema.Field) string {
	values := make([]string, len(fields))
	for i, field := range fields {
		values[i] = f.valueFor(field)
	}
	return strings.Join(values, ",")
}

func (f *filler) fillRecord(record *halftyped.Node) {
	var given []*schema.Entity
	for _, part := range record.Children {
		entity, fields := f.parametersOf(part)
		given = append(given, entity)
		if !part.Closed || len(part.Children) > len(fields) {
			continue
		}
		for i, parameter := range part.Children {
			if parameter.Text == "$" && !parameter.Quoted && needsValue(fields[i]) {
				f.edits = append(f.edits, f.replace(parameter.Span, f.valueFor(fields[i])))
			}
		}
		if rest := f.parameters(fields[len(part.Children):]); rest != "" && len(part.Children) > 0 {
			f.edits = append(f.edits, f.insert(part.End-1, ","+rest))
		} else if rest != "" {
			f.edits = append(f.edits, f.insert(part.End-1, rest))
		}
	}
	if !record.Bracketed {
		return
	}
	for _, entity := range slices.SortedFunc(slices.Values(f.shape.Entities), schema.CompareEntities) {
		if slices.Contains(given, entity) {
			continue
		}
		at := record.Children[len(given)-1].End
		if next := slices.IndexFunc(given, func(e *schema.Entity) bool { return schema.CompareEntities(entity, e) < 0 }); next >= 0 {
			at = record.Children[next].Start
		}
		f.edits = append(f.edits, f.insert(at, strings.ToUpper(entity.Name)+"("+f.parameters(format.OwnFields(f.shape, entity))+")"))
	}
}

func (f *filler) fillObject(object *halftyped.Node) {
	if slices.ContainsFunc(object.Members(), hasOpaqueKey) {
		return
	}
	given := f.givenFields(object, f.shape)
	var added []string
	for _, field := range f.shape.Slots {
		switch member := given[field]; {
		case !needsValue(field) || member != nil && !isNull(member.Resolved()):
		case member == nil || member.Parent != object:
			added = append(added, f.spell(f.keyFor(f.shape, field))+": "+f.valueFor(field))
		case member.Start < member.End:
			f.edits = append(f.edits, f.replace(member.Span, f.valueFor(field)))
		case member.Key.Closed:
			f.edits = append(f.edits, f.insert(member.Start, " "+f.valueFor(field)))
		default:
			f.edits = append(f.edits, f.insert(member.Start, ": "+f.valueFor(field)))
		}
	}
	if len(added) > 0 {
		f.edits = append(f.edits, f.appendTo(object, added...))
	}
}

// hasOpaqueKey holds for a YAML key that is explicit, anchored, tagged or an alias. An outline does
// not tell which attribute it gives, so a fix could give that attribute twice.
func hasOpaqueKey(member *halftyped.Node) bool {
	key := member.Key
	return key.Kind != halftyped.Scalar || !key.Quoted && strings.IndexAny(key.Text, "?&!") == 0
}

func isNull(n *halftyped.Node) bool {
	return n.Kind == halftyped.Scalar && !n.Quoted && slices.Contains([]string{"", "~", "null", "Null", "NULL"}, n.Text)
}
