package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// sentinel is an instance that no population has. A plan.ArgumentFlow makes sure that nothing looks it up.
var sentinel = InstanceValue(diag.NoInstance)

// instrumented holds the versions of functions that take the sentinel. Each returns a pair: its
// result, and what it has compared the sentinel with. So both are memoised together.
// The version of a walk that passes its path on returns only its result; see callOnPath.
type instrumented struct {
	*plan.ArgumentFlow
	routines map[*schema.Algorithm]*routine
}

// comparands compiles a call to give what it compares the sentinel with, or ? if the sentinel passes.
func (c compiler) comparands(notes *plan.ArgumentFlow) expr {
	t, callee := &instrumented{notes, map[*schema.Algorithm]*routine{}}, notes.Uses[notes.Call].Callee
	r, arguments := t.routine(c.Program, callee), c.arguments(callee, notes.Call.Args)
	arguments[notes.At] = constantExpr(sentinel)
	return func(m *Machine) Value {
		pair := m.call(r, m.pushArguments(r, arguments))
		if result := m.at(pair, 0); result.Logical() == True || result.exists() && result.Kind() != Truth || !isComplete(pair) {
			return Value{}
		}
		return m.at(pair, 1)
	}
}

func (t *instrumented) routine(p *Program, a *schema.Algorithm) *routine {
	if t.routines[a] != nil {
		return t.routines[a]
	}
	r, c := &routine{}, p.algorithmCompiler(a, t.Algorithm(a))
	t.routines[a] = r
	c.instrumented = t
	run := resultOf(c.algorithmBody())
	if t.Call == nil {
		c.finish(r, run)
		return r
	}
	c.finish(r, func(m *Machine) Value {
		mark := len(m.compared)
		result := run(m)
		result.freeze()
		slices.Sort(m.compared[mark:])
		pair := newBuffer(2)
		pair.items = append(pair.items, result, instancesValue(set, slices.Clone(slices.Compact(m.compared[mark:]))))
		m.compared, m.retained = m.compared[:mark], m.retained+int64(pair.items[1].Len())
		return builtValue(list, pair)
	})
	if count := len(a.Parameters); count <= 2 {
		r.memoID, r.memoArgs = uint32(len(p.algorithms)+len(p.attributes))+p.instrumentedRoutines.Add(1), uint32(count)
	}
	return r
}

// use returns nil for an expression that has nothing to do with a sentinel.
func (c compiler) use(e *express.Expr) expr {
	if c.instrumented == nil {
		return nil
	}
	switch use := c.instrumented.Uses[e]; {
	case use.Callee != nil:
		r, arguments := c.instrumented.routine(c.Program, use.Callee), c.arguments(use.Callee, e.Args)
		if c.instrumented.Call == nil {
			return func(m *Machine) Value { return m.callOnPath(r, m.pushArguments(r, arguments)) }
		}
		return func(m *Machine) Value {
			pair := m.call(r, m.pushArguments(r, arguments))
			m.compared = append(m.compared, m.at(pair, 1).ids()...)
			return m.at(pair, 0)
		}
	case use.UsersOf != nil:
		owner, none, written := c.expr(use.UsersOf), emptyAggregate(bag), c.expr(new(*e)) // no note is about a copy
		if e.Op == express.Attr {
			none = c.aggregateHeads[c.scope.AttributeOf(e).Type.ID]
		}
		return func(m *Machine) Value {
			if v := owner(m); v.Kind() == Instance && v.ID() == sentinel.ID() {
				return none
			}
			return written(m)
		}
	case use.Compared != nil && c.instrumented.Call == nil:
		return c.operation(e, use.Compared, (*Machine).recordLookup)
	case use.Compared != nil:
		return c.operation(e, use.Compared, (*Machine).recordCompared)
	case use.Added != nil:
		return c.operation(e, use.Added, (*Machine).recordAdded)
	}
	return nil
}

// recordingSelectable makes the source of a query note all that it might select, if the query is a use.
func (c compiler) recordingSelectable(e *express.Expr, source expr) expr {
	if c.instrumented == nil || c.instrumented.Uses[e].Among == nil {
		return source
	}
	all := c.expr(c.instrumented.Uses[e].Among)
	return func(m *Machine) Value {
		m.recordCompared(all(m))
		return source(m)
	}
}

// operation evaluates one operand of a use ahead of the other, to record it.
func (c compiler) operation(e, operand *express.Expr, record func(*Machine, Value)) expr {
	value, slot, kept, rest := c.expr(operand), c.newSlot(), new(*operand), *e
	rest.Args = slices.Clone(e.Args)
	rest.Args[slices.Index(e.Args, operand)], c.pinned[kept] = kept, slot
	written, isOnPath := c.expr(&rest), c.instrumented.Call == nil
	return func(m *Machine) Value {
		v := value(m)
		record(m, v)
		m.frame[slot] = v
		if isOnPath {
			return m.uncharged(written) // its steps grow with the path; callOnPath charges for that
		}
		return written(m)
	}
}

// recordCompared notes the sentinel for what it cannot list: a constructed value, which may equal
// any instance, a nested aggregate, or a stored value that reading would taint.
func (m *Machine) recordCompared(v Value) {
	if !v.IsAggregate() {
		m.recordElement(v)
		return
	}
	m.spend(v.Len())
	for i := range v.Len() {
		if v.Kind() == storedAggregate && !isPlainCell(v.cells()[i]) {
			m.recordElement(sentinel)
		} else {
			m.recordElement(m.at(v, i))
		}
	}
}

func (m *Machine) recordElement(v Value) {
	if v.Kind() == Instance {
		m.compared = append(m.compared, v.ID())
	} else if v.Kind() == Object || v.IsAggregate() {
		m.compared = append(m.compared, sentinel.ID())
	}
}

// isComplete reports whether a pair lists all that was compared.
func isComplete(pair Value) bool {
	compared := pair.buffer().items[1].ids()
	return len(compared) == 0 || compared[len(compared)-1] != sentinel.ID()
}

// behavesLikeSentinel reports whether a flow speaks for a candidate.
func (m *Machine) behavesLikeSentinel(v Value, t *plan.ArgumentFlow) bool {
	shape := m.Shape(v)
	if v.Kind() != Instance || shape == nil || shape.HasNamesakes {
		return false
	}
	return !slices.ContainsFunc(t.Groups, func(e *schema.Entity) bool { return e == nil || !shape.Is(e) }) &&
		!slices.ContainsFunc(t.Inverses, func(a *schema.Attribute) bool { return shape.Field(a) == nil || shape.Field(a).Attribute != a })
}
