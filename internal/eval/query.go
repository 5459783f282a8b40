package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// queryScope is a QUERY whose condition is being compiled.
type queryScope struct {
	variable string
	// invariants are the slots that say whether a hoisted expression has been evaluated yet.
	invariants []int
}

// query is a compiled QUERY.
type query struct {
	source    expr
	slot      int
	condition cond
	scope     *queryScope
	// narrow, if set, may find the only elements that can satisfy the condition without trying all.
	narrow func(m *Machine, source Value) Value
}

func (c compiler) newQuery(e *express.Expr) *query {
	c.costly = true
	q := &query{source: c.expr(e.Args[0]), scope: &queryScope{variable: e.Text}}
	inner, slot := c.with(c.scope.InQuery(e))
	q.slot = slot
	if !c.plain {
		q.narrow = c.planJoin(inner, q, e)
	}
	inner.queries = append(slices.Clip(c.queries), q.scope)
	q.condition = inner.condition("a condition", e.Args[1], True)
	return q
}

// open returns the elements that the condition has to be tried on.
func (q *query) open(m *Machine) Value {
	source := q.source(m)
	if !source.IsAggregate() || source.Len() == 0 {
		return source
	}
	for _, slot := range q.scope.invariants {
		m.frame[slot] = Value{}
	}
	if q.narrow != nil && source.Len() >= minJoinLength && source.form() != array {
		return q.narrow(m, source)
	}
	return source
}

func (q *query) selects(m *Machine, element Value) bool {
	m.spend(1)
	m.frame[q.slot] = element
	if !m.flawed {
		return element.exists() && q.condition(m) == True
	}
	// What is selected is so for certain, even where the taint says that something may be missing.
	before := m.taint
	m.taint = 0
	selected := element.exists() && q.condition(m) == True && m.taint == 0
	m.taint |= before
	return selected
}

func (c compiler) query(e *express.Expr) expr {
	q := c.newQuery(e)
	return func(m *Machine) Value {
		source := q.open(m)
		switch {
		case !source.IsAggregate():
			return Value{}
		case source.form() == array:
			return q.overArray(m, source)
		}
		// Instances, by far the commonest elements, collect on the machine's scratch stack.
		mark, result := len(m.ids), emptyAggregate(source.form())
		for i := range source.Len() {
			switch element := m.at(source, i); {
			case !q.selects(m, element):
			case element.Kind() == Instance && result.Len() == 0:
				m.ids = append(m.ids, element.ID())
			default:
				if result.Len() == 0 {
					result = instancesValue(source.form(), m.takeIDs(mark))
				}
				result = m.appended(result, element)
			}
		}
		switch {
		case result.Len() > 0:
			return result
		case len(m.ids)-mark == source.Len():
			m.ids = m.ids[:mark]
			return source.withType(0)
		}
		return instancesValue(source.form(), m.takeIDs(mark))
	}
}

func (m *Machine) takeIDs(mark int) []population.ID {
	if len(m.ids) == mark {
		return nil
	}
	taken := slices.Clone(m.ids[mark:])
	m.ids = m.ids[:mark]
	return taken
}

// overArray keeps the array's size: what is not selected becomes indeterminate (ISO 10303-11, 12.6.7).
func (q *query) overArray(m *Machine, source Value) Value {
	b := m.copyOf(source, 0)
	for i, element := range b.items {
		if !q.selects(m, element) {
			b.items[i] = Value{}
		}
	}
	return builtValue(0, b).like(source)
}

// queryCount compiles SIZEOF(QUERY(...)) without building the result.
func (c compiler) queryCount(e *express.Expr) expr {
	q := c.newQuery(e)
	return func(m *Machine) Value {
		source := q.open(m)
		if !source.IsAggregate() {
			return Value{}
		}
		count := 0
		for i := range source.Len() {
			if q.selects(m, m.at(source, i)) || source.form() == array {
				count++
			}
		}
		return integerValue(int64(count))
	}
}

func mentions(e *express.Expr, name string) bool {
	for inner := range e.All() {
		if inner.Op == express.Name && inner.Text == name {
			return true
		}
	}
	return false
}

func (c compiler) worthHoisting(e *express.Expr) bool {
	switch e.Op {
	case express.Query, express.Add, express.Subtract, express.Multiply:
		return true
	case express.Call:
		return !schema.IsBuiltin(e.Text) || e.Text == "sizeof" && c.worthHoisting(e.Args[0])
	}
	return false
}

// hoisted compiles an expression that does not depend on the innermost queries so that it is
// evaluated at most once for each run of them, when first needed. It returns nil for any other.
func (c compiler) hoisted(e *express.Expr) expr {
	level := len(c.queries)
	if c.plain || level == 0 || !c.worthHoisting(e) {
		return nil
	}
	for level > 0 && !mentions(e, c.queries[level-1].variable) {
		level--
	}
	if level == len(c.queries) {
		return nil
	}
	state, slot, owner := c.newSlot(), c.newSlot(), c.queries[level]
	owner.invariants = append(owner.invariants, state)
	c.queries = c.queries[:level]
	value := c.expr(e)
	return func(m *Machine) Value {
		if !m.frame[state].exists() {
			before := m.taint
			m.taint = 0
			result := value(m)
			result.freeze()
			m.frame[slot], m.frame[state], m.taint = result, integerValue(int64(m.taint)), before
		}
		m.taint |= diag.Causes(m.frame[state].Int())
		return m.frame[slot]
	}
}
