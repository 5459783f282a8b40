package schema

import (
	"iter"
	"slices"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// Entity is a resolved ENTITY. Its name, place, scope and WHERE rules are those of its Type.
type Entity struct {
	*Type
	Syntax               *express.Entity
	Supertypes, Subtypes []*Entity
	// Lineage is every supertype and then the entity itself, in Part 21 order.
	Lineage []*Entity
	// Attributes are those declared or redeclared here. Explicit leaves out all but the new
	// explicit ones: it is the entity's own part of a Part 21 record.
	Attributes, Explicit []*Attribute
	Abstract             bool
	Constraints          []*Constraint
	Uniques              []*Unique
	// Extent is SET OF the entity: the type of its name in a global rule.
	Extent *Type
}

// NameID numbers the distinct attribute names of a model. Zero is no attribute's name.
type NameID uint32

// Attribute is one declaration or redeclaration of an attribute.
type Attribute struct {
	Decl
	ID       uint32
	NameID   NameID
	Kind     express.AttributeKind
	Owner    *Entity
	Type     *Type
	Optional bool
	// Root is the first declaration, which is the attribute itself unless it Redeclares another.
	Root, Redeclares *Attribute
	Syntax           *express.Attribute
	// For is the role that an inverse attribute reads backwards.
	For Role
	// Correction is set for a derived attribute that an erratum corrects.
	Correction *Correction
}

// Role is an attribute as used by instances of one entity, which may be a subtype of its owner.
type Role struct {
	Entity *Entity
	// Attribute is a Root.
	Attribute *Attribute
}

// Unique is a uniqueness rule.
type Unique struct {
	// ID is the rule id that findings carry, and Name is ENTITY.LABEL as declared.
	ID, Name   string
	Attributes []*Attribute
	Place      source.Place
}

// Text is the rule's attribute list on one line.
func (u *Unique) Text() string { return express.OneLine(u.Place) }

// IsA reports whether e is other or one of its subtypes.
func (e *Entity) IsA(other *Entity) bool { return slices.Contains(e.Lineage, other) }

// Attribute finds an attribute by its lower-case name, looking at the entity before its supertypes.
func (e *Entity) Attribute(key string) *Attribute {
	var found *Attribute
	for _, ancestor := range e.Lineage {
		for _, a := range ancestor.Attributes {
			if a.Key == key && (found == nil || ancestor.IsA(found.Owner)) {
				found = a
			}
		}
	}
	return found
}

// AttributeNames yields the names of the entity's own and inherited attributes.
func (e *Entity) AttributeNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, ancestor := range e.Lineage {
			for _, a := range ancestor.Attributes {
				if !yield(a.Name) {
					return
				}
			}
		}
	}
}

// Descendants returns the entity and all its subtypes, each once.
func (e *Entity) Descendants() []*Entity { return WithSubtypes(e) }

// WithSubtypes returns the entities and then their other subtypes, each once and the nearest first.
func WithSubtypes(entities ...*Entity) []*Entity {
	return graphs.BreadthFirst(entities, func(e *Entity) []*Entity { return e.Subtypes })
}

// AttributeName returns the number of a lower-case attribute name, or zero if no entity has it.
func (m *Model) AttributeName(key string) NameID { return m.attributeNames[key] }

// String is ENTITY.ATTRIBUTE as declared.
func (a *Attribute) String() string { return a.Owner.Name + "." + a.Name }

// IsNewName reports whether the declaration brings in a name: it is no redeclaration, or is RENAMED.
func (a *Attribute) IsNewName() bool { return a.Redeclares == nil || a.Redeclares.Key != a.Key }

// mandatory holds even against a redeclaration that wrongly adds OPTIONAL.
func (a *Attribute) mandatory() bool {
	return !a.Optional || a.Redeclares != nil && a.Redeclares.mandatory()
}

func (a *Attribute) refines(other *Attribute) bool {
	return a.Owner != other.Owner && a.Owner.IsA(other.Owner)
}
