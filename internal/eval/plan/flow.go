package plan

import (
	"cmp"
	"maps"
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// Suppose that a function, however it is written, does nothing with one argument but compare it, or
// its users, with other instances. Run it once on a sentinel, which equals nothing and has no users,
// and note what the sentinel is compared with. For each candidate that is none of those, and is used
// by none, the function would run the same way. So only the few others are worth trying.
//
// In the same way, a walk that only looks instances up in the set of those on its path gives the same
// result for every path that holds none of them. So it can be memoised by its start alone.

// ArgumentFlow is where such a call uses the argument, or with no Call where such a walk uses its path.
type ArgumentFlow struct {
	Call *express.Expr
	// At is the position of the candidate among the arguments.
	At int
	// Uses holds the expressions, in all functions that the candidate reaches, that have to do with it.
	Uses map[*express.Expr]Use
	// Queries is the notes on the queries that Uses hold.
	Queries map[*express.Expr]Query
	// Only a candidate that has these attributes as declared, and is of these entities, behaves like the sentinel.
	Inverses []*schema.Attribute
	Groups   []*schema.Entity

	planner *Planner
}

// Use is an expression that has to do with the candidate. One field is set.
type Use struct {
	// UsersOf is the candidate, where the use is an inverse attribute or USEDIN of it.
	UsersOf *express.Expr
	// Compared is the operand that the candidate or its users are compared with.
	Compared *express.Expr
	// Among is a query over a whole extent, where the use makes the same selection from the users.
	Among *express.Expr
	// Callee is a function that the candidate or its users are passed to.
	Callee *schema.Algorithm
	// Added is the operand that is added to the path of a walk.
	Added *express.Expr
}

// relation is what a value may have to do with the candidate.
type relation uint8

const (
	unrelated relation = iota
	candidate
	// users is the candidate's users or the path, and perhaps other instances.
	users
)

// flowAnalysis follows the candidate through variables and calls.
type flowAnalysis struct {
	*ArgumentFlow
	pass    *planner
	holds   map[*schema.Variable]relation
	reached []*schema.Algorithm
	// escapes is set once the candidate is used in any other way.
	escapes bool
	isPath  bool
}

// candidateFlow returns nil unless the call does no more with one of its arguments than a ArgumentFlow allows.
func (p *planner) candidateFlow(call *express.Expr, callee *schema.Algorithm, at int) *ArgumentFlow {
	if p.inFlow || call.Args[at].HoldsGroup() {
		return nil
	}
	t := p.analyseFlow(callee, at, candidate)
	if t.escapes {
		return nil
	}
	t.Call, t.Uses[call] = call, Use{Callee: callee}
	return t.ArgumentFlow
}

// pathFlow returns nil unless a function of a start, a set and perhaps one more argument calls
// itself, and does no more with the set than an ArgumentFlow allows.
func (p *Planner) pathFlow(a *schema.Algorithm) *ArgumentFlow {
	if count := len(a.Parameters); count < 2 || count > 3 || !a.Parameters[0].Type.HoldsInstances() || a.Parameters[1].Type.Base.Kind != express.SetType {
		return nil
	}
	t := p.analyseFlow(a, 1, users)
	getsPath := func(v *schema.Variable) bool { return v.Index != 1 && t.holds[v] != unrelated }
	if t.escapes || len(t.reached) > 1 || !slices.Contains(slices.Collect(maps.Values(t.Uses)), Use{Callee: a}) || slices.ContainsFunc(a.Parameters, getsPath) {
		return nil
	}
	return t.ArgumentFlow
}

func (p *Planner) analyseFlow(callee *schema.Algorithm, at int, r relation) flowAnalysis {
	t := flowAnalysis{ArgumentFlow: &ArgumentFlow{At: at, planner: p}, holds: map[*schema.Variable]relation{}, isPath: r == users}
	t.passTo(callee, at, r)
	for known := 0; known < len(t.holds) && !t.escapes; {
		known, t.pass, t.Uses, t.Inverses, t.Groups = len(t.holds), p.newPass(true), map[*express.Expr]Use{}, nil, nil
		t.pass.inFlow, t.Queries = true, t.pass.Queries
		for i := 0; i < len(t.reached); i++ {
			t.function(t.reached[i])
		}
	}
	return t
}

// Algorithm plans a function for the flow: without the indexes that would pass over a use, and with the flow's own.
func (t *ArgumentFlow) Algorithm(a *schema.Algorithm) Plan {
	notes := t.planner.body(a, true)
	holdsUse := func(span source.Span) bool {
		for use := range t.Uses {
			if span.Start <= use.Span.Start && use.Span.End <= span.End {
				return true
			}
		}
		return false
	}
	maps.DeleteFunc(notes.Queries, func(e *express.Expr, _ Query) bool { return holdsUse(e.Span) })
	maps.DeleteFunc(notes.Loops, func(s *express.Stmt, _ Loop) bool { return holdsUse(s.Span) })
	maps.Copy(notes.Queries, t.Queries)
	return notes
}

func (t *flowAnalysis) passTo(callee *schema.Algorithm, at int, r relation) {
	if callee.Result == nil || callee.Outer != nil || at >= len(callee.Parameters) || !showsAllUses(callee) {
		t.escapes = true
		return
	}
	t.assign(callee.Parameters[at], r)
	t.reached = lists.AppendNew(t.reached, callee)
}

func (t *flowAnalysis) assign(v *schema.Variable, r relation) {
	switch {
	case r == unrelated:
	case v == nil || v.Owner == nil || t.holds[v] != unrelated && t.holds[v] != r:
		t.escapes = true
	default:
		t.holds[v] = r
	}
}

func (t *flowAnalysis) function(a *schema.Algorithm) {
	receivers, skipped := map[*express.Expr]*schema.Variable{}, map[*express.Expr]bool{}
	for _, local := range a.Locals {
		// One by one, since locals that are declared together share their initial value.
		if value := local.Syntax.Value; value != nil {
			t.assign(local, t.expr(a.Scope, value))
			skipped[value] = true
		}
	}
	a.WalkBody(schema.Visitor{
		Statement: func(scope *schema.Scope, s *express.Stmt) {
			if s.Kind == express.AssignStmt && s.Target.Op == express.Name {
				receivers[s.Value], _ = scope.Lookup(s.Target.Text).(*schema.Variable)
				skipped[s.Target] = true
			}
		},
		Expr: func(scope *schema.Scope, e *express.Expr) bool {
			if !skipped[e] {
				t.assign(receivers[e], t.expr(scope, e))
			}
			return false
		},
	})
}

func (t *flowAnalysis) expr(scope *schema.Scope, e *express.Expr) relation {
	switch e.Op {
	case express.Name:
		v, _ := scope.Lookup(e.Text).(*schema.Variable)
		return t.holds[v]
	case express.Attr:
		return t.attribute(scope, e)
	case express.Query:
		t.query(scope, e)
		return unrelated
	}
	args := lists.Map(e.Args, func(arg *express.Expr) relation { return t.expr(scope, arg) })
	if !slices.ContainsFunc(args, func(r relation) bool { return r != unrelated }) || e.IsCall("exists", 1) {
		return unrelated
	}
	are := func(left, right relation) bool { return slices.Equal(args, []relation{left, right}) }
	same := e.Op == express.Same || e.Op == express.NotSame
	switch {
	case e.Op == express.Multiply && are(users, unrelated), (same || e.Op == express.In) && are(candidate, unrelated):
		t.Uses[e] = Use{Compared: e.Args[1]}
	case (e.Op == express.Multiply || e.Op == express.Subtract || e.Op == express.In) && are(unrelated, users), same && are(unrelated, candidate):
		t.Uses[e] = Use{Compared: e.Args[0]}
	case e.Op == express.Add && (are(users, unrelated) && isFlat(scope, e.Args[1]) || are(unrelated, users) && isFlat(scope, e.Args[0])):
		if t.isPath {
			t.Uses[e] = Use{Added: e.Args[slices.Index(args, unrelated)]}
		}
		return users
	case e.IsCall("usedin", 2) && are(candidate, unrelated) && isConstantString(scope, e.Args[1]):
		t.Uses[e] = Use{UsersOf: e.Args[0]}
		return users
	default:
		return t.call(scope, e, args)
	}
	return unrelated
}

func isConstantString(scope *schema.Scope, e *express.Expr) bool {
	_, is := scope.ConstantString(e)
	return is
}

// isFlat holds for an instance or an aggregate of them, which + treats alike whatever it meets.
func isFlat(scope *schema.Scope, e *express.Expr) bool {
	t := scope.TypeOf(e)
	return cmp.Or(t.Base.Element, t).HoldsOnlyInstances()
}

func (t *flowAnalysis) call(scope *schema.Scope, e *express.Expr, args []relation) relation {
	callee, isAlgorithm := scope.LookupCallee(e.Text).(*schema.Algorithm)
	if e.Op != express.Call || !isAlgorithm || schema.IsBuiltin(e.Text) {
		t.escapes = true
		return unrelated
	}
	callee = t.pass.resolveCallee(callee)
	if walk := t.pass.walkOf(callee); walk != nil && walk.Kind == Distinct && args[0] == users {
		return users
	}
	t.Uses[e] = Use{Callee: callee}
	for at, r := range args {
		if r != unrelated {
			t.passTo(callee, at, r)
		}
	}
	return unrelated
}

func (t *flowAnalysis) attribute(scope *schema.Scope, e *express.Expr) relation {
	owner, a := e.Args[0], scope.AttributeOf(e)
	if owner.Op == express.Group {
		owner = owner.Args[0]
	}
	switch r := t.expr(scope, owner); {
	case r == unrelated:
		return unrelated
	case r == users || a == nil || a.Kind != express.Inverse || a.Type.Element == nil || a.Type.HasDynamicBounds():
		t.escapes = true
		return unrelated
	case owner != e.Args[0]:
		t.Groups = append(t.Groups, scope.LookupEntity(e.Args[0].Text))
	}
	t.Uses[e], t.Inverses = Use{UsersOf: owner}, append(t.Inverses, a)
	return users
}

// query allows a selection from the users if an index can make it from all that might be users.
func (t *flowAnalysis) query(scope *schema.Scope, e *express.Expr) {
	inner, _ := scope.InQuery(e)
	source, condition := t.expr(scope, e.Args[0]), e.Args[1]
	t.assign(nil, t.expr(inner, condition))
	if source == unrelated {
		return
	}
	all := overExtent(scope, e, condition, userEntity(scope, e.Args[0]))
	for v := range t.holds {
		t.escapes = t.escapes || v.Owner == scope.Algorithm && condition.Mentions(v.Key)
	}
	if source == candidate || all == nil || t.escapes {
		t.escapes = true
		return
	}
	lookup := t.pass.lookup(inner, subject{variable: e.Text}, condition, true)
	t.Uses[e], t.pass.Queries[all], t.escapes = Use{Among: all}, Query{Lookup: lookup}, lookup == nil
}

// userEntity returns the entity of the elements of an inverse attribute or of USEDIN, or nil.
func userEntity(scope *schema.Scope, e *express.Expr) *schema.Entity {
	if e.Op == express.Attr {
		return scope.AttributeOf(e).For.Entity
	}
	return roleOf(scope, e).Entity
}
