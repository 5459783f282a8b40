package schema

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/base/graphs"
	"github.com/steplint/steplint/internal/express"
)

// AlwaysConforms reports whether the value of a derived attribute keeps to a type, whatever the data,
// or else repeats a value that is held to that type where it comes from. Most do, and so need not
// be computed just to be checked. Variables are taken to hold what they are declared to.
func (a *Attribute) AlwaysConforms(t *Type) bool {
	return (&conformanceProof{entered: map[*Algorithm]bool{}}).holds(a.Owner.Scope, a.Syntax.Value, t)
}

type conformanceProof struct {
	entered map[*Algorithm]bool
	steps   int
}

func (p *conformanceProof) holds(s *Scope, e *express.Expr, t *Type) bool {
	const maxSteps = 1000
	p.steps++
	own := s.TypeOf(e)
	switch {
	case p.steps > maxSteps:
		return false
	case e.Op == express.Indeterminate, own == t && s.readsAttribute(e):
		return true
	case e.IsCall("nvl", 2):
		return p.holds(s, e.Args[0], t) && p.holds(s, e.Args[1], t)
	case e.Op == express.Combine && !t.isConstrained():
		return p.holds(s, e.Args[0], t) || p.holds(s, e.Args[1], t)
	case e.Op == express.Aggregate && t.takesAny(len(e.Args)):
		return !slices.ContainsFunc(e.Args, func(arg *express.Expr) bool {
			return arg.Op == express.Repetition || !p.holds(s, arg, t.Base.Element)
		})
	}
	if callee, isAlgorithm := s.LookupCallee(e.Text).(*Algorithm); isAlgorithm && e.Op == express.Call && !IsBuiltin(e.Text) {
		if p.returns(callee, t) {
			return true
		}
		// A generic function is as good as its arguments.
		if own == callee.Result {
			return false
		}
	}
	return !t.isConstrained() && s.Model.specialises(own, t)
}

func (p *conformanceProof) returns(callee *Algorithm, t *Type) bool {
	if p.entered[callee] {
		return t.Base.Element == nil // it returns what its other RETURNs do
	}
	p.entered[callee] = true
	defer delete(p.entered, callee)
	all := true
	callee.WalkBody(Visitor{
		Statement: func(s *Scope, stmt *express.Stmt) {
			all = all && (stmt.Kind != express.ReturnStmt || stmt.Value == nil || p.holds(s, stmt.Value, t))
		},
	})
	return all
}

// readsAttribute holds for an attribute, or an element of one, that belongs to SELF or to what SELF refers to.
func (s *Scope) readsAttribute(e *express.Expr) bool {
	_, isAttribute := s.Lookup(e.Root().Text).(*Attribute)
	return e.Root().Op == express.Self && e.Op != express.Self || e.Root().Op == express.Name && isAttribute
}

// takesAny reports whether an aggregate type admits so many elements, whichever they are.
func (t *Type) takesAny(count int) bool {
	base, size := t.Base, int64(count)
	switch {
	case base.Element == nil || t.hasRules() || base.Unique || base.HasDynamicBounds():
		return false
	case base.Kind == express.ArrayType:
		return size == base.High.Value-base.Low.Value+1
	case base.Kind == express.SetType && base.Low.Value > 1: // equal elements count once
		return false
	}
	return size >= base.Low.Value && (base.High.Expr == nil || size <= base.High.Value)
}

func (t *Type) hasRules() bool {
	for named := t; named != nil && named.Entity == nil; named = cmp.Or(named.Underlying, named.BasedOn) {
		if len(named.Rules) > 0 {
			return true
		}
	}
	return false
}

// isConstrained reports whether a type asks more of a value than specialises looks at.
func (t *Type) isConstrained() bool {
	parts := graphs.BreadthFirst([]*Type{t}, func(t *Type) []*Type {
		if t.Base.Element != nil {
			return []*Type{t.Base.Element}
		}
		return t.Base.Members
	})
	return slices.ContainsFunc(parts, func(t *Type) bool {
		base := t.Base
		return t.hasRules() || base.Width.Expr != nil || base.Unique || base.High.Expr != nil || base.Low.Dynamic() || base.Low.Value > 0
	})
}
