package schema

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
)

// Shape is the layout that all instances of one combination of entities share.
type Shape struct {
	// Leaves are the entities that have no subtype in the combination, in alphabetical order.
	Leaves []*Entity
	// Entities adds the supertypes, in the order that gives Part 21's internal mapping.
	Entities []*Entity
	// Types is TYPEOF of an instance.
	Types TypeSet
	// Fields starts with the Slots: the explicit attributes, whose values are stored.
	Fields, Slots []*Field

	// HasNamesakes is set if one name stands for two of the fields.
	HasNamesakes bool
	// byRoot and byName hold an index into fields, whose first entry is nil.
	byRoot, byName []uint16
	fields         []*Field
}

// Field is an attribute as one Shape has it, after all redeclarations.
type Field struct {
	// Attribute is the most specific declaration, and a derived one if there is any.
	*Attribute
	// Also holds redeclarations in other branches of the combination, which must hold too.
	Also []*Attribute
	// Narrowed holds the declarations that these redeclare, the nearest first. Their constraints remain.
	Narrowed []*Attribute
	// Slot is the position of the stored value, or -1.
	Slot int
	// Mandatory is true if any declaration is not OPTIONAL.
	Mandatory bool
	// Direct is true if rules read the stored value as it is: the attribute is not derived, and
	// no aggregate in it has bounds that depend on the instance.
	Direct bool
}

// Declarations returns all that hold of the field, the most specific first.
func (f *Field) Declarations() []*Attribute {
	return slices.Concat([]*Attribute{f.Attribute}, f.Also, f.Narrowed)
}

// Field returns the shape's field for any declaration of an attribute, or nil.
func (s *Shape) Field(a *Attribute) *Field { return s.fields[s.byRoot[a.Root.ID]] }

// FieldNamed returns the field that has this name, or had it before RENAMED, or nil.
func (s *Shape) FieldNamed(name NameID) *Field { return s.fields[s.byName[name]] }

// Is reports whether instances of the shape are of the entity.
func (s *Shape) Is(e *Entity) bool { return s.Types.Has(e.ID) }

// String joins the leaves with "+", as findings name an instance's entity.
func (s *Shape) String() string {
	if len(s.Leaves) == 1 {
		return s.Leaves[0].Name
	}
	return strings.Join(lists.Map(s.Leaves, func(e *Entity) string { return e.Name }), "+")
}

// FieldNames yields the name of each field.
func (s *Shape) FieldNames() iter.Seq[string] {
	return slices.Values(lists.Map(s.Fields, func(f *Field) string { return f.Name }))
}

// Connected reports whether the entities form one inheritance graph, as those of an instance must.
func (s *Shape) Connected() bool {
	reached := slices.Clone(s.Leaves[0].Lineage)
	rest := slices.Clone(s.Leaves[1:])
	for len(rest) > 0 {
		next := slices.IndexFunc(rest, func(leaf *Entity) bool { return slices.ContainsFunc(reached, leaf.IsA) })
		if next < 0 {
			return false
		}
		reached = append(reached, rest[next].Lineage...)
		rest = slices.Delete(rest, next, next+1)
	}
	return true
}

const (
	// MaxShapes bounds the combinations of entities in one population.
	MaxShapes = 10_000
	maxFields = 1<<16 - 1
)

// ErrTooManyShapes reports that a population passed MaxShapes.
var ErrTooManyShapes = fmt.Errorf("limit of %d different combinations of entity types passed", MaxShapes)

// Shape returns the layout of an instance of all these entities; there must be at least one.
// The same combination gives the same pointer.
func (m *Model) Shape(entities ...*Entity) *Shape {
	leaves := leavesOf(entities)
	var key []byte
	for _, leaf := range leaves {
		key = binary.AppendUvarint(key, uint64(leaf.ID))
	}
	return m.shapes.Get(string(key), func() *Shape { return m.newShape(leaves) })
}

func leavesOf(entities []*Entity) []*Entity {
	sorted := slices.Clone(entities)
	slices.SortFunc(sorted, CompareEntities)
	sorted = slices.Compact(sorted)
	return slices.DeleteFunc(slices.Clone(sorted), func(e *Entity) bool {
		return slices.ContainsFunc(sorted, func(other *Entity) bool { return other != e && other.IsA(e) })
	})
}

// CompareEntities orders entities as Part 21 does: by upper-case name, so "_" follows the letters.
func CompareEntities(a, b *Entity) int {
	return cmp.Or(strings.Compare(strings.ToUpper(a.Name), strings.ToUpper(b.Name)), cmp.Compare(a.ID, b.ID))
}

func (m *Model) newShape(leaves []*Entity) *Shape {
	s := &Shape{
		Leaves: leaves,
		Types:  m.newTypeSet(),
		byRoot: make([]uint16, len(m.Attributes)),
		byName: make([]uint16, len(m.attributeNames)+1),
		fields: []*Field{nil},
	}
	for _, leaf := range leaves {
		for _, e := range leaf.Lineage {
			if !s.Is(e) {
				s.Entities = append(s.Entities, e)
				s.Types.addAdmitting(e.Type)
			}
		}
	}
	for _, e := range s.Entities {
		for _, a := range e.Explicit {
			s.addField(a, len(s.fields)-1)
		}
	}
	slots := len(s.fields) - 1
	for _, e := range s.Entities {
		for _, a := range e.Attributes {
			s.addAttribute(a)
		}
	}
	s.Fields = s.fields[1:]
	s.Slots = s.Fields[:slots]
	for _, field := range s.Fields {
		field.Mandatory = field.mandatory() || slices.ContainsFunc(field.Also, (*Attribute).mandatory)
		field.Direct = field.Kind == express.Explicit
		for t := field.Type; t.Element != nil; t = t.Element {
			field.Direct = field.Direct && !t.HasDynamicBounds()
		}
	}
	return s
}

func (s *Shape) addField(root *Attribute, slot int) {
	if len(s.fields) > maxFields {
		panic(fmt.Sprintf("limit of %d attributes in one instance passed", maxFields))
	}
	s.byRoot[root.ID] = uint16(len(s.fields))
	s.fields = append(s.fields, &Field{Attribute: root, Slot: slot})
}

func (s *Shape) addAttribute(a *Attribute) {
	if s.Field(a) == nil {
		s.addField(a.Root, -1)
	}
	named := s.FieldNamed(a.NameID)
	s.HasNamesakes = s.HasNamesakes || named != nil && named.Root != a.Root
	if named == nil || a.refines(named.Attribute) {
		s.byName[a.NameID] = s.byRoot[a.Root.ID]
	}
	if a.Redeclares == nil {
		return
	}
	field := s.Field(a)
	var latest []*Attribute
	for _, earlier := range append([]*Attribute{field.Attribute}, field.Also...) {
		if a.refines(earlier) {
			field.Narrowed = slices.Insert(field.Narrowed, 0, earlier)
		} else {
			latest = append(latest, earlier)
		}
	}
	latest = append(latest, a)
	first := max(slices.IndexFunc(latest, func(a *Attribute) bool { return a.Kind == express.Derived }), 0)
	field.Attribute = latest[first]
	field.Also = slices.Delete(latest, first, first+1)
}
