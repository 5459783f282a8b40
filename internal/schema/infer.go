package schema

import (
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// TypeOf returns the declared type of a reference or call, or nil where none is declared.
// Published schemas break their own declarations, so the answer is a hint, never a guarantee.
func (s *Scope) TypeOf(e *express.Expr) *Type {
	switch e.Op {
	case express.Self:
		return s.Self
	case express.Name:
		return typeOfSymbol(s.Lookup(e.Text))
	case express.Attr:
		if a := s.AttributeOf(e); a != nil {
			return a.Type
		}
	case express.Group:
		if entity := s.LookupEntity(e.Text); entity != nil {
			return entity.Type
		}
	case express.Index:
		return s.ElementTypeOf(e.Args[0])
	case express.Query:
		return s.TypeOf(e.Args[0])
	case express.Call:
		return s.typeOfCall(e)
	}
	return nil
}

// ElementTypeOf is TypeOf for the elements of an aggregate expression.
func (s *Scope) ElementTypeOf(e *express.Expr) *Type {
	if t := s.TypeOf(e); t != nil {
		return t.Base.Element
	}
	return nil
}

// AttributeOf returns the attribute that an Attr expression names, if its operand is declared as an entity that has it.
func (s *Scope) AttributeOf(e *express.Expr) *Attribute {
	if owner := s.TypeOf(e.Args[0]); owner != nil && owner.Base.Entity != nil {
		return owner.Base.Entity.Attribute(e.Text)
	}
	return nil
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
	var text strings.Builder
	budget := 1000
	ok := s.appendConstantString(&text, e, &budget)
	return text.String(), ok
}

// The budget ends the walk through constants that are defined by each other.
func (s *Scope) appendConstantString(text *strings.Builder, e *express.Expr, budget *int) bool {
	if *budget--; *budget < 0 {
		return false
	}
	switch e.Op {
	case express.StringLit:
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
