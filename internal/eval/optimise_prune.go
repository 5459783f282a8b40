package eval

import (
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A query of a global rule runs over a whole extent, and mostly selects nothing.

// prunedSource compiles the source of a query, but gives no elements if it is plain that none would be selected.
func (c compiler) prunedSource(q *query, notes plan.Query, e *express.Expr) expr {
	source, entity := c.expr(e), extentNamed(c.scope, e)
	selectsNothing := c.lacksUsers(notes.RequiredUsers)
	switch {
	case entity != nil && notes.ReadSet != nil && notes.ReadSet.IsEmpty():
		selectsNothing = func(m *Machine) bool { return q.selectsNoShape(m, entity) }
	case selectsNothing == nil:
		return source
	}
	return func(m *Machine) Value {
		// An extent takes time and memory to list, and listing it cannot fail.
		v, size := emptyAggregate(set), 0
		if entity != nil {
			size = m.pop.ExtentSize(entity)
		} else {
			v = source(m)
		}
		// A stored element may be in another file, which leaves the rule without a verdict.
		if v.IsAggregate() && v.form() != array && v.Kind() != storedAggregate {
			size += v.Len()
		}
		if size >= minJoinLength && !m.hasFaults && m.reads == nil {
			none := false
			sound, _ := m.speculate(func() { none = selectsNothing(m) })
			if sound && none {
				return emptyAggregate(v.form())
			}
		}
		if entity != nil {
			return source(m)
		}
		return v
	}
}

// lacksUsers compiles the test that the population has no user for any of the roles. It returns nil if there are no roles.
func (c compiler) lacksUsers(required []plan.RequiredUser) func(*Machine) bool {
	if required == nil {
		return nil
	}
	c.queries, c.filters = nil, nil
	counts := make([]expr, len(required))
	for i, requirement := range required {
		if requirement.Users != nil {
			counts[i] = c.queryCount(requirement.Users, 1)
		}
	}
	return func(m *Machine) bool {
		for i, requirement := range required {
			if m.pop.IsUsed(requirement.Role) && (counts[i] == nil || counts[i](m).Int() > 0) {
				return false
			}
		}
		return true
	}
}

func (q *query) selectsNoShape(m *Machine, entity *schema.Entity) bool {
	for _, members := range m.pop.ExtentParts(entity) {
		if q.selects(m, InstanceValue(members[0])) {
			return false
		}
	}
	return true
}
