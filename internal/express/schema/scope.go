package schema

import (
	"iter"
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/source"
)

// Scope is the names visible at one point of a schema.
type Scope struct {
	Model  *Model
	Schema *Schema
	// Self is the entity or defined type whose declaration encloses the scope, if any.
	Self *Type
	// Algorithm is the innermost enclosing algorithm, if any.
	Algorithm *Algorithm

	// file holds the scope's text: the schema's, or that of a correction.
	file     *source.File
	parent   *Scope
	names    map[string]Symbol
	variable *Variable
	// attributes marks the scope in which Self's attributes are visible.
	attributes bool
}

func (s *Scope) child() *Scope {
	return &Scope{Model: s.Model, Schema: s.Schema, Self: s.Self, Algorithm: s.Algorithm, file: s.file, parent: s}
}

func (s *Scope) with(key string, v *Variable) (*Scope, *Variable) {
	inner := s.child()
	inner.variable, v.Decl, v.FromScope = v, Decl{Name: key, Key: key}, s
	return inner, v
}

// InQuery returns the scope of a QUERY's condition, and its variable.
func (s *Scope) InQuery(e *express.Expr) (*Scope, *Variable) {
	return s.with(e.Text, &Variable{From: e.Args[0]})
}

// InStatement returns the scope of a statement's body, and the variable of an ALIAS or REPEAT, or nil.
func (s *Scope) InStatement(stmt *express.Stmt) (*Scope, *Variable) {
	switch {
	case stmt.Kind == express.AliasStmt:
		return s.with(stmt.Var.Key, &Variable{For: stmt.Value})
	case stmt.Var.Key != "":
		return s.with(stmt.Var.Key, &Variable{Type: s.Model.Types[express.NumberType]})
	}
	return s, nil
}

// IsClosed reports whether the scope's expressions need neither an instance nor a call to be evaluated.
func (s *Scope) IsClosed() bool { return s.Algorithm == nil && (s.Self == nil || s.Self.Entity == nil) }

// Place locates a span in the scope's file.
func (s *Scope) Place(span source.Span) source.Place {
	return source.Place{File: s.file, Span: span}
}

// Lookup returns what a lower-case name means in an expression, or nil.
func (s *Scope) Lookup(key string) Symbol {
	var found Symbol
	for scope := s; scope != nil && found == nil; scope = scope.parent {
		found = scope.own(key)
	}
	// An item may share its name with a type, which is no value outside a rule's FOR list.
	t, isType := found.(*Type)
	if found != nil && (!isType || s.HasExtent(t)) {
		return found
	}
	item := s.Model.items[key]
	if item != nil {
		return item
	}
	return found
}

func (s *Scope) own(key string) Symbol {
	if s.variable != nil && s.variable.Key == key {
		return s.variable
	}
	if s.attributes {
		if a := s.Self.Entity.Attribute(key); a != nil {
			return a
		}
	}
	return s.names[key]
}

// HasExtent reports whether an enclosing global rule lists the entity after FOR.
func (s *Scope) HasExtent(t *Type) bool {
	for a := s.Algorithm; a != nil; a = a.Outer {
		if slices.Contains(a.For, t.Entity) {
			return true
		}
	}
	return false
}

// LookupType finds a type or entity, passing over variables and attributes of the same name.
func (s *Scope) LookupType(key string) *Type {
	for scope := s; scope != nil; scope = scope.parent {
		if t, ok := scope.names[key].(*Type); ok {
			return t
		}
	}
	return nil
}

// LookupEntity finds the entity of a group qualifier. Modules often name a supertype that they
// interface only implicitly, so any loaded schema may supply it.
func (s *Scope) LookupEntity(key string) *Entity {
	if t := s.LookupType(key); t != nil {
		return t.Entity
	}
	declared := s.Model.declared[key]
	if len(declared) == 1 {
		return declared[0].Entity
	}
	if s.Self != nil && s.Self.Entity != nil {
		for _, ancestor := range s.Self.Entity.Lineage {
			if ancestor.Key == key {
				return ancestor
			}
		}
	}
	return nil
}

// LookupCallee finds the algorithm or entity that a call names, or nil.
func (s *Scope) LookupCallee(key string) Symbol {
	for scope := s; scope != nil; scope = scope.parent {
		if a, ok := scope.names[key].(*Algorithm); ok && a.Syntax.Kind != express.Rule {
			return a
		}
	}
	if e := s.LookupEntity(key); e != nil {
		return e.Type
	}
	return nil
}

// QualifiedItem resolves an expression of the form enumeration.item. The item is nil if the
// enumeration lacks it, and both are nil if the expression has another meaning.
func (s *Scope) QualifiedItem(e *express.Expr) (*Type, *Item) {
	if e.Op != express.Attr || e.Args[0].Op != express.Name {
		return nil, nil
	}
	t := s.LookupType(e.Args[0].Text)
	if t == nil || t.Base.Kind != express.EnumerationType {
		return nil, nil
	}
	if item := s.Model.items[e.Text]; item != nil && item.isOf(t.Family()) {
		return t, item
	}
	switch s.Lookup(e.Args[0].Text).(type) {
	case *Type, *Item:
		return t, nil
	}
	return nil, nil
}

// Names yields the names visible in the scope, for suggestions.
func (s *Scope) Names() iter.Seq[string] { return s.candidates(func(Symbol) bool { return true }) }

func (s *Scope) candidates(fits func(Symbol) bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for scope := s; scope != nil; scope = scope.parent {
			var names []string
			if scope.variable != nil && fits(scope.variable) {
				names = append(names, scope.variable.Name)
			}
			if scope.attributes && fits(&Attribute{}) {
				names = slices.AppendSeq(names, scope.Self.Entity.AttributeNames())
			}
			for key, symbol := range scope.names {
				switch decl := symbol.Declared(); {
				case !fits(symbol):
				case decl.Key == key:
					names = append(names, decl.Name)
				default:
					names = append(names, key)
				}
			}
			for _, name := range names {
				if !yield(name) {
					return
				}
			}
		}
	}
}
