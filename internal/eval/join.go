package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A query inside another, such as QUERY(y <* all | y.owner :=: x), is quadratic as written. A
// conjunct that ties a path from y to a value from outside lets an index find the few y worth trying.

const (
	minJoinLength  = 16
	maxCachedJoins = 64
)

// join is such a conjunct.
type join struct {
	slot int
	// key is evaluated for each element of the source, and probe once for each run of the query.
	key, probe expr
	// keyElements and probeElements say that the operand is an aggregate, each of whose elements counts.
	keyElements, probeElements bool
	// byValue is set for =, under which different instances may be equal.
	byValue bool
	// guesses is set if the probe is no operand of the rule, and is indeterminate where it cannot tell.
	guesses bool
}

type joinKey struct {
	join   *join
	source identity
}

// joinIndex holds positions in the source.
type joinIndex struct {
	byHash map[uint64][]int32
	// always are the elements whose key cannot be trusted or hashed.
	always []int32
}

// isPathFrom reports whether e is a variable followed by nothing but attribute references.
func isPathFrom(e *express.Expr, variable string) bool {
	for e.Op == express.Attr || e.Op == express.Group {
		e = e.Args[0]
	}
	return e.Op == express.Name && e.Text == variable
}

// planJoin returns a query's narrow function, or nil. c is outside the query and inner inside it.
func (c compiler) planJoin(inner compiler, q *query, e *express.Expr) func(*Machine, Value) Value {
	inner.queries = nil
	// An outermost query of a global rule runs once, so an index could not pay for itself.
	if len(c.queries) == 0 && c.nesting == 0 && c.algorithm != nil {
		return nil
	}
	for _, conjunct := range operandsOf(e.Args[1], express.And) {
		if j := c.climbJoin(inner, conjunct, e.Text); j != nil {
			j.slot = q.slot
			return j.narrow
		}
		if conjunct.Op != express.Same && conjunct.Op != express.Equal && conjunct.Op != express.In {
			continue
		}
		for side, key := range conjunct.Args {
			probe := conjunct.Args[1-side]
			if _, isLiteral := c.literal(probe); isLiteral || !isPathFrom(key, e.Text) || mentions(probe, e.Text) {
				continue
			}
			j := &join{
				slot: q.slot, key: inner.expr(key), probe: c.expr(probe), byValue: conjunct.Op == express.Equal,
				keyElements: conjunct.Op == express.In && side == 1, probeElements: conjunct.Op == express.In && side == 0,
			}
			return j.narrow
		}
	}
	return nil
}

// climbJoin plans f(x, y), where f natively asks whether y is among what can be reached from x.
func (c compiler) climbJoin(inner compiler, conjunct *express.Expr, variable string) *join {
	callee, isAlgorithm := c.scope.LookupCallee(conjunct.Text).(*schema.Algorithm)
	if conjunct.Op != express.Call || !isAlgorithm || len(conjunct.Args) != 2 ||
		mentions(conjunct.Args[0], variable) || !isPathFrom(conjunct.Args[1], variable) {
		return nil
	}
	candidates := c.nativeOf(callee).candidates
	if candidates == nil {
		return nil
	}
	from, to := c.expr(conjunct.Args[0]), inner.expr(conjunct.Args[1])
	return &join{
		probe: func(m *Machine) Value { return candidates(m, from(m)) }, probeElements: true, guesses: true,
		key: func(m *Machine) Value {
			v := to(m)
			m.uses(v) // the test reads the users of y, so one whose users are in doubt is always tried
			return v
		},
	}
}

// attempt evaluates something that the rule as written might never have evaluated, so a failure
// or a fault must not count against the rule.
func (m *Machine) attempt(value expr) (result Value, sound bool) {
	frame, top, depth, peak, ids, taint, remaining := m.frame, m.top, m.depth, m.peak, len(m.ids), m.taint, m.deadline-m.steps
	position := m.position
	var undecided *Undecided
	func() {
		defer catch(&undecided)
		m.taint = 0
		result = value(m)
	}()
	sound, m.position = undecided == nil && m.taint == 0, position
	m.frame, m.top, m.depth, m.peak, m.ids, m.taint, m.deadline = frame, top, depth, peak, m.ids[:ids], taint, m.steps+remaining
	if undecided != nil && undecided.Weight > 0 {
		panic(undecided) // passing a limit for every element would take too long
	}
	return result, sound
}

