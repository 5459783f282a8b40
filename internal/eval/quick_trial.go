package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// stranger is an instance that no population has. A plan.Trial makes sure that nothing looks it up.
var stranger = InstanceValue(diag.NoInstance)

// trial holds the versions of functions that take the stranger. Each returns a pair: its
// result, and what it has compared the stranger with. So both are remembered together.
type trial struct {
	*plan.Trial
	routines map[*schema.Algorithm]*routine
}

// trial compiles a call to give what it compares the stranger with, or ? if the stranger passes.
func (c compiler) trial(notes *plan.Trial) expr {
	t, callee := &trial{notes, map[*schema.Algorithm]*routine{}}, notes.Sites[notes.Call].Callee
	r, arguments := t.routine(c.Program, callee), c.arguments(callee, notes.Call.Args)
	arguments[notes.At] = constantExpr(stranger)
	return func(m *Machine) Value {
		pair := m.call(r, m.pushArguments(r, arguments))
		if result := m.at(pair, 0); result.Logical() == True || result.exists() && result.Kind() != Truth || !isComplete(pair) {
			return Value{}
		}
		return m.at(pair, 1)
	}
}

func (t *trial) routine(p *Program, a *schema.Algorithm) *routine {
	if t.routines[a] != nil {
		return t.routines[a]
	}
	r, c := &routine{}, p.algorithmCompiler(a, t.Algorithm(a))
	t.routines[a] = r
	c.onTrial = t
	run := resultOf(c.algorithmBody())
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
		r.memoID, r.memoArgs = uint32(len(p.algorithms)+len(p.attributes))+p.trialRoutines.Add(1), uint32(count)
	}
	return r
}

// site returns nil for an expression that has nothing to do with a stranger.
func (c compiler) site(e *express.Expr) expr {
	if c.onTrial == nil {
		return nil
	}
	switch site := c.onTrial.Sites[e]; {
	case site.Callee != nil:
		r, arguments := c.onTrial.routine(c.Program, site.Callee), c.arguments(site.Callee, e.Args)
		call := (*Machine).call
		if c.onTrial.Call == nil {
			call = func(m *Machine, r *routine, frame []Value) Value { return m.callOnPath(r, frame, true) }
		}
		return func(m *Machine) Value {
			pair := call(m, r, m.pushArguments(r, arguments))
			m.compared = append(m.compared, m.at(pair, 1).ids()...)
			return m.at(pair, 0)
		}
	case site.UsersOf != nil:
		owner, none, written := c.expr(site.UsersOf), emptyAggregate(bag), c.expr(new(*e)) // no note is about a copy
		if e.Op == express.Attr {
			none = c.aggregateHeads[c.scope.AttributeOf(e).Type.ID]
		}
		return func(m *Machine) Value {
			if v := owner(m); v.Kind() == Instance && v.ID() == stranger.ID() {
				return none
			}
			return written(m)
		}
	case site.Compared != nil:
		return c.comparison(e, site.Compared)
	}
	return nil
}

// notingAmong makes the source of a query note all that it might select, if the query is a site.
func (c compiler) notingAmong(e *express.Expr, source expr) expr {
	if c.onTrial == nil || c.onTrial.Sites[e].Among == nil {
		return source
	}
	all := c.expr(c.onTrial.Sites[e].Among)
	return func(m *Machine) Value {
		m.noteCompared(all(m))
		return source(m)
	}
}

// comparison evaluates one operand of a site ahead of the other, to note it.
func (c compiler) comparison(e, operand *express.Expr) expr {
	value, slot, kept, rest := c.expr(operand), c.newSlot(), new(*operand), *e
	rest.Args = slices.Clone(e.Args)
	rest.Args[slices.Index(e.Args, operand)], c.pinned[kept] = kept, slot
	written := c.expr(&rest)
	return func(m *Machine) Value {
		v := value(m)
		m.noteCompared(v)
		m.frame[slot] = v
		return written(m)
	}
}

// noteCompared notes the stranger for what it cannot list: a constructed value, which may equal
// any instance, a nested aggregate, or a stored value that reading would taint.
func (m *Machine) noteCompared(v Value) {
	if !v.IsAggregate() {
		m.noteElement(v)
		return
	}
	m.spend(v.Len())
	for i := range v.Len() {
		if v.Kind() == storedAggregate && !isPlainCell(v.cells()[i]) {
			m.noteElement(stranger)
		} else {
			m.noteElement(m.at(v, i))
		}
	}
}

func (m *Machine) noteElement(v Value) {
	if v.Kind() == Instance {
		m.compared = append(m.compared, v.ID())
	} else if v.Kind() == Object || v.IsAggregate() {
		m.compared = append(m.compared, stranger.ID())
	}
}

// isComplete reports whether a pair lists all that was compared.
func isComplete(pair Value) bool {
	compared := pair.buffer().items[1].ids()
	return len(compared) == 0 || compared[len(compared)-1] != stranger.ID()
}

// isLikeStranger reports whether a trial speaks for a candidate.
func (m *Machine) isLikeStranger(v Value, t *plan.Trial) bool {
	shape := m.shapeOf(v)
	if v.Kind() != Instance || shape == nil || shape.HasNamesakes {
		return false
	}
	return !slices.ContainsFunc(t.Groups, func(e *schema.Entity) bool { return e == nil || !shape.Is(e) }) &&
		!slices.ContainsFunc(t.Inverses, func(a *schema.Attribute) bool { return shape.Field(a) == nil || shape.Field(a).Attribute != a })
}
