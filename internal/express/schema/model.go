// Package schema resolves parsed EXPRESS into a dictionary of types, entities and algorithms.
//
// A Model is immutable once Compile returns, apart from caches that guard themselves, so any
// number of goroutines may share it.
package schema

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// Model is a set of governing schemas with everything that they import.
type Model struct {
	// Roots are the schemas that were asked for; Schemas adds their imports.
	Roots, Schemas []*Schema
	// Types is indexed by TypeID. The first NamedTypes of them can appear in a TypeSet.
	Types      []*Type
	NamedTypes int
	// Entities and Rules hold only what the roots declare or interface.
	Entities []*Entity
	Rules    []*Algorithm
	// Algorithms, Constants and Attributes are indexed by their ID.
	Algorithms []*Algorithm
	Constants  []*Constant
	Attributes []*Attribute
	Problems   []Problem
	// Corrected is set if any part has a Correction.
	Corrected bool
	Outside

	resolved      bool
	schemasByName map[string]*Schema
	// governed maps a name that data may use to its type; more than one makes it ambiguous.
	governed       map[string][]*Type
	declared       map[string][]*Type
	attributeNames map[string]NameID
	items          map[string]*Item
	itemsByID      []*Item
	shapes         memo.Map[string, *Shape]
	typings        typings
}

// Schema is one resolved SCHEMA.
type Schema struct {
	Decl
	Syntax *express.Schema
	Scope  *Scope
	// exported holds what other schemas may interface: its own names and those it USEs.
	exported   []binding
	isExported map[string]bool
	// rivals are imported types that lost their name to another import.
	rivals     []binding
	neededOnce sync.Once
	needed     TypeSet
}

// Decl is the name and place that every declaration has.
type Decl struct {
	// Name is as declared and Key is its lower case.
	Name, Key string
	Place     source.Place
}

// Declared implements Symbol.
func (d *Decl) Declared() *Decl { return d }

// Symbol is what a name stands for: a *Type, *Attribute, *Algorithm, *Constant, *Variable or *Item.
type Symbol interface{ Declared() *Decl }

// Constant is a declared constant.
type Constant struct {
	Decl
	ID    int
	Type  *Type
	Value *express.Expr
	Scope *Scope
}

// Variable is a parameter, a local, or the variable of a QUERY, REPEAT or ALIAS.
type Variable struct {
	Decl
	// Type is nil for the variable of a QUERY or ALIAS, which has it from From or For.
	Type *Type
	// Owner, Index and Syntax are set for parameters and locals; parameters are numbered first.
	Owner  *Algorithm
	Index  int
	Syntax *express.Variable
	// From is the aggregate that a QUERY's variable ranges over, and For what an ALIAS stands for. Both are in FromScope.
	From, For *express.Expr
	FromScope *Scope
}

// Algorithm is a function, procedure or global rule.
type Algorithm struct {
	Decl
	ID     int
	Syntax *express.Algorithm
	Scope  *Scope
	// Outer is the algorithm that declares this one, if any.
	Outer              *Algorithm
	Parameters, Locals []*Variable
	Result             *Type
	For                []*Entity
	Where              []*Rule
	// Correction is set for a function that an erratum corrects.
	Correction *Correction
}

// Rule is one clause of a WHERE, in an entity, a defined type or a global rule.
type Rule struct {
	// ID is the rule id that findings carry, such as where/pipe.wr1.
	ID string
	// Name is OWNER.LABEL as declared.
	Name  string
	Expr  func() *express.Expr
	Scope *Scope
	// Fault, if set, is why the rule has no meaning. It must not be evaluated.
	Fault *source.Error
	// Correction is set if an erratum corrects the expression.
	Correction *Correction
}

// Place is where the rule's expression is written.
func (r *Rule) Place() source.Place { return r.Scope.Place(r.Expr().Span) }

// Text is the rule's expression on one line.
func (r *Rule) Text() string { return express.OneLine(r.Place()) }

// Schema returns the loaded schema with a lower-case name, or nil.
func (m *Model) Schema(key string) *Schema { return m.schemasByName[key] }

// Candidates returns the types and entities that data may call by this name, in any case,
// with or without a schema's name before it.
func (m *Model) Candidates(name string) []*Type {
	key := strings.ToLower(name)
	if qualifier, rest, qualified := strings.Cut(key, "."); qualified {
		if s := m.schemasByName[qualifier]; s != nil {
			if t, ok := s.Scope.names[rest].(*Type); ok {
				return []*Type{t}
			}
		}
	}
	return m.governed[key]
}

// Type returns the one type or entity that data calls by this name, or nil.
func (m *Model) Type(name string) *Type {
	if candidates := m.Candidates(name); len(candidates) == 1 {
		return candidates[0]
	}
	return nil
}

// HasEntities reports whether each of the names is an entity's.
func (m *Model) HasEntities(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return m.Entity(name) == nil })
}

// IsAny reports whether a shape, which may be nil, is of one of the named entities.
func (m *Model) IsAny(shape *Shape, names ...string) bool {
	return shape != nil && slices.ContainsFunc(names, func(name string) bool {
		entity := m.Entity(name)
		return entity != nil && shape.Is(entity)
	})
}

// Entity returns the one entity that data calls by this name, or nil.
func (m *Model) Entity(name string) *Entity {
	if t := m.Type(name); t != nil {
		return t.Entity
	}
	return nil
}

// EntityNames yields the names that Entity accepts, as declared where they are not renamed.
func (m *Model) EntityNames() iter.Seq[string] { return m.governedNames(true) }

// TypeNames yields the names of defined types that Type accepts.
func (m *Model) TypeNames() iter.Seq[string] { return m.governedNames(false) }

func (m *Model) governedNames(entities bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for key, types := range m.governed {
			if types[0].Key == key {
				key = types[0].Name
			}
			if (types[0].Entity != nil) == entities && !yield(key) {
				return
			}
		}
	}
}

// DeclaredNames yields the lower-case name of every type and entity in any loaded schema.
func (m *Model) DeclaredNames() iter.Seq[string] { return maps.Keys(m.declared) }

// AllRootNames returns the names of the governing schemas.
func (m *Model) AllRootNames() []string {
	return lists.Map(m.Roots, func(s *Schema) string { return s.Name })
}

// RootNames joins the names of the governing schemas, for messages.
func (m *Model) RootNames() string {
	const shown = 4
	names := m.AllRootNames()
	if len(names) > shown {
		names = append(names[:shown], "...")
	}
	return strings.Join(names, ", ")
}

// IsARM reports whether one of the schemas is named as an ARM.
func (m *Model) IsARM() bool { return m.hasNamePart("arm") }

// IsMIM reports whether one of the schemas is named as a MIM.
func (m *Model) IsMIM() bool { return m.hasNamePart("mim") }

// hasNamePart goes by ISO's custom of ending a schema's name in its kind, as in _arm or _mim_lf.
func (m *Model) hasNamePart(part string) bool {
	return slices.ContainsFunc(m.Schemas, func(s *Schema) bool { return slices.Contains(strings.Split(s.Key, "_"), part) })
}
