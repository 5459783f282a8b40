// Package plan finds quicker ways to evaluate typed EXPRESS.
//
// It is a pass that only takes notes: the evaluator compiles each expression as it is written,
// unless a Plan has a note on it. The zero Plan has none, and is the plain mode against which
// tests hold the rest.
package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Plan is the notes on one rule, derivation or algorithm.
type Plan struct {
	Shortcuts map[*express.Expr]Shortcut
	// Invariant leads from an expression to the outermost QUERY during which its value stays the same.
	Invariant map[*express.Expr]*express.Expr
	Queries   map[*express.Expr]Query
	Loops     map[*express.Stmt]Loop
	// Costly is set if there are loops or calls, so that results are worth memoising.
	Costly bool
	// InPlace allows a variable to be changed in place while nothing else holds its value.
	InPlace bool
	// Walk is set for a function that does what one of patterns.exp does.
	Walk *Walk
	// Path is set for a function whose second parameter is the path of a walk.
	Path *ArgumentFlow
}

// Shortcut is a form of expression that has code of its own.
type Shortcut uint8

// The shortcuts.
const (
	// Constant is a string or an aggregate that is the same for all data.
	Constant Shortcut = iota + 1
	// TypeTest is name IN TYPEOF(x), and TypeCount is SIZEOF(names * TYPEOF(x)). Neither needs the names of x's types.
	TypeTest
	TypeCount
	// Count is SIZEOF(QUERY(...)), which needs no result but its size.
	Count
	// Threshold compares something with an integer literal.
	Threshold
	// KnownRole is USEDIN with a constant role.
	KnownRole
	// MemoisedCall is a call that is a whole derivation. Many instances pass it the same few values.
	MemoisedCall
	// StoredSize is SIZEOF or HIINDEX of an attribute, which needs no element and no type.
	StoredSize
)

// MaxMemoisedArgs is the most arguments of a MemoisedCall call.
const MaxMemoisedArgs = 4

// Query is the notes on a QUERY.
type Query struct {
	// Lookup, if set, finds the only elements that can satisfy the condition.
	Lookup *Lookup
	// Closed is set if the condition depends on the element alone, so that one source always has one result.
	Closed bool
	// ReadSet is set if a query runs once, and its condition depends on nothing but those of the element.
	ReadSet *ReadSet
	// RequiredUsers, if a query runs once, are such that an element needs a user for one of them.
	RequiredUsers []RequiredUser
	// Shared, if set, is the attribute that Lookup compares with a constant. Many global rules
	// select by one attribute, so they share an index of it.
	Shared *schema.Attribute
}

// Loop is the notes on a counted REPEAT.
type Loop struct {
	// Assigned, if EndsAtFixpoint, holds the targets of all assignments. A round that changes none ends the loop:
	// nothing reads the counter, so all later rounds would do the same.
	EndsAtFixpoint bool
	Assigned       []*express.Expr
	// Lookup, if set, finds the only elements of Source for which a round does anything.
	Lookup *Lookup
	Source *express.Expr
}

type planner struct {
	Plan
	*Planner
	// repeats is false for a global rule outside its loops and queries, which runs once.
	repeats bool
	// inFlow keeps a flow from planning further ones, which might never end.
	inFlow bool
}

func (p *Planner) newPass(repeats bool) *planner {
	return &planner{Planner: p, repeats: repeats, Plan: Plan{
		Shortcuts: map[*express.Expr]Shortcut{}, Invariant: map[*express.Expr]*express.Expr{},
		Queries: map[*express.Expr]Query{}, Loops: map[*express.Stmt]Loop{}, InPlace: true,
	}}
}

// Planner makes the plans for one model. It is safe for concurrent use. A nil Planner takes no notes.
type Planner struct {
	// resolveCallee returns the function that a call runs, which an erratum may have replaced.
	resolveCallee func(*schema.Algorithm) *schema.Algorithm
	walks         memo.Map[*schema.Algorithm, *Walk]
	readSet       memo.Map[*express.Expr, *ReadSet]
	moving        memo.Map[nestedCall, bool]
}

// New returns a planner for calls that run what follows makes of their callee.
func New(resolveCallee func(*schema.Algorithm) *schema.Algorithm) *Planner {
	return &Planner{resolveCallee: resolveCallee}
}

// Expr plans an expression that is evaluated on its own.
func (p *Planner) Expr(scope *schema.Scope, e *express.Expr) Plan {
	if p == nil {
		return Plan{}
	}
	pass := p.newPass(scope.Algorithm == nil || scope.Algorithm.Syntax.Kind != express.Rule)
	pass.expr(scope, e, nil)
	callee, isAlgorithm := scope.LookupCallee(e.Text).(*schema.Algorithm)
	if e.Op == express.Call && isAlgorithm && callee.Outer == nil && callee.Result != nil && callee.Result.Element != nil &&
		len(e.Args) > 1 && len(e.Args) <= MaxMemoisedArgs && scope.Algorithm == nil {
		pass.Shortcuts[e] = MemoisedCall
	}
	return pass.Plan
}

// Algorithm plans the locals and statements of a function, procedure or global rule.
func (p *Planner) Algorithm(a *schema.Algorithm) Plan {
	if p == nil {
		return Plan{}
	}
	notes := p.body(a, false)
	notes.Walk, notes.Path = p.walkOf(a), p.pathFlow(a)
	return notes
}

