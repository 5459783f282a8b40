package assist

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
)

// slot is what the schema says of the place where a value stands. What is not known is nil.
type slot struct {
	field *schema.Field
	// expected is the field's type, or that of an element or typed value within it.
	expected *schema.Type
	// parameter counts from 1 among the parameters of a Part 21 part. It is otherwise zero.
	parameter, parameters int
	part                  *schema.Entity
}

func (v *view) slotOf(n *halftyped.Node) slot {
	parent := n.Parent
	switch {
	case parent == nil || n.IsKey() || isListed(n):
		return slot{}
	case parent.Kind == halftyped.List:
		s := v.slotOf(parent)
		if s.expected != nil {
			s.expected = s.expected.Base.Element
		}
		return s
	case parent.Kind == halftyped.Call && parent.Parent != nil && parent.Parent.Kind == halftyped.Record:
		return v.parameterSlot(parent, n.Index())
	case parent.Kind == halftyped.Call:
		s := v.slotOf(parent)
		s.expected = v.typeNamed(parent.Text)
		return s
	case n.IsUnder(jsonyaml.KeyRef):
		return v.slotOf(parent)
	case n.IsUnder(jsonyaml.KeyValue):
		s := v.slotOf(parent)
		s.expected = v.definedType(parent)
		return s
	case n.Key != nil:
		if field := v.fieldUnder(v.shapeOf(parent), n.Key.Text); field != nil {
			return slot{field: field, expected: field.Type}
		}
	}
	return slot{}
}

func (v *view) fieldUnder(shape *schema.Shape, key string) *schema.Field {
	if shape != nil {
		if fields := format.FieldsFor(v.model, shape, key); len(fields) == 1 {
			return fields[0]
		}
	}
	return nil
}

func (v *view) parameterSlot(part *halftyped.Node, index int) slot {
	entity, fields := v.parametersOf(part)
	if index >= len(fields) {
		return slot{}
	}
	return slot{field: fields[index], expected: fields[index].Type, parameter: index + 1, parameters: len(fields), part: entity}
}

// parametersOf returns what one NAME(...) of a record holds: all slots, or in a complex instance
// the entity's own. Those are known even while another part is half typed.
func (v *view) parametersOf(part *halftyped.Node) (*schema.Entity, []*schema.Field) {
	t := v.typeNamed(part.Text)
	if t == nil || t.Entity == nil {
		return nil, nil
	}
	shape := v.shapeOf(part.Parent)
	if shape == nil {
		shape = v.model.Shape(t.Entity)
	}
	if !part.Parent.Bracketed {
		return t.Entity, shape.Slots
	}
	return t.Entity, format.OwnFields(shape, t.Entity)
}

// admits reports whether an instance of a shape may stand in the slot, under every redeclaration.
func (s slot) admits(shape *schema.Shape) bool {
	fits := func(t *schema.Type) bool {
		return t.Base.Kind == express.GenericType || t.Base.Kind == express.GenericEntityType || t.HoldsInstances() && shape.Types.Has(t.Base.ID)
	}
	return shape != nil && s.expected != nil && fits(s.expected) && (s.field == nil || !slices.ContainsFunc(s.field.Also, func(other *schema.Attribute) bool {
		element, _ := other.Type.Innermost()
		return element.HoldsOnlyInstances() && !fits(element)
	}))
}

// isReference reports whether a scalar names an instance.
func (v *view) isReference(n *halftyped.Node) bool {
	switch {
	case n.Kind != halftyped.Scalar || n.Text == "" || n.IsKey():
		return false
	case v.Records != nil:
		return n.Text[0] == '#' && !n.Quoted
	}
	return n.IsUnder(jsonyaml.KeyRef) || v.slotOf(n).expected.HoldsOnlyInstances()
}

// isTypeName reports whether a node is written where an entity or defined type is named.
func isTypeName(n *halftyped.Node) bool {
	return n.Kind == halftyped.Call || n.Kind == halftyped.Scalar && (n.IsUnder(jsonyaml.KeyType) || n.Key == nil && !n.IsKey() && n.Parent != nil && n.Parent.IsUnder(jsonyaml.KeyType))
}
