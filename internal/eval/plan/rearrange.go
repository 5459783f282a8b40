package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A spline derives an array from its list of points, by a function that takes the points as GENERIC.
// If that never looks at one, then it fails or fits for all lists of one size alike.

// Rearranged splits the arguments of a call whose callee only moves GENERIC values into its result. ok is false for any other e.
func (p *Planner) Rearranged(scope *schema.Scope, e *express.Expr) (moved, others []*express.Expr, ok bool) {
	if p == nil {
		return nil, nil, false
	}
	return mover{p, 0}.arguments(scope, e)
}

type mover struct {
	*Planner
	depth int
}

type nestedCall struct {
	callee *schema.Algorithm
	depth  int
}

// IsSequence reports whether a type is lists and arrays at every level, so that nothing compares its elements.
func IsSequence(t *schema.Type) bool {
	for ; t.Element != nil; t = t.Element {
		if t.Kind != express.ListType && t.Kind != express.ArrayType || t.Unique {
			return false
		}
	}
	return t.Base.Element == nil
}

// DynamicBounds returns those of an aggregate type and of the ones in it.
func DynamicBounds(t *schema.Type) (bounds []*express.Expr) {
	for ; t.Element != nil; t = t.Element {
		for _, bound := range [...]schema.Bound{t.Low, t.High} {
			if bound.Dynamic() {
				bounds = append(bounds, bound.Expr)
			}
		}
	}
	return bounds
}

func holdsGeneric(t *schema.Type) bool {
	element, _ := t.Innermost()
	return element.Kind == express.GenericType
}

func (m mover) arguments(scope *schema.Scope, e *express.Expr) (moved, others []*express.Expr, ok bool) {
	const maxDepth = 2
	callee, isAlgorithm := scope.LookupCallee(e.Text).(*schema.Algorithm)
	if e.Op != express.Call || !isAlgorithm || m.depth == maxDepth || scope.IllTyped(e) != "" {
		return nil, nil, false
	}
	callee = m.resolveCallee(callee)
	inner := mover{m.Planner, m.depth + 1}
	if len(e.Args) != len(callee.Parameters) || !m.moving.Get(nestedCall{callee, inner.depth}, func() bool { return inner.onlyMoves(callee) }) {
		return nil, nil, false
	}
	for i, arg := range e.Args {
		if holdsGeneric(callee.Parameters[i].Type) {
			moved = append(moved, arg)
		} else {
			others = append(others, arg)
		}
	}
	return moved, others, true
}

func (m mover) onlyMoves(a *schema.Algorithm) bool {
	if a.Result == nil || !holdsGeneric(a.Result) || a.Outer != nil || len(a.Syntax.Algorithms) > 0 {
		return false
	}
	isSuitable := func(t *schema.Type) bool { return IsSequence(t) && m.allBlind(a.Scope, DynamicBounds(t)...) }
	holds := isSuitable(a.Result)
	for _, v := range slices.Concat(a.Parameters, a.Locals) {
		start := v.Syntax.Value
		holds = holds && isSuitable(v.Type) && (start == nil || holdsGeneric(v.Type) && m.moves(a.Scope, start) || !holdsGeneric(v.Type) && m.allBlind(a.Scope, start))
	}
	a.WalkBody(schema.Visitor{Statement: func(scope *schema.Scope, s *express.Stmt) {
		switch {
		case s.Kind == express.AliasStmt || s.Kind == express.CallStmt:
			holds = false
		case s.Kind == express.ReturnStmt && s.Value != nil, s.Kind == express.AssignStmt && m.moves(scope, s.Target):
			holds = holds && m.moves(scope, s.Value)
		default:
			holds = holds && m.allBlind(scope, s.Exprs()...)
		}
	}})
	return holds
}

func isGenericVariable(scope *schema.Scope, e *express.Expr) bool {
	v, isVariable := scope.Lookup(e.Text).(*schema.Variable)
	return e.Op == express.Name && isVariable && holdsGeneric(v.Type)
}

// moves reports whether e is made of GENERIC values and nothing else, and looks at none.
func (m mover) moves(scope *schema.Scope, e *express.Expr) bool {
	allMove := func(parts []*express.Expr) bool {
		return !slices.ContainsFunc(parts, func(part *express.Expr) bool { return !m.moves(scope, part) })
	}
	switch e.Op {
	case express.Index, express.Repetition:
		return m.moves(scope, e.Args[0]) && m.allBlind(scope, e.Args[1:]...)
	case express.Aggregate:
		return allMove(e.Args)
	case express.Call:
		moved, others, ok := m.arguments(scope, e)
		return ok && allMove(moved) && m.allBlind(scope, others...)
	}
	return e.Op == express.Indeterminate || isGenericVariable(scope, e)
}

// allBlind reports whether some expressions learn nothing of GENERIC values but how many there are.
func (m mover) allBlind(scope *schema.Scope, exprs ...*express.Expr) bool {
	return !slices.ContainsFunc(exprs, func(e *express.Expr) bool {
		if isSize(e) && m.moves(scope, e.Args[0]) {
			return false
		}
		return e.Op == express.Query || isGenericVariable(scope, e) || !m.allBlind(scope, e.Args...)
	})
}
