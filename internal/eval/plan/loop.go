package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

func (p *planner) loop(scope *schema.Scope, s *express.Stmt) {
	owner := scope.Algorithm
	if s.Loop.From == nil || owner.Outer != nil || len(owner.Syntax.Algorithms) > 0 {
		return
	}
	loop := Loop{EndsAtFixpoint: true}
	var assigned []string
	for inner := range express.Statements([]*express.Stmt{s}) {
		if inner.Kind == express.CallStmt || inner.Kind == express.AliasStmt {
			return // it may change any variable
		}
		if inner.Kind == express.AssignStmt {
			v, isVariable := scope.Lookup(inner.Target.Root().Text).(*schema.Variable)
			if !isVariable || v.Owner != owner {
				return
			}
			loop.Assigned, assigned = append(loop.Assigned, inner.Target), append(assigned, v.Key)
			loop.EndsAtFixpoint = loop.EndsAtFixpoint && inner.Target.Op == express.Name
		}
		loop.EndsAtFixpoint = loop.EndsAtFixpoint && !slices.ContainsFunc(inner.Exprs(), func(e *express.Expr) bool { return e.Mentions(s.Var.Key) })
	}
	source := loopedOver(s)
	if source != nil && source.Op == express.Name && len(s.Body) == 1 && s.Body[0].Kind == express.IfStmt && s.Body[0].Else == nil &&
		s.Loop.While == nil && s.Loop.Until == nil && !slices.Contains(assigned, source.Text) {
		inner, _ := scope.InStatement(s)
		loop.Source, loop.Lookup = source, p.lookup(inner, subject{variable: s.Var.Key, source: source.Text, changing: assigned}, s.Body[0].Value, true)
	}
	p.Loops[s] = loop
}

// loopedOver returns s for REPEAT i := 1 TO SIZEOF(s), in any of its spellings, or nil.
func loopedOver(s *express.Stmt) *express.Expr {
	isOne := func(e *express.Expr) bool { return e.Op == express.IntegerLit && e.Text == "1" }
	from, to := s.Loop.From, s.Loop.To
	if from == nil || s.Loop.By != nil && !isOne(s.Loop.By) || !to.IsCall("sizeof", 1) && !to.IsCall("hiindex", 1) {
		return nil
	}
	if isOne(from) || from.IsCall("loindex", 1) && from.Args[0].Op == express.Name && from.Args[0].Text == to.Args[0].Text {
		return to.Args[0]
	}
	return nil
}
