package schema

import "github.com/steplint/steplint/internal/express"

// Visit receives an expression with the scope it is evaluated in, and says whether to look inside it.
type Visit func(scope *Scope, e *express.Expr) (descend bool)

// Walk visits e and the expressions inside it, parents first.
func (s *Scope) Walk(e *express.Expr, visit Visit) {
	if e == nil || !visit(s, e) {
		return
	}
	if e.Op == express.Query {
		s.Walk(e.Args[0], visit)
		inner, _ := s.With(e.Text, s.ElementTypeOf(e.Args[0]))
		inner.Walk(e.Args[1], visit)
		return
	}
	for _, arg := range e.Args {
		s.Walk(arg, visit)
	}
}

// Walk visits every expression of an algorithm, but not those of the algorithms declared in it.
func (a *Algorithm) Walk(visit Visit) {
	for _, local := range a.Locals {
		a.Scope.Walk(local.Syntax.Value, visit)
	}
	a.Scope.walkStatements(visit, a.Syntax.Body...)
	for _, rule := range a.Where {
		a.Scope.Walk(rule.Expr, visit)
	}
}

func (s *Scope) walkStatements(visit Visit, body ...*express.Stmt) {
	for _, stmt := range body {
		inner := s
		switch {
		case stmt.Kind == express.AliasStmt:
			inner, _ = s.With(stmt.Var.Key, s.TypeOf(stmt.Value))
		case stmt.Var.Key != "":
			inner, _ = s.With(stmt.Var.Key, nil)
		}
		for _, e := range stmt.Exprs() {
			if e == stmt.Loop.While || e == stmt.Loop.Until {
				inner.Walk(e, visit)
			} else {
				s.Walk(e, visit)
			}
		}
		inner.walkStatements(visit, stmt.Body...)
		for _, c := range stmt.Cases {
			s.walkStatements(visit, c.Action)
		}
		s.walkStatements(visit, stmt.Else...)
	}
}

// Walk visits every expression of every loaded schema. Before each group of expressions it
// calls enter with the name of the rule, attribute or algorithm that holds them.
func (m *Model) Walk(enter func(owner string), visit Visit) {
	for _, constant := range m.Constants {
		enter(constant.Name)
		constant.Scope.Walk(constant.Value, visit)
	}
	for _, t := range m.Types {
		for _, bound := range [...]Bound{t.Low, t.High, t.Width} {
			if bound.Dynamic() {
				enter(t.String())
				t.Scope.Walk(bound.Expr, visit)
			}
		}
		for _, rule := range t.Rules {
			enter(rule.Name)
			rule.Scope.Walk(rule.Expr, visit)
		}
	}
	for _, a := range m.Attributes {
		if a.Kind == express.Derived {
			enter(a.String())
			a.Owner.Scope.Walk(a.Syntax.Value, visit)
		}
	}
	for _, a := range m.Algorithms {
		enter(a.Name)
		a.Walk(visit)
	}
}
