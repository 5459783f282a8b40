package plan

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A query of a global rule runs once, but over a whole extent, and a schema has hundreds of them.

// selection plans a condition that starts with element.attribute = constant, or by demanding a user
// of the element. For any other it returns nil.
func (p *planner) selection(scope *schema.Scope, s subject, condition *express.Expr) (*Lookup, *schema.Attribute) {
	first := condition.Operands(express.And)[0]
	if role := demandedRole(scope, s, first); role != nil {
		return &Lookup{Role: role}, nil
	}
	if first.Op != express.Equal {
		return nil, nil
	}
	lookup := p.lookup(scope, s, first, true)
	if lookup == nil || len(lookup.Matches) != 1 {
		return nil, nil
	}
	key, probe := lookup.Matches[0].Key.Expr, lookup.Matches[0].Probe.Expr
	if key.Op != express.Attr || !isName(key.Args[0], s.variable) || !IsConstant(scope, probe) || len(scope.AttributesOf(key)) != 1 {
		return nil, nil
	}
	return lookup, scope.AttributesOf(key)[0]
}

func demandedRole(scope *schema.Scope, s subject, e *express.Expr) *schema.Attribute {
	users, nonEmpty := emptiness(e)
	for nonEmpty && users.Op == express.Query {
		users = users.Args[0]
	}
	if !nonEmpty || !users.IsCall("usedin", 2) || !isName(users.Args[0], s.variable) {
		return nil
	}
	name, _ := scope.ConstantString(users.Args[1])
	role, _ := scope.Model.ResolveRole(name)
	return role.Attribute
}

// readsTypesOnly reports whether e uses a variable only as the argument of TYPEOF or EXISTS,
// here or in the functions that it is passed to.
func (p *planner) readsTypesOnly(scope *schema.Scope, variable string, e *express.Expr, depth int) bool {
	const maxDepth = 2
	if e.Op == express.Name {
		return e.Text != variable
	}
	callee, _ := scope.LookupCallee(e.Text).(*schema.Algorithm)
	for i, arg := range e.Args {
		switch {
		case e.Op != express.Call || !isName(arg, variable):
			if !p.readsTypesOnly(scope, variable, arg, depth) {
				return false
			}
		case e.Text == "typeof" || e.Text == "exists":
		case callee == nil || depth == maxDepth || !p.passesTypesOnly(p.follows(callee), i, depth+1):
			return false
		}
	}
	return true
}

func (p *planner) passesTypesOnly(callee *schema.Algorithm, parameter, depth int) bool {
	if parameter >= len(callee.Parameters) || len(callee.Syntax.Algorithms) > 0 ||
		slices.ContainsFunc(slices.Concat(callee.Parameters, callee.Locals), func(v *schema.Variable) bool { return v.Type.HasDynamicBounds() }) {
		return false
	}
	only := callee.Result != nil && callee.Result.Element == nil
	callee.WalkBody(schema.Visitor{Expr: func(scope *schema.Scope, e *express.Expr) bool {
		only = only && p.readsTypesOnly(scope, callee.Parameters[parameter].Key, e, depth)
		return false
	}})
	return only
}
