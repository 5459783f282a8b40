package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Most instances of a large file are points, and a rule mostly asks only how many coordinates a
// point has and what it is part of. Neighbours agree in that, so one verdict does for them all.

// ReadSet is all that an expression learns of one instance, apart from its types.
type ReadSet struct {
	// Values names the attributes that are read, and Sizes those of which only the elements are counted.
	Values, Sizes []schema.NameID
	// Grids names those of which the elements of an element are counted.
	Grids []schema.NameID
	// Walks start at the instance, and go by the holders above it.
	Walks []*Walk
}

// IsEmpty reports whether the types of the instance are all that is asked.
func (f *ReadSet) IsEmpty() bool { return len(f.Values)+len(f.Sizes)+len(f.Grids)+len(f.Walks) == 0 }

// ReadSetOfSelf returns nil if e does more with SELF than ReadSet can tell.
func (p *Planner) ReadSetOfSelf(scope *schema.Scope, e *express.Expr) *ReadSet {
	return p.readSet.Get(e, func() *ReadSet { return p.readSetOf(scope, "", e) })
}

// readSetOf takes a variable, or "" for SELF.
func (p *Planner) readSetOf(scope *schema.Scope, variable string, e *express.Expr) *ReadSet {
	readSet := &ReadSet{}
	if (readCollector{p, readSet, variable, 0}).expr(scope, e) {
		return readSet
	}
	return nil
}

// readCollector follows an instance through an expression, and the functions that it is passed to.
type readCollector struct {
	*Planner
	into     *ReadSet
	variable string
	depth    int
}

func (g readCollector) isSubject(e *express.Expr) bool {
	return e.Op == express.Self && g.variable == "" || isName(e, g.variable)
}

// isSubjectOrGroup allows x\entity too, which the types of x decide.
func (g readCollector) isSubjectOrGroup(e *express.Expr) bool {
	return g.isSubject(e) || e.Op == express.Group && g.isSubject(e.Args[0])
}

func (g readCollector) isAttribute(scope *schema.Scope, e *express.Expr) bool {
	_, isOwn := scope.Lookup(e.Text).(*schema.Attribute)
	return e.Op == express.Name && isOwn && g.variable == "" || e.Op == express.Attr && g.isSubjectOrGroup(e.Args[0])
}

func (g readCollector) expr(scope *schema.Scope, e *express.Expr) bool {
	switch {
	case g.isSubject(e):
		return false
	case g.isAttribute(scope, e):
		g.into.Values = append(g.into.Values, scope.Model.AttributeName(e.Text))
		return true
	case isSize(e) && g.isAttribute(scope, e.Args[0]):
		g.into.Sizes = append(g.into.Sizes, scope.Model.AttributeName(e.Args[0].Text))
		return true
	case isSize(e) && e.Args[0].Op == express.Index && g.isAttribute(scope, e.Args[0].Args[0]) && len(e.Args[0].Args) == 2 && e.Args[0].Args[1].Op.IsLiteral():
		g.into.Grids = append(g.into.Grids, scope.Model.AttributeName(e.Args[0].Args[0].Text))
		return true
	case e.IsCall("typeof", 1) && g.isSubject(e.Args[0]), e.IsCall("exists", 1) && g.isSubjectOrGroup(e.Args[0]):
		// TYPEOF(x\entity) reads the entity's attributes, which may be in another file.
		return true
	}
	callee, _ := scope.LookupCallee(e.Text).(*schema.Algorithm)
	for i, arg := range e.Args {
		if e.Op == express.Call && callee != nil && g.isSubject(arg) {
			if !g.parameter(g.resolveCallee(callee), i) {
				return false
			}
		} else if !g.expr(scope, arg) {
			return false
		}
	}
	return true
}

func (g readCollector) parameter(callee *schema.Algorithm, at int) bool {
	const maxDepth = 2
	if walk := g.walkOf(callee); at == 0 && walk != nil && (walk.Kind == HoldersAbove || walk.Kind == HeldIn) {
		g.into.Walks = append(g.into.Walks, walk)
		return true
	}
	if g.depth == maxDepth || at >= len(callee.Parameters) || !showsAllUses(callee) {
		return false
	}
	g.variable, g.depth = callee.Parameters[at].Key, g.depth+1
	isKnown := callee.Result != nil && callee.Result.Element == nil
	callee.WalkBody(schema.Visitor{Expr: func(scope *schema.Scope, e *express.Expr) bool {
		isKnown = isKnown && g.expr(scope, e)
		return false
	}})
	return isKnown
}

// showsAllUses reports whether an algorithm's variables are read only where WalkBody goes.
func showsAllUses(a *schema.Algorithm) bool {
	hidesUse := func(v *schema.Variable) bool { return v.Type.NestsDynamicBounds() }
	return len(a.Syntax.Algorithms) == 0 && !slices.ContainsFunc(slices.Concat(a.Parameters, a.Locals), hidesUse) && !a.Result.NestsDynamicBounds()
}
