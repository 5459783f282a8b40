package plan

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// normaliser runs a function on terms instead of values.
type normaliser struct {
	resolveCallee func(*schema.Algorithm) *schema.Algorithm
	// calling holds the functions that are being run, innermost last, and recurs those that call themselves.
	calling   []*schema.Algorithm
	recurs    map[*schema.Algorithm]bool
	variables int
	steps     int
}

// maxNormalSteps is far more than any function with a Walk takes.
const maxNormalSteps = 300

// state holds the term of each variable, by name. Under the name of a loop's counter it holds
// the source and the element of that round.
type state map[string]*term

func (s state) with(name string, t *term) state {
	next := maps.Clone(s)
	next[name] = t
	return next
}

func (n *normaliser) fresh(op termOp) *term {
	n.variables++
	return &term{op: op, id: 1000 + n.variables}
}

// function returns the result of a function in terms of its parameters.
func (n *normaliser) function(a *schema.Algorithm) *term {
	if a.Syntax.Kind != express.Function || a.Outer != nil || len(a.Syntax.Algorithms) > 0 {
		return unknown
	}
	var parameters []*term
	for i, v := range a.Parameters {
		switch {
		case v.Type.Base.Element != nil && v.Type.Base.Kind != express.ArrayType:
			parameters = append(parameters, &term{op: collection, id: i})
		case v.Type.Base.Element == nil && v.Type.MayRefer():
			parameters = append(parameters, &term{op: instance, id: i})
		default:
			return unknown
		}
	}
	return n.call(a, parameters)
}

func (n *normaliser) call(a *schema.Algorithm, args []*term) *term {
	n.calling = append(n.calling, a)
	defer func() { n.calling = n.calling[:len(n.calling)-1] }()
	s := state{}
	for i, v := range a.Parameters {
		s[v.Key] = args[i]
	}
	for _, v := range a.Locals {
		s[v.Key] = unknown
		if v.Syntax.Value != nil {
			s[v.Key] = n.value(a.Scope, s, v.Syntax.Value)
		}
	}
	return n.statements(a.Scope, s, a.Syntax.Body(), func(state) *term { return unknown })
}

// statements returns the function's result, where rest gives it if they do not return.
func (n *normaliser) statements(scope *schema.Scope, s state, body []*express.Stmt, rest func(state) *term) *term {
	if len(body) == 0 {
		return rest(s)
	}
	n.steps++
	stmt, then := body[0], func(s state) *term { return n.statements(scope, s, body[1:], rest) }
	switch {
	case n.steps > maxNormalSteps:
	case stmt.Kind == express.AssignStmt && stmt.Target.Op == express.Name:
		return then(s.with(stmt.Target.Text, n.value(scope, s, stmt.Value)))
	case stmt.Kind == express.ReturnStmt && stmt.Value != nil:
		return n.expr(scope, s, stmt.Value)
	case stmt.Kind == express.CompoundStmt:
		return n.statements(scope, s, stmt.Body, then)
	case stmt.Kind == express.IfStmt:
		condition := n.condition(scope, s, stmt.Value)
		if !condition.isOpaque() {
			return choice(condition, n.statements(scope, s, stmt.Body, then), n.statements(scope, s, stmt.Else, then))
		}
	case stmt.Kind == express.RepeatStmt:
		return n.loop(scope, s, stmt, then)
	case stmt.Kind == express.SkipStmt && s[roundEnd] != nil, stmt.Kind == express.EscapeStmt && s[s.gathering()] == yes:
		return s[s.gathering()]
	}
	return unknown
}

// roundEnd is no name of EXPRESS. Inside a loop, its term has the name of the variable that the loop gathers in.
const roundEnd = " "

func (s state) gathering() string {
	if s[roundEnd] == nil {
		return roundEnd
	}
	return s[roundEnd].names[0]
}

