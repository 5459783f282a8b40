package eval

import (
	"cmp"
	"math"
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// The files named quick_ hold the code for a plan's notes. None of it changes a result.

// accelerators is what a machine keeps for that code. A plain machine has none.
type accelerators struct {
	memos []memoEntry
	// retained counts the elements of the values put in memos since it was last cleared.
	retained int64

	indexes    recent[identity, *hashIndex]
	joins      recent[sourceOf[index], *joinIndex]
	selections recent[sourceOf[query], selection]
	scans      recent[sourceOf[query], int]
	// rescanned counts the elements of large sources that a query has tried again, for want of an index.
	rescanned int64

	lastVerdicts verdicts
	lastCalls    map[*routine]*lastCall

	hashes    []uint64
	forms     hasher
	lastJoin  sourceOf[index]
	lastIndex *joinIndex

	lastGroups    groupsOf
	lastSpec      *climbSpec
	lastTable     *climbTable
	marks, onPath marks
	path          []climber
}

// sourceOf is an aggregate as one piece of code uses it.
type sourceOf[T any] struct {
	user   *T
	source identity
}

// recent is a cache that forgets what has not been used while it has filled up twice.
type recent[K comparable, V any] struct{ young, old map[K]V }

func (r *recent[K, V]) get(key K) (V, bool) {
	value, found := r.young[key]
	if !found {
		value, found = r.old[key]
		if found {
			r.put(key, value)
		}
	}
	return value, found
}

func (r *recent[K, V]) put(key K, value V) {
	const generation = 64
	if r.young == nil || len(r.young) >= generation {
		r.young, r.old = map[K]V{}, r.young
	}
	r.young[key] = value
}

// TakeRescanned returns how many elements of large aggregates have been tried again and again,
// for want of an index, since the last call.
func (m *Machine) TakeRescanned() int64 {
	if m.accelerators == nil {
		return 0
	}
	count := m.rescanned
	m.rescanned = 0
	return count
}

// shortcut returns nil if the plan has none for a value.
func (c compiler) shortcut(e *express.Expr) expr {
	if owner := c.plan.Invariant[e]; owner != nil {
		if level := slices.IndexFunc(c.queries, func(q *queryScope) bool { return q.query == owner }); level >= 0 {
			return c.hoisted(e, level)
		}
	}
	switch c.plan.Shortcuts[e] {
	case plan.TypeCount:
		return c.typeCount(plan.TypeProduct(e.Args[0]))
	case plan.Count:
		return c.queryCount(e.Args[0], math.MaxInt)
	case plan.KnownRole:
		return c.usedInRole(e)
	case plan.Recalled:
		return c.recalled(e)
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
	results, limit, left := signs[e.Op], parseNumber(e.Args[1].Text), e.Args[0]
	var value expr
	if c.plan.Shortcuts[left] == plan.Count && c.plan.Invariant[left] == nil && limit.Kind() == Integer && limit.Int() < math.MaxInt32 {
		value = c.queryCount(left.Args[0], int(limit.Int())+1)
	} else {
		value = c.peek(left)
	}
	return func(m *Machine) Logical {
		v := value(m)
		if v.Kind() == Integer && limit.Kind() == Integer {
			return results[1+cmp.Compare(v.Int(), limit.Int())]
		}
		if v.isNumber() && limit.isNumber() {
			return results[1+cmp.Compare(v.Float(), limit.Float())]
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
		case !m.flawed:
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
		before, remaining := m.taint, m.deadline-m.steps
		m.taint = 0
		m.limitSteps(m.run.stepLimit)
		known.value = q.selected(m, source)
		known.value.freeze()
		known.taint, m.taint = m.taint, before
		m.limitSteps(remaining)
		m.selections.put(key, known)
	}
	m.taint |= known.taint
	return known.value.withForm(source.form())
}

// lastCall is a routine's latest arguments, and its result for them.
type lastCall struct {
	args [plan.MaxRecalled]Value
	memoEntry
}

func (c compiler) recalled(e *express.Expr) expr {
	callee := c.inForce(c.scope.LookupCallee(e.Text).(*schema.Algorithm))
	arguments := c.arguments(callee, e.Args)
	return func(m *Machine) Value {
		r := m.program.routineOf(callee)
		frame := m.pushArguments(r, arguments)
		var args [plan.MaxRecalled]Value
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
		result := m.remembered(&call.memoEntry, 1, 0, r, frame)
		*m.lastCalls[r] = call
		return result
	}
}

// byShape evaluates a condition once for each shape of element.
func (q *query) byShape(condition cond) cond {
	return func(m *Machine) Logical {
		element := m.frame[q.slot]
		if element.Kind() != Instance || m.flawed {
			return condition(m)
		}
		if m.lastVerdicts.query != q {
			m.lastVerdicts = verdicts{q, make([]Logical, len(m.shapes))}
		}
		known := &m.lastVerdicts.byShape[m.instances[element.n].Shape]
		if *known == 0 {
			*known = condition(m) + 1
		}
		return *known - 1
	}
}

// verdicts holds one more than the result of a query's condition, or zero.
type verdicts struct {
	query   *query
	byShape []Logical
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

// typeTest compiles name IN TYPEOF(operand).
func (c compiler) typeTest(name, operand *express.Expr) cond {
	value := c.typed(operand)
	if literal, ok := c.literal(name); ok && literal.Kind() == String {
		id := schema.TypeID(literal.extra())
		return func(m *Machine) Logical {
			v := value(m)
			if v.Kind() == Instance {
				return truth(m.shapes[m.instances[v.n].Shape].Types.Has(id))
			}
			return truth(m.typesOf(v).Has(id))
		}
	}
	nameOf := c.expr(name)
	return func(m *Machine) Logical {
		name, types := nameOf(m), m.typesOf(value(m))
		if !name.exists() {
			return Unknown
		}
		return truth(name.Kind() == String && types.Has(m.typeNamed(name)))
	}
}

// typeCount compiles SIZEOF(names * TYPEOF(operand)).
func (c compiler) typeCount(names, operand *express.Expr) expr {
	namesOf, value := c.expr(names), c.typed(operand)
	return func(m *Machine) Value {
		names, types := namesOf(m), m.typesOf(value(m))
		if !names.IsAggregate() {
			return Value{}
		}
		var room [8]schema.TypeID
		found := room[:0]
		for i := range names.Len() {
			if name := m.at(names, i); name.Kind() == String {
				if id := m.typeNamed(name); types.Has(id) && !slices.Contains(found, id) {
					found = append(found, id)
				}
			}
		}
		return integerValue(int64(len(found)))
	}
}

// settled returns the truth of e if the types of SELF alone decide it.
func (c compiler) settled(e *express.Expr) (result Logical, known bool) {
	switch e.Op {
	case express.Not:
		result, known = c.settled(e.Args[0])
		return result.not(), known
	case express.And, express.Or:
		left, leftKnown := c.settled(e.Args[0])
		if !leftKnown || left == truth(e.Op == express.Or) {
			return left, leftKnown
		}
		return c.settled(e.Args[1])
	case express.In:
		name, isLiteral := c.literal(e.Args[0])
		if c.plan.Shortcuts[e] == plan.TypeTest && isLiteral && name.Kind() == String && e.Args[1].Args[0].Op == express.Self && c.shape != nil {
			return truth(c.shape.Types.Has(schema.TypeID(name.extra()))), true
		}
	}
	return Unknown, false
}
