package eval

import (
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A query of a global rule runs over a whole extent, and mostly selects nothing.

// unlessFruitless compiles the source of a query, but gives no elements if it is plain that none would be selected.
func (c compiler) unlessFruitless(q *query, notes plan.Query, e *express.Expr) expr {
	source, entity := c.expr(e), extentNamed(c.scope, e)
	fruitless := c.unmet(notes.Demands)
	switch {
	case entity != nil && notes.Facets != nil && notes.Facets.AreNone():
		fruitless = func(m *Machine) bool { return q.selectsNoShape(m, entity) }
	case fruitless == nil:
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
		if size >= minJoinLength && !m.flawed && m.reads == nil {
			none := false
			sound, _ := m.attempt(func() { none = fruitless(m) })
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

// unmet compiles the test that the population has no user for any of the demands. It returns nil if there are no demands.
func (c compiler) unmet(demands []plan.Demand) func(*Machine) bool {
	if demands == nil {
		return nil
	}
	c.queries, c.filters = nil, nil
	counts := make([]expr, len(demands))
	for i, demand := range demands {
		if demand.Users != nil {
			counts[i] = c.queryCount(demand.Users, 1)
		}
	}
	return func(m *Machine) bool {
		for i, demand := range demands {
			if m.pop.IsUsed(demand.Role) && (counts[i] == nil || counts[i](m).Int() > 0) {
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