// loop knows a search, which returns TRUE from some round, and a loop that gathers in one variable.
func (n *normaliser) loop(scope *schema.Scope, s state, written *express.Stmt, then func(state) *term) *term {
	stmt, backwards := n.counted(scope, s, written)
	over := loopedOver(stmt)
	if over == nil {
		return unknown
	}
	source, element := n.expr(scope, s, over), n.fresh(instance)
	inner, _ := scope.InStatement(written)
	// What a round assigns is unknown to the next one, and after the loop.
	var assigned []string
	after, returns := maps.Clone(s), false
	for part := range express.Statements(written.Body) {
		if part.Kind == express.AssignStmt {
			assigned, after[part.Target.Root().Text] = append(assigned, part.Target.Root().Text), unknown
		}
		if part.Kind == express.ReturnStmt && (part.Value == nil || part.Value.Op != express.LogicalLit || part.Value.Text != "true") {
			return unknown
		}
		returns = returns || part.Kind == express.ReturnStmt
	}
	// round gives what one round adds to a variable, or with no name whether it returns.
	round := func(name string, start *term) *term {
		s := after.with(stmt.Var.Key, &term{args: []*term{source, element}}).with(name, start).with(roundEnd, &term{names: []string{name}})
		if stmt.Loop.While != nil && !not(n.condition(inner, s, stmt.Loop.While)).equals(start) ||
			stmt.Loop.Until != nil && !n.condition(inner, s, stmt.Loop.Until).equals(start) {
			return unknown
		}
		return n.statements(inner, s, stmt.Body, func(s state) *term { return s[name] })
	}
	if returns {
		return choice(each(source, element, round("", nothing)), yes, then(after))
	}
	if backwards {
		return unknown
	}
	gathered := maps.Clone(after)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(assigned))) {
		if s[name] == nil || s[name].isOpaque() || s[name].op == instance {
			continue
		}
		before := n.fresh(collection)
		if scope.Model.SortsOf(scope.TypeOf(&express.Expr{Op: express.Name, Text: name})) == schema.Logicals {
			before.op = flag
		}
		parts := round(name, before).parts()
		added := slices.DeleteFunc(slices.Clone(parts), before.equals)
		if len(added) < len(parts) && !slices.ContainsFunc(added, func(t *term) bool { return t.mentions(before) }) {
			gathered[name] = union(s[name], each(source, element, union(added...)))
		}
	}
	return then(gathered)
}

func (n *normaliser) condition(scope *schema.Scope, s state, e *express.Expr) *term {
	if t := n.expr(scope, s, e); t.isTruth() || t.isEmpty() {
		return t
	}
	return unknown
}

func (n *normaliser) expr(scope *schema.Scope, s state, e *express.Expr) *term {
	arg := func(i int) *term { return n.expr(scope, s, e.Args[i]) }
	test := func(i int) *term { return n.condition(scope, s, e.Args[i]) }
	switch e.Op {
	case express.LogicalLit:
		return cmp.Or(map[string]*term{"true": yes, "false": nothing}[e.Text], unknown)
	case express.Name:
		return cmp.Or(s[e.Text], unknown)
	case express.Not:
		return not(test(0))
	case express.And:
		return when(test(0), test(1))
	case express.Or:
		return union(test(0), test(1))
	case express.Add:
		return union(arg(0), arg(1))
	case express.Aggregate:
		return union(lists.Map(e.Args, func(element *express.Expr) *term { return onlyInstance(n.expr(scope, s, element)) })...)
	case express.Index:
		if round := s[e.Args[1].Text]; e.Args[1].Op == express.Name && round != nil && len(round.args) == 2 && round.isOpaque() && round.args[0].equals(arg(0)) {
			return round.args[1]
		}
	case express.Attr:
		holder := e.Args[0]
		if holder.Op == express.Group {
			holder = holder.Args[0]
		}
		a, of := scope.AttributeOf(e), n.expr(scope, s, holder)
		if a != nil && a.Kind == express.Inverse && a.Type.Element != nil && of.op == instance {
			return &term{op: inverseOf, args: []*term{of}, attribute: a}
		}
	case express.Query:
		inner, _ := scope.InQuery(e)
		element := n.fresh(instance)
		return each(arg(0), element, when(n.condition(inner, s.with(e.Text, element), e.Args[1]), asSet(element)))
	case express.Call:
		return n.callExpr(scope, s, e)
	case express.In:
		if e.Args[1].IsCall("typeof", 1) {
			return n.typeTest(scope, s, e.Args[:1], e.Args[1].Args[0])
		}
		return build(shares, asSet(onlyInstance(arg(0))), arg(1))
	default:
		return n.comparison(scope, s, e)
	}
	return unknown
}

