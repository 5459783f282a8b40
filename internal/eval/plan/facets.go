package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Most instances of a large file are points, and a rule mostly asks only how many coordinates a
// point has and what it is part of. Neighbours agree in that, so one verdict does for them all.

// Facets is all that an expression learns of one instance, apart from its types.
type Facets struct {
	// Values names the attributes that are read, and Sizes those of which only the elements are counted.
	Values, Sizes []schema.NameID
	// Walks start at the instance, and go by the holders above it.
	Walks []*Walk
}

// AreNone reports whether the types of the instance are all that is asked.
func (f *Facets) AreNone() bool { return len(f.Values)+len(f.Sizes)+len(f.Walks) == 0 }

// FacetsOfSelf returns nil if e does more with SELF than Facets can tell.
func (p *Planner) FacetsOfSelf(scope *schema.Scope, e *express.Expr) *Facets {
	return p.facets.Get(e, func() *Facets { return p.facetsOf(scope, "", e) })
}

// facetsOf takes a variable, or "" for SELF.
func (p *Planner) facetsOf(scope *schema.Scope, variable string, e *express.Expr) *Facets {
	facets := &Facets{}
	if (gatherer{p, facets, variable, 0}).expr(scope, e) {
		return facets
	}
	return nil
}

// gatherer follows an instance through an expression, and the functions that it is passed to.
type gatherer struct {
	*Planner
	into     *Facets
	variable string
	depth    int
}

func (g gatherer) isSubject(e *express.Expr) bool {
	return e.Op == express.Self && g.variable == "" || isName(e, g.variable)
}

// isSubjectOrGroup allows x\entity too, which the types of x decide.
func (g gatherer) isSubjectOrGroup(e *express.Expr) bool {
	return g.isSubject(e) || e.Op == express.Group && g.isSubject(e.Args[0])
}

func (g gatherer) isAttribute(scope *schema.Scope, e *express.Expr) bool {
	_, isOwn := scope.Lookup(e.Text).(*schema.Attribute)
	return e.Op == express.Name && isOwn && g.variable == "" || e.Op == express.Attr && g.isSubjectOrGroup(e.Args[0])
}

func (g gatherer) expr(scope *schema.Scope, e *express.Expr) bool {
	switch {
	case g.isSubject(e):
		return false
	case g.isAttribute(scope, e):
		g.into.Values = append(g.into.Values, scope.Model.AttributeName(e.Text))
		return true
	case isSize(e) && g.isAttribute(scope, e.Args[0]):
		g.into.Sizes = append(g.into.Sizes, scope.Model.AttributeName(e.Args[0].Text))
		return true
	case e.IsCall("typeof", 1) && g.isSubject(e.Args[0]), e.IsCall("exists", 1) && g.isSubjectOrGroup(e.Args[0]):
		// TYPEOF(x\entity) reads the entity's attributes, which may be in another file.
		return true
	}
	callee, _ := scope.LookupCallee(e.Text).(*schema.Algorithm)
	for i, arg := range e.Args {
		if e.Op == express.Call && callee != nil && g.isSubject(arg) {
			if !g.parameter(g.follows(callee), i) {
				return false
			}
		} else if !g.expr(scope, arg) {
			return false
		}
	}
	return true
}

func (g gatherer) parameter(callee *schema.Algorithm, at int) bool {
	const maxDepth = 2
	if walk := g.walkOf(callee); at == 0 && walk != nil && (walk.Kind == HoldersAbove || walk.Kind == HeldIn) {
		g.into.Walks = append(g.into.Walks, walk)
		return true
	}
	if g.depth == maxDepth || at >= len(callee.Parameters) || !showsAllUses(callee) {
		return false
	}
	g.variable, g.depth = callee.Parameters[at].Key, g.depth+1
	told := callee.Result != nil && callee.Result.Element == nil
	callee.WalkBody(schema.Visitor{Expr: func(scope *schema.Scope, e *express.Expr) bool {
		told = told && g.expr(scope, e)
		return false
	}})
	return told
}

// showsAllUses reports whether an algorithm's variables are read only where WalkBody goes.
func showsAllUses(a *schema.Algorithm) bool {
	hidesUse := func(v *schema.Variable) bool { return isSizedByCall(v.Type) }
	return len(a.Syntax.Algorithms) == 0 && !slices.ContainsFunc(slices.Concat(a.Parameters, a.Locals), hidesUse) && !isSizedByCall(a.Result)
}

// isSizedByCall reports whether a bound must be evaluated, at any level of a type.
func isSizedByCall(t *schema.Type) bool {
	for level := 0; t != nil && level < express.MaxNesting; level++ { // a type may hold itself
		if t.HasDynamicBounds() {
			return true
		}
		t = t.Base.Element
	}
	return false
}