// hashes appends what an operand is looked up or filed under. It fails if the index cannot speak for the operand.
func (j *join) hashes(m *Machine, into []uint64, operand expr, elements bool) (hashes []uint64, ok bool) {
	_, sound := m.attempt(func(m *Machine) Value {
		v, count := operand(m), 1
		if !v.exists() || elements && !v.IsAggregate() {
			return Value{}
		}
		if elements {
			count = v.Len()
		}
		for i := range count {
			element := v
			if elements {
				element = m.at(v, i)
			}
			hash, hashable := m.hash(element)
			if j.byValue {
				hash, hashable = m.valueHash(element, valueHashDepth)
			}
			if !hashable {
				return Value{}
			}
			into = append(into, hash)
		}
		ok = true
		return Value{}
	})
	return into, ok && sound
}

func (j *join) index(m *Machine, source Value) *joinIndex {
	key := joinKey{j, source.identity()}
	index, seen := m.joins[key]
	if index != nil {
		return index
	}
	if m.joins == nil || len(m.joins) >= maxCachedJoins {
		m.joins = map[joinKey]*joinIndex{}
	}
	m.joins[key] = nil
	if !seen && source.Len() < alwaysIndexedLength {
		return nil // a source that is met only once is cheaper to scan
	}
	index = &joinIndex{byHash: map[uint64][]int32{}}
	var hashes []uint64
	keyOf := func(i int) expr {
		return func(m *Machine) Value {
			m.frame[j.slot] = m.at(source, i)
			return j.key(m)
		}
	}
	for i := range source.Len() {
		var ok bool
		hashes, ok = j.hashes(m, hashes[:0], keyOf(i), j.keyElements)
		if !ok {
			// An indeterminate key matches nothing.
			if v, sound := m.attempt(keyOf(i)); !sound || v.exists() {
				index.always = append(index.always, int32(i))
			}
			continue
		}
		for _, hash := range hashes {
			index.byHash[hash] = append(index.byHash[hash], int32(i))
		}
	}
	m.joins[key] = index
	return index
}

// alwaysIndexedLength is where scanning would cost enough steps for the cache's state to show in a budget.
const alwaysIndexedLength = 256

func (j *join) narrow(m *Machine, source Value) Value {
	var room [8]uint64
	hashes, ok := j.hashes(m, room[:0], j.probe, j.probeElements)
	if !ok {
		// An indeterminate probe, such as an unset OPTIONAL attribute, matches nothing.
		if v, sound := m.attempt(j.probe); sound && !v.exists() && !j.guesses {
			return emptyAggregate(source.form())
		}
		return source
	}
	index := j.index(m, source)
	if index == nil {
		return source
	}
	var few [16]int32
	positions := append(few[:0], index.always...)
	for _, hash := range hashes {
		positions = append(positions, index.byHash[hash]...)
	}
	slices.Sort(positions)
	positions = slices.Compact(positions)
	if len(positions) == 1 && source.Kind() == instanceAggregate {
		return instancesValue(source.form(), source.ids()[positions[0]:][:1])
	}
	narrowed := emptyAggregate(source.form())
	for _, at := range positions {
		narrowed = m.appended(narrowed, m.at(source, int(at)))
	}
	return narrowed
}

const valueHashDepth = 2

// valueHash gives values that are equal under = the same number.
func (m *Machine) valueHash(v Value, depth int) (hash uint64, ok bool) {
	switch {
	case v.IsAggregate():
		return uint64(v.Len()), true
	case !v.isEntity():
		return m.hash(v)
	}
	shape := m.shapeOf(v)
	hash = uint64(shape.Leaves[0].ID)
	for _, field := range shape.Slots {
		if depth > 0 && field.Direct {
			part, _ := m.valueHash(m.stored(v, field.Slot), depth-1)
			hash = hash*0x100000001b3 + part
		}
	}
	return hash, true
}
