package schema

import (
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// TypeOf returns the declared type of a reference or call, or nil where none is declared.
// Published schemas break their own declarations, so the answer is a hint, never a guarantee.
func (s *Scope) TypeOf(e *express.Expr) *Type { return s.typeOf(e, maxQualifiers) }

// maxQualifiers is how far TypeOf looks down a chain such as a.b[1].c: callers ask at every link.
const maxQualifiers = 64

func (s *Scope) typeOf(e *express.Expr, depth int) *Type {
	if depth == 0 {
		return nil
	}
	switch e.Op {
	case express.Self:
		return s.Self
	case express.Name:
		return typeOfSymbol(s.Lookup(e.Text))
	case express.Attr:
		if a := s.typeOf(e.Args[0], depth-1).attribute(e.Text); a != nil {
			return a.Type
		}
	case express.Group:
		if entity := s.LookupEntity(e.Text); entity != nil {
			return entity.Type
		}
	case express.Index:
		return s.typeOf(e.Args[0], depth-1).element()
	case express.Query:
		return s.typeOf(e.Args[0], depth-1)
	case express.Call:
		return s.typeOfCall(e)
	}
	return nil
}

// ElementTypeOf is TypeOf for the elements of an aggregate expression.
func (s *Scope) ElementTypeOf(e *express.Expr) *Type { return s.TypeOf(e).element() }

// AttributeOf returns the attribute that an Attr expression names, if its operand is declared as an entity that has it.
func (s *Scope) AttributeOf(e *express.Expr) *Attribute { return s.TypeOf(e.Args[0]).attribute(e.Text) }

func (t *Type) element() *Type {
	if t == nil {
		return nil
	}
	return t.Base.Element
}

func (t *Type) attribute(key string) *Attribute {
	if t == nil || t.Base.Entity == nil {
		return nil
	}
	return t.Base.Entity.Attribute(key)
}

func typeOfSymbol(symbol Symbol) *Type {
	switch symbol := symbol.(type) {
	case *Variable:
		return symbol.Type
	case *Attribute:
		return symbol.Type
	case *Constant:
		return symbol.Type
	case *Algorithm:
		return symbol.Result
	case *Type:
		if symbol.Entity != nil {
			return symbol.Entity.Extent
		}
	}
	return nil
}

func (s *Scope) typeOfCall(e *express.Expr) *Type {
	switch callee := s.LookupCallee(e.Text).(type) {
	case *Algorithm:
		return callee.Result
	case *Type:
		return callee
	}
	if e.IsCall("usedin", 2) {
		if text, ok := s.ConstantString(e.Args[1]); ok {
			if role, _ := s.Model.ResolveRole(text); role.Entity != nil {
				return role.Entity.Extent
			}
		}
	}
	return nil
}

// ConstantString folds string literals, string constants and their concatenation.
func (s *Scope) ConstantString(e *express.Expr) (string, bool) {
	if e.Op == express.StringLit {
		return e.Text, true
	}
	var text strings.Builder
	budget := 1000
	ok := s.appendConstantString(&text, e, &budget)
	return text.String(), ok
}

// maxFolded bounds the bytes of a folded string; a longer one is built when it is evaluated.
const maxFolded = 4096

// The budget ends the walk through constants that are defined by each other.
func (s *Scope) appendConstantString(text *strings.Builder, e *express.Expr, budget *int) bool {
	*budget--
	if *budget < 0 {
		return false
	}
	switch e.Op {
	case express.StringLit:
		if text.Len()+len(e.Text) > maxFolded {
			return false
		}
		text.WriteString(e.Text)
		return true
	case express.Add:
		return s.appendConstantString(text, e.Args[0], budget) && s.appendConstantString(text, e.Args[1], budget)
	case express.Name:
		if constant, ok := s.Lookup(e.Text).(*Constant); ok {
			return constant.Scope.appendConstantString(text, constant.Value, budget)
		}
	}
	return false
}
