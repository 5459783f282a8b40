// Package mapping checks mapping files against an ARM and a MIM, and compiles their paths to
// steps that package lift follows.
package mapping

import (
	"slices"

	"github.com/steplint/steplint/internal/express/schema"
)

// Mapping is every clause that applies between two models. It never changes once it is bound.
type Mapping struct {
	ARM, MIM *schema.Model
	// Entities are those that some MIM instance can stand for.
	Entities []*Entity
	byARM    map[*schema.Entity]*Entity
}

// Entity is the mapping of one ARM entity.
type Entity struct {
	ARM *schema.Entity
	// Selections are the ways in which a MIM instance can stand for the entity; one is enough.
	Selections []Selection
	// clauses is keyed by root attribute.
	clauses map[*schema.Attribute][]*Clause
}

// Selection picks the instances from which Steps lead somewhere. Each is of one of Types.
type Selection struct {
	Types []*schema.Type
	Steps []Step
}

// Clause is one way to find the values of an ARM attribute.
type Clause struct {
	Steps []Step
	// Type is that of the attribute.
	Type *schema.Type
	// To, if set, is the entity or select that instances must be of, or the defined type that other values take.
	To *schema.Type
	// Join, if set, goes between the texts reached to make them one.
	Join *string
	// Presence is set if the value is whether the steps lead anywhere.
	Presence bool
}

// Clauses returns those that give a field its values: the ones of the most specific entities that have any.
func (m *Mapping) Clauses(shape *schema.Shape, field *schema.Field) []*Clause {
	own := func(e *schema.Entity) []*Clause {
		if mapped := m.byARM[e]; mapped != nil {
			return mapped.clauses[field.Root]
		}
		return nil
	}
	var clauses []*Clause
	for _, e := range shape.Entities {
		overrides := func(other *schema.Entity) bool { return other != e && other.IsA(e) && len(own(other)) > 0 }
		if !slices.ContainsFunc(shape.Entities, overrides) {
			clauses = append(clauses, own(e)...)
		}
	}
	return clauses
}

// Op is what a step does with a value.
type Op uint8

// The steps. Those up to Forbid pass the value on or drop it; the others lead to further values.
const (
	Is        Op = iota // the value is of Type
	IsExactly           // the instance is of Type, and of no subtype
	Equals              // the value is Literal
	StandsFor           // one of Entities selects the instance
	Require             // Branches[0] leads somewhere
	Forbid              // Branches[0] leads nowhere

	Read     // the value of Role's attribute, which may be derived or inverse
	Elements // the element at Index, or all
	Users    // the instances that refer to this one in Role, at Index or anywhere
	Holders  // the instances whose value in Role equals this one
	Union    // what any of Branches gives
	Product  // what any of Branches gives, if each gives something
	Meet     // what each of Branches gives
	Repeat   // what one or more rounds of Branches[0] give
)

// Step is one move along a path.
type Step struct {
	Op   Op
	Type *schema.Type
	// Narrows marks an Is that asks for a subtype of the last instance on its path.
	Narrows bool
	Role    schema.Role
	// Index counts from 1. Zero is any element.
	Index    int
	Literal  Literal
	Entities []*Entity
	Branches [][]Step
}

// Literal is a value written in a path.
type Literal struct {
	// Text is a string, or the name of an enumeration item or logical.
	Text     string
	IsNumber bool
	Number   float64
}

// moves reports whether steps can end at another value than they start from.
func moves(steps []Step) bool {
	return slices.ContainsFunc(steps, func(s Step) bool {
		return s.Op > Forbid && (s.Branches == nil || slices.ContainsFunc(s.Branches, moves))
	})
}