func onlyInstance(t *term) *term {
	if t.op != instance {
		return unknown
	}
	return t
}

func (n *normaliser) typeTest(scope *schema.Scope, s state, names []*express.Expr, operand *express.Expr) *term {
	t := build(isOfType, onlyInstance(n.expr(scope, s, operand)))
	for _, name := range names {
		text, isConstant := scope.ConstantString(name)
		if !isConstant || t.isOpaque() {
			return unknown
		}
		t.names = append(t.names, text)
	}
	return t
}

// comparison knows the tests of whether an aggregate is empty, and of a truth value against a literal.
func (n *normaliser) comparison(scope *schema.Scope, s state, e *express.Expr) *term {
	if len(e.Args) != 2 {
		return unknown
	}
	aggregate, holdsAt := sizeTest(&express.Expr{Op: e.Op, Args: []*express.Expr{n.withNumber(scope, s, e.Args[0]), n.withNumber(scope, s, e.Args[1])}})
	isEquality := e.Op == express.Equal || e.Op == express.NotEqual
	switch {
	case isEquality && e.Args[1].Op == express.LogicalLit && e.Args[1].Text != "unknown":
		return holding(n.condition(scope, s, e.Args[0]), (e.Args[1].Text == "true") == (e.Op == express.Equal))
	case isEquality && e.Args[1].Op == express.Aggregate && len(e.Args[1].Args) == 0:
		return holding(n.hasElements(scope, s, e.Args[0]), e.Op == express.NotEqual)
	case aggregate != nil && holdsAt(0) != holdsAt(1) && holdsAt(1) == holdsAt(2) && holdsAt(1) == holdsAt(math.MaxInt):
		return holding(n.hasElements(scope, s, aggregate), holdsAt(1))
	}
	return unknown
}

func holding(t *term, holds bool) *term {
	if holds {
		return t
	}
	return not(t)
}

func (n *normaliser) hasElements(scope *schema.Scope, s state, e *express.Expr) *term {
	if names, operand := TypeProduct(e); operand != nil && names.Op == express.Aggregate && len(names.Args) > 0 {
		return n.typeTest(scope, s, names.Args, operand)
	}
	if e.Op == express.Multiply {
		return build(shares, n.expr(scope, s, e.Args[0]), n.expr(scope, s, e.Args[1]))
	}
	return each(n.expr(scope, s, e), n.fresh(instance), yes)
}

func (n *normaliser) callExpr(scope *schema.Scope, s state, e *express.Expr) *term {
	// A native version runs only on arguments that exist.
	if e.IsCall("exists", 1) && !n.expr(scope, s, e.Args[0]).isOpaque() {
		return yes
	}
	if e.IsCall("usedin", 2) {
		role, isConstant := scope.ConstantString(e.Args[1])
		t := build(usersOf, onlyInstance(n.expr(scope, s, e.Args[0])))
		if !isConstant || t.isOpaque() {
			return unknown
		}
		if role != "" {
			t.names = []string{role}
		}
		return t
	}
	callee, isAlgorithm := scope.LookupCallee(e.Text).(*schema.Algorithm)
	if !isAlgorithm || schema.IsBuiltin(e.Text) || len(e.Args) != len(callee.Parameters) {
		return unknown
	}
	callee = n.resolveCallee(callee)
	args := lists.Map(e.Args, func(arg *express.Expr) *term { return n.expr(scope, s, arg) })
	call := build(recursion, args...)
	switch at := slices.Index(n.calling, callee); {
	case call.isOpaque() || callee.Result == nil || at >= 0 && at < len(n.calling)-1:
		return unknown
	case scope.Model.SortsOf(callee.Result) == schema.Logicals:
		call.id = 1
	}
	if slices.Contains(n.calling, callee) {
		n.recurs[callee] = true
		return call
	}
	call.callee = n.function(callee)
	switch {
	case call.callee.isOpaque():
		return unknown
	case n.recurs[callee]:
		return call
	}
	return n.call(callee, args)
}
