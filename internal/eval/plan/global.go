package plan

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A query of a global rule runs once, but over a whole extent, and a schema has hundreds of them.

// constantSelection plans the condition element.attribute = constant, or IN constants. For any other it returns nil.
func (p *planner) constantSelection(scope *schema.Scope, s subject, first *express.Expr) (*Lookup, *schema.Attribute) {
	if first.Op != express.Equal && first.Op != express.In {
		return nil, nil
	}
	lookup := p.lookup(scope, s, first, true)
	if lookup == nil || len(lookup.Matches) != 1 {
		return nil, nil
	}
	key, probe := lookup.Matches[0].Key.Expr, lookup.Matches[0].Probe.Expr
	if lookup.Matches[0].Key.Elements || key.Op != express.Attr || !isName(key.Args[0], s.variable) || !IsConstant(scope, probe) || len(scope.AttributesOf(key)) != 1 {
		return nil, nil
	}
	return lookup, scope.AttributesOf(key)[0]
}

// RequiredUser is a kind of user. Of most kinds that a large schema asks for, a population has none.
type RequiredUser struct {
	Role *schema.Attribute
	// Users, if set, is a query whose result holds all users of the kind.
	Users *express.Expr
}

// requiredUsers plans a condition that counts users of the element, and fails if there are none. For any other it returns nil.
func (p *planner) requiredUsers(scope *schema.Scope, s subject, e *express.Expr) (requiredUsers []RequiredUser) {
	sum, holdsAt := countTest(e)
	if sum == nil || holdsAt(0) {
		return nil
	}
	for _, size := range sum.Operands(express.Add) {
		if !isSize(size) {
			return nil
		}
		query, users := size, size.Args[0]
		for users.Op == express.Query {
			query, users = users, users.Args[0]
		}
		role := roleOf(scope, users)
		if role.Attribute == nil || !isName(users.Args[0], s.variable) {
			return nil
		}
		requiredUsers = append(requiredUsers, RequiredUser{role.Attribute, p.overWholeExtent(scope, query, role.Entity)})
	}
	return requiredUsers
}

// roleOf returns the role of a call of USEDIN, if it is a constant.
func roleOf(scope *schema.Scope, e *express.Expr) (role schema.Role) {
	if e.IsCall("usedin", 2) {
		name, _ := scope.ConstantString(e.Args[1])
		role, _ = scope.Model.ResolveRole(name)
	}
	return role
}

// overWholeExtent turns a query over some instances of an entity into one over all, if a shared index serves that.
func (p *planner) overWholeExtent(scope *schema.Scope, query *express.Expr, entity *schema.Entity) *express.Expr {
	if query.Op != express.Query {
		return nil
	}
	written, _ := scope.InQuery(query)
	first := operands(written, query.Args[1], express.And)[0]
	all := overExtent(scope, query, first, entity)
	if all == nil {
		return nil
	}
	inner, _ := scope.InQuery(all)
	lookup, shared := p.constantSelection(inner, subject{variable: all.Text}, first)
	if lookup == nil {
		return nil
	}
	p.Queries[all] = Query{Lookup: lookup, Shared: shared}
	return all
}

// overExtent returns a query with another condition, over all instances of an entity, or nil if the scope cannot name them.
func overExtent(scope *schema.Scope, query, condition *express.Expr, entity *schema.Entity) *express.Expr {
	if entity == nil {
		return nil
	}
	if t, isType := scope.Lookup(entity.Key).(*schema.Type); !isType || t.Entity != entity {
		return nil
	}
	all := *query
	all.Args = []*express.Expr{{Op: express.Name, Text: entity.Key, Span: query.Span}, condition}
	return &all
}
