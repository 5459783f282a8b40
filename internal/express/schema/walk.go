package schema

import "github.com/steplint/steplint/internal/express"

// Visit receives an expression with the scope it is evaluated in, and says whether to look inside it.
type Visit func(scope *Scope, e *express.Expr) (descend bool)

// Walk visits e and the expressions inside it, parents first. A nil visit sees nothing.
func (s *Scope) Walk(e *express.Expr, visit Visit) {
	if e == nil || visit == nil || !visit(s, e) {
		return
	}
	if e.Op == express.Query {
		s.Walk(e.Args[0], visit)
		inner, _ := s.InQuery(e)
		inner.Walk(e.Args[1], visit)
		return
	}
	for _, arg := range e.Args {
		s.Walk(arg, visit)
	}
}

// Site is the declaration that holds some expressions.
type Site struct {
	// Name is that of the rule, attribute, constant, type or algorithm.
	Name string
	// Rules are the rules that rest on these expressions, if nothing else can: the clause
	// itself, or for the statements of a global rule all its clauses.
	Rules []*Rule
}

// Visitor receives the parts of a walk. Each may be nil.
type Visitor struct {
	// Enter is called before each group of expressions.
	Enter func(Site)
	// Statement is called before the statement's expressions are visited.
	Statement func(*Scope, *express.Stmt)
	Expr      Visit
}

func (v Visitor) enter(site Site) {
	if v.Enter != nil {
		v.Enter(site)
	}
}

func (v Visitor) rules(rules []*Rule) {
	for i, rule := range rules {
		v.enter(Site{Name: rule.Name, Rules: rules[i : i+1]})
		rule.Scope.Walk(rule.Expr(), v.Expr)
	}
}

// WalkBody visits an algorithm's locals and statements, but not the algorithms declared in it.
func (a *Algorithm) WalkBody(v Visitor) {
	v.enter(Site{Name: a.Name, Rules: a.Where})
	for _, local := range a.Locals {
		a.Scope.Walk(local.Syntax.Value, v.Expr)
	}
	a.Scope.walkStatements(v, a.Syntax.Body()...)
}

func (s *Scope) walkStatements(v Visitor, body ...*express.Stmt) {
	for _, stmt := range body {
		if v.Statement != nil {
			v.Statement(s, stmt)
		}
		inner, _ := s.InStatement(stmt)
		for _, e := range stmt.Exprs() {
			if e == stmt.Loop.While || e == stmt.Loop.Until {
				inner.Walk(e, v.Expr)
			} else {
				s.Walk(e, v.Expr)
			}
		}
		inner.walkStatements(v, stmt.Body...)
		for _, c := range stmt.Cases {
			s.walkStatements(v, c.Action)
		}
		s.walkStatements(v, stmt.Else...)
	}
}

// Walk visits every expression of every loaded schema.
func (m *Model) Walk(v Visitor) {
	m.walkDeclarations(v)
	m.walkAlgorithms(v)
}

func (m *Model) walkDeclarations(v Visitor) {
	for _, constant := range m.Constants {
		v.enter(Site{Name: constant.Name})
		constant.Scope.Walk(constant.Value, v.Expr)
	}
	for _, t := range m.Types {
		for _, bound := range [...]Bound{t.Low, t.High, t.Width} {
			if bound.Dynamic() {
				v.enter(Site{Name: "a bound"})
				t.Scope.Walk(bound.Expr, v.Expr)
			}
		}
		v.rules(t.Rules)
	}
	for _, a := range m.Attributes {
		if a.Kind == express.Derived {
			v.enter(Site{Name: a.String()})
			a.Owner.Scope.Walk(a.Syntax.Value, v.Expr)
		}
	}
}

func (m *Model) walkAlgorithms(v Visitor) {
	for _, a := range m.Algorithms {
		a.WalkBody(v)
		v.rules(a.Where)
	}
}
