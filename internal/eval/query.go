package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/population"
)

// queryScope is a QUERY whose condition is being compiled.
type queryScope struct {
	query *express.Expr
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
	narrow lookup
	// closed is set if one source always has one result.
	closed bool
	// projected is set if the condition reads no value of most elements.
	projected bool
}

func (c compiler) newQuery(e *express.Expr) *query {
	q := &query{scope: &queryScope{query: e}}
	inner, slot := c.with(c.scope.InQuery(e))
	q.slot, inner.filters = slot, nil
	q.source = c.recordingSelectable(e, c.narrowed(q, inner, e))
	inner.queries = append(slices.Clip(c.queries), q.scope)
	q.condition = inner.condition("a condition", e.Args[1], True)
	if readSet := c.plan.Queries[e].ReadSet; readSet != nil && len(readSet.Values) == 0 {
		q.condition, q.projected = q.memoisedByProjection(readSet, q.condition), true
	}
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
	if source.Len() < minJoinLength || source.form() == array || m.optimiser == nil {
		return source
	}
	return q.narrowing(m, source)
}

func (q *query) selects(m *Machine, element Value) bool {
	m.spend(1)
	m.frame[q.slot] = element
	if !m.hasFaults {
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
		case q.closed && source.Len() >= largeLength:
			return m.selection(q, source)
		}
		return q.selected(m, source)
	}
}

func (q *query) selected(m *Machine, source Value) Value {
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
