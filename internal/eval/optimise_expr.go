package eval

import (
	"math"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// shortcut returns nil if the plan has none for a value.
func (c compiler) shortcut(e *express.Expr) expr {
	if owner := c.plan.Invariant[e]; owner != nil {
		if level := slices.IndexFunc(c.queries, func(q *queryScope) bool { return q.query == owner }); level >= 0 {
			return c.hoisted(e, level)
		}
	}
	if use := c.use(e); use != nil {
		return use
	}
	switch c.plan.Shortcuts[e] {
	case plan.TypeCount:
		return c.typeCount(plan.TypeProduct(e.Args[0]))
	case plan.Count:
		return c.queryCount(e.Args[0], math.MaxInt)
	case plan.KnownRole:
		return c.usedInRole(e)
	case plan.MemoisedCall:
		return c.memoisedCall(e)
	case plan.StoredSize:
		return c.storedSize(e)
	}
	return nil
}

// hoisted compiles an expression that is the same throughout the query at a level, so that it is
// evaluated at most once for each run of that query, when first needed.
func (c compiler) hoisted(e *express.Expr, level int) expr {
	state, slot, owner := c.newSlot(), c.newSlot(), c.queries[level]
	owner.invariants = append(owner.invariants, state)
	c.queries, c.filters = c.queries[:level], nil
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

// threshold compiles a comparison with an integer literal, the commonest of all.
func (c compiler) threshold(e *express.Expr) cond {
	results, limit, left := signs(e.Op), parseNumber(e.Args[1].Text), e.Args[0]
	var value operand
	if c.plan.Shortcuts[left] == plan.Count && c.plan.Invariant[left] == nil && limit.Kind() == Integer && limit.Int() < math.MaxInt32 {
		value.code = c.queryCount(left.Args[0], int(limit.Int())+1)
	} else {
		value = c.operand(left, c.peek(left))
	}
	return func(m *Machine) Logical {
		v := value.in(m)
		if bothAre(Integer, v, limit) {
			return ordered(&results, v.Int(), limit.Int())
		}
		if v.isNumber() && limit.isNumber() {
			return ordered(&results, v.Float(), limit.Float())
		}
		return Unknown
	}
}

// queryCount compiles SIZEOF(QUERY(...)) without building the result. In a large source it stops
// counting at enough.
func (c compiler) queryCount(e *express.Expr, enough int) expr {
	q := c.newQuery(e)
	return func(m *Machine) Value {
		source, most := q.open(m), math.MaxInt
		switch {
		case !source.IsAggregate():
			return Value{}
		case source.form() == array || source.Len() < largeLength:
		case q.closed:
			return integerValue(int64(m.selection(q, source).Len()))
		case !m.hasFaults:
			most = enough
		}
		count := 0
		for i := 0; i < source.Len() && count < most; i++ {
			if q.selects(m, m.at(source, i)) || source.form() == array {
				count++
			}
		}
		return integerValue(int64(count))
	}
}

// selection is the result of a closed query.
type selection struct {
	value Value
	taint diag.Causes
}

// selection costs no steps, so that a budget does not depend on the cache.
func (m *Machine) selection(q *query, source Value) Value {
	if m.reads != nil {
		return q.selected(m, source)
	}
	key := sourceOf[query]{q, source.identity()}
	known, found := m.selections.get(key)
	if !found {
		before := m.taint
		m.taint = 0
		known.value = m.uncharged(func(m *Machine) Value { return q.selected(m, source) })
		known.value.freeze()
		known.taint, m.taint = m.taint, before
		m.selections.put(key, known)
	}
	m.taint |= known.taint
	return known.value.withForm(source.form())
}

// lastCall is a routine's latest arguments, and its result for them.
type lastCall struct {
	args [plan.MaxMemoisedArgs]Value
	memoEntry
}

func (c compiler) memoisedCall(e *express.Expr) expr {
	callee := c.effectiveFunction(c.scope.LookupCallee(e.Text).(*schema.Algorithm))
	arguments := c.arguments(callee, e.Args)
	return func(m *Machine) Value {
		r := m.program.routineOf(callee)
		frame := m.pushArguments(r, arguments)
		var args [plan.MaxMemoisedArgs]Value
		copy(args[:], frame[:len(arguments)])
		if m.reads != nil || slices.ContainsFunc(args[:], func(v Value) bool { return v.Kind() > Instance }) {
			return m.call(r, frame)
		}
		if m.lastCalls[r] == nil {
			m.lastCalls[r] = &lastCall{}
		}
		// A copy, since the routine may come back here with other arguments.
		call := *m.lastCalls[r]
		if call.args != args {
			call = lastCall{args: args}
		}
		result := m.memoised(&call.memoEntry, 1, 0, r, frame)
		*m.lastCalls[r] = call
		return result
	}
}

func (c compiler) usedInRole(e *express.Expr) expr {
	name, _ := c.scope.ConstantString(e.Args[1])
	role, _ := c.model.ResolveRole(name)
	used := c.expr(e.Args[0])
	return func(m *Machine) Value {
		v := used(m)
		if !v.exists() {
			return Value{}
		}
		return instancesValue(bag, m.usersIn(v, role))
	}
}

// storedSize counts the elements of a stored list, bag or set in place. Anything else goes the usual way.
func (c compiler) storedSize(e *express.Expr) expr {
	usual, read := c.builtin(e), e.Args[0]
	position, marksPosition := c.positionOf(e.Span), e.Text != "sizeof"
	slot, fieldIn := 0, (func(*schema.Shape) *schema.Field)(nil)
	if a, isOwn := c.scope.Lookup(read.Text).(*schema.Attribute); isOwn && read.Op == express.Name {
		fieldIn = func(shape *schema.Shape) *schema.Field { return shape.Field(a) }
	} else {
		s, owner := c.selector(read)
		holder := c.operand(owner, usual)
		if holder.code != nil {
			return usual
		}
		slot, fieldIn = holder.slot, s.in
	}
	return func(m *Machine) Value {
		if v := m.frame[slot]; v.Kind() == Instance && m.reads == nil && m.instances[v.n].Readable() {
			instance := &m.instances[v.n]
			if field := fieldIn(m.shapes[instance.Shape]); field != nil && field.Direct {
				cell := &m.cells[int(instance.First)+field.Slot]
				if cell.SoundKind() == population.Aggregate && m.program.aggregateHeads[cell.Type()].form() > array {
					if marksPosition {
						m.position = position
					}
					return integerValue(int64(cell.Len()))
				}
			}
		}
		return usual(m)
	}
}
