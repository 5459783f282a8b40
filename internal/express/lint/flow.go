package lint

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// This file finds the strings that reach a test of TYPEOF, USEDIN or ROLESOF. It ignores the
// order of statements, and says nothing of a string unless it knows all of it.

const (
	// maxHops bounds how many variables, constants and calls a string is followed through.
	maxHops = 16
	// maxNameLength is far more than any SCHEMA.ENTITY.ATTRIBUTE needs.
	maxNameLength = 1024
)

// nameKind is what a tested string must name.
type nameKind uint8

const (
	noName nameKind = iota
	typeName
	roleName
)

// test is a text that is tested as a name.
type test struct {
	text
	kind nameKind
}

// scoped is an expression with the scope that gives it meaning.
type scoped struct {
	scope *schema.Scope
	*express.Expr
}

func (e scoped) arg(i int) scoped { return scoped{e.scope, e.Args[i]} }

func (e scoped) symbol() schema.Symbol {
	if e.Op != express.Name {
		return nil
	}
	return e.scope.Lookup(e.Text)
}

type flow struct {
	*budget
	assigned map[*schema.Algorithm]map[*schema.Variable][]scoped
	// demanded holds the tests that each algorithm makes of its parameters.
	demanded map[*schema.Algorithm][]test
	// following holds the variables and constants whose values are being looked for.
	following []schema.Symbol
	calls     int
}

func newFlow(b *budget) *flow {
	return &flow{budget: b, assigned: map[*schema.Algorithm]map[*schema.Variable][]scoped{}, demanded: map[*schema.Algorithm][]test{}}
}

// testsAt returns the tests that e itself makes, not those of its operands.
func (f *flow) testsAt(e scoped) (tests []test) {
	tested := func(kind nameKind, operand scoped) {
		if kind != noName {
			for _, t := range f.texts(operand) {
				tests = append(tests, test{t, kind})
			}
		}
	}
	switch {
	case e.IsCall("usedin", 2):
		tested(roleName, e.arg(1))
	case e.Op == express.Call:
		return f.testsByCallee(e)
	case e.Op.IsRelation() && e.Op != express.Like, e.Op == express.Multiply, e.Op == express.Subtract:
		tested(f.kindOf(e.arg(1), 0), e.arg(0))
		tested(f.kindOf(e.arg(0), 0), e.arg(1))
	}
	return tests
}

func (f *flow) testsByCallee(call scoped) (tests []test) {
	callee, ok := call.scope.LookupCallee(call.Text).(*schema.Algorithm)
	if !ok || len(callee.Parameters) != len(call.Args) {
		return nil
	}
	for i, parameter := range callee.Parameters {
		if element, _ := parameter.Type.Innermost(); element.Base.Kind != express.StringType && element.Base.Kind != express.GenericType {
			continue
		}
		arguments := f.texts(call.arg(i))
		if len(arguments) == 0 {
			continue
		}
		for _, demand := range f.demands(callee) {
			if demand.parameter != parameter || !f.spend(len(arguments)) {
				continue
			}
			for _, argument := range arguments {
				if whole, ok := concatenate(argument.at, text{before: demand.before}, argument, text{before: demand.after}); ok {
					tests = append(tests, test{whole, demand.kind})
				}
			}
		}
	}
	return tests
}

func (f *flow) demands(a *schema.Algorithm) []test {
	if tests, known := f.demanded[a]; known || f.calls == maxHops {
		return tests
	}
	f.demanded[a] = nil // it may call itself
	f.calls++
	var tests []test
	seen := map[test]bool{}
	a.WalkBody(schema.Visitor{Expr: func(scope *schema.Scope, e *express.Expr) bool {
		for _, t := range f.testsAt(scoped{scope, e}) {
			t.at = (source.Place{})
			if t.parameter != nil && !seen[t] {
				seen[t], tests = true, append(tests, t)
			}
		}
		return true
	}})
	f.calls--
	f.demanded[a] = tests
	return tests
}

// assignments returns every value that is given to a parameter or local variable, or to an element of it.
func (f *flow) assignments(v *schema.Variable) []scoped {
	if v.Owner == nil {
		return nil
	}
	if f.assigned[v.Owner] == nil {
		values := map[*schema.Variable][]scoped{}
		for _, local := range v.Owner.Locals {
			if local.Syntax.Value != nil {
				values[local] = []scoped{{v.Owner.Scope, local.Syntax.Value}}
			}
		}
		v.Owner.WalkBody(schema.Visitor{
			Statement: func(scope *schema.Scope, stmt *express.Stmt) {
				if stmt.Kind != express.AssignStmt {
					return
				}
				if target, ok := (scoped{scope, stmt.Target.Root()}).symbol().(*schema.Variable); ok {
					values[target] = append(values[target], scoped{scope, stmt.Value})
				}
			},
		})
		f.assigned[v.Owner] = values
	}
	return f.assigned[v.Owner][v]
}

// kindOf tells whether e is the result of TYPEOF or ROLESOF, or part of one.
func (f *flow) kindOf(e scoped, hops int) nameKind {
	switch {
	case e.IsCall("typeof", 1):
		return typeName
	case e.IsCall("rolesof", 1):
		return roleName
	case hops == maxHops || !f.spend(1):
		return noName
	case e.Op == express.Multiply:
		return max(f.kindOf(e.arg(0), hops+1), f.kindOf(e.arg(1), hops+1))
	case e.Op == express.Query, e.Op == express.Subtract, e.Op == express.Index && len(e.Args) == 2 && isAggregate(e.arg(0)):
		return f.kindOf(e.arg(0), hops+1)
	}
	v, isVariable := e.symbol().(*schema.Variable)
	if !isVariable {
		return noName
	}
	if v.From != nil {
		return f.kindOf(scoped{v.FromScope, v.From}, hops+1)
	}
	// A variable that is given anything else may hold names that were taken apart.
	kind := noName
	for _, value := range f.assignments(v) {
		if value.Op == express.Aggregate && len(value.Args) == 0 {
			continue
		}
		kind = f.kindOf(value, hops+1)
		if kind == noName {
			break
		}
	}
	return kind
}

func isAggregate(e scoped) bool {
	for range maxHops {
		if e.Op != express.Add && e.Op != express.Subtract && e.Op != express.Multiply {
			break
		}
		if right := e.arg(1); right.Op == express.Aggregate {
			return true
		}
		e = e.arg(0)
	}
	return e.scope.TypeOf(e.Expr).Base.Element != nil
}