func (p *Planner) body(a *schema.Algorithm, inFlow bool) Plan {
	pass, loopEnd := p.newPass(a.Syntax.Kind != express.Rule), uint32(0)
	pass.inFlow = inFlow
	a.WalkBody(schema.Visitor{
		Statement: func(scope *schema.Scope, s *express.Stmt) {
			if s.Kind == express.RepeatStmt {
				pass.Costly, loopEnd = true, max(loopEnd, s.Span.End)
				pass.loop(scope, s)
			}
			pass.repeats = a.Syntax.Kind != express.Rule || s.Span.Start < loopEnd
		},
		Expr: func(scope *schema.Scope, e *express.Expr) bool {
			pass.expr(scope, e, nil)
			return false
		},
	})
	return pass.Plan
}

// expr takes notes on e and all inside it. queries are those around it, outermost first.
func (p *planner) expr(scope *schema.Scope, e *express.Expr, queries []*express.Expr) {
	if e.Op.IsLiteral() {
		return
	}
	if shortcut := shortcutFor(scope, e); shortcut != 0 {
		p.Shortcuts[e] = shortcut
	}
	if p.Shortcuts[e] == Constant && e.Op != express.Aggregate {
		return
	}
	p.Costly = p.Costly || isCostly(scope, e)
	level := len(queries)
	for level > 0 && isWorthHoisting(scope, e) && !e.Mentions(queries[level-1].Text) {
		level--
	}
	if level < len(queries) {
		p.Invariant[e], queries = queries[level], queries[:level]
	}
	if e.Op != express.Query {
		for _, arg := range e.Args {
			p.expr(scope, arg, queries)
		}
		return
	}
	inner, _ := scope.InQuery(e)
	p.expr(scope, e.Args[0], queries)
	p.expr(inner, e.Args[1], append(slices.Clip(queries), e))
	element, condition := subject{variable: e.Text}, e.Args[1]
	if p.repeats || len(queries) > 0 {
		p.Queries[e] = Query{Lookup: p.lookup(inner, element, condition, true), Closed: element.determines(inner, condition)}
		return
	}
	var once Query
	if element.determines(inner, condition) {
		once.ReadSet = p.readSetOf(inner, e.Text, condition)
	}
	first := operands(inner, condition, express.And)[0]
	once.Lookup, once.Shared = p.constantSelection(inner, element, first)
	once.RequiredUsers = p.requiredUsers(inner, element, first)
	p.Queries[e] = once
}

func shortcutFor(scope *schema.Scope, e *express.Expr) Shortcut {
	switch {
	case (e.Op == express.Add || e.Op == express.Aggregate) && IsConstant(scope, e):
		return Constant
	case e.Op == express.In && e.Args[1].IsCall("typeof", 1):
		return TypeTest
	case e.Op.IsRelation() && e.Op < express.Same && e.Args[1].Op == express.IntegerLit:
		return Threshold
	case e.IsCall("usedin", 2):
		if role, isConstant := scope.ConstantString(e.Args[1]); isConstant && role != "" {
			return KnownRole
		}
	case isSize(e) && scope.IllTyped(e.Args[0]) == "" && isExplicit(scope, e.Args[0]):
		return StoredSize
	case !e.IsCall("sizeof", 1) || scope.IllTyped(e.Args[0]) != "":
	case e.Args[0].Op == express.Query:
		return Count
	default:
		if _, operand := TypeProduct(e.Args[0]); operand != nil {
			return TypeCount
		}
	}
	return 0
}

// TypeProduct returns the two parts of names * TYPEOF(operand), in either order, or nil.
func TypeProduct(e *express.Expr) (names, operand *express.Expr) {
	for side := 1; e.Op == express.Multiply && side >= 0; side-- {
		if e.Args[side].IsCall("typeof", 1) {
			return e.Args[1-side], e.Args[side].Args[0]
		}
	}
	return nil, nil
}

// IsConstant reports whether e is a literal, an enumeration item, a joined string or an aggregate of those.
func IsConstant(scope *schema.Scope, e *express.Expr) bool {
	switch e.Op {
	case express.Add:
		_, isString := scope.ConstantString(e)
		return isString
	case express.Negate:
		return e.Args[0].Op == express.IntegerLit || e.Args[0].Op == express.RealLit
	case express.Aggregate:
		return !slices.ContainsFunc(e.Args, func(arg *express.Expr) bool { return !IsConstant(scope, arg) })
	case express.Name:
		_, isItem := scope.Lookup(e.Text).(*schema.Item)
		return isItem
	}
	enumeration, _ := scope.QualifiedItem(e)
	return e.Op.IsLiteral() || enumeration != nil
}

// attributeRead returns the declaration of the attribute that e reads. It is nil if the types do not tell.
func attributeRead(scope *schema.Scope, e *express.Expr) (a *schema.Attribute, reads bool) {
	switch e.Op {
	case express.Attr:
		return scope.AttributeOf(e), true
	case express.Name:
		a, reads = scope.Lookup(e.Text).(*schema.Attribute)
	}
	return a, reads
}

func isExplicit(scope *schema.Scope, e *express.Expr) bool {
	a, _ := attributeRead(scope, e)
	return a != nil && a.Kind == express.Explicit
}

func isCostly(scope *schema.Scope, e *express.Expr) bool {
	if _, reads := attributeRead(scope, e); reads {
		return !isExplicit(scope, e)
	}
	_, isAlgorithm := scope.LookupCallee(e.Text).(*schema.Algorithm)
	return e.Op == express.Query || e.Op == express.Call && isAlgorithm
}

func isWorthHoisting(scope *schema.Scope, e *express.Expr) bool {
	switch e.Op {
	case express.Query, express.Add, express.Subtract, express.Multiply:
		return true
	case express.Call:
		return !schema.IsBuiltin(e.Text) || e.Text == "sizeof" && isWorthHoisting(scope, e.Args[0])
	case express.Attr:
		a := scope.AttributeOf(e)
		return a != nil && a.Kind == express.Derived
	}
	return false
}
