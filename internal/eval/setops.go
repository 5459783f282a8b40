package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// isElementOf tells whether an operand stands for one element of the other, not for its elements.
func (m *Machine) isElementOf(operand, aggregate Value) bool {
	return !operand.IsAggregate() || (operand.Len() > 0 || m.declaresNesting(operand)) && m.nesting(operand) < m.nesting(aggregate)
}

// declaresNesting reports whether an aggregate's type rules out elements that nest deeper than it shows.
func (m *Machine) declaresNesting(v Value) bool {
	if v.Type() == 0 {
		return false
	}
	element, _ := m.program.model.Types[v.Type()].Innermost()
	return element.Base.Kind != express.GenericType && element.Base.Kind != express.SelectType
}

// unbounded is v as an operator's result, to which its declared bounds no longer apply. An
// empty aggregate keeps its type, which alone tells how deeply it nests.
func unbounded(v Value) Value {
	if v.form() == array {
		v = v.withForm(list)
	}
	if v.Len() == 0 {
		return v
	}
	return v.withType(0)
}

// operandsOf is schema.Scope.OperandsOf for types that do not tell.
func (m *Machine) operandsOf(a, b Value) schema.Operands {
	switch {
	case a.IsAggregate() && m.isElementOf(b, a):
		return schema.RightIsElement
	case !a.IsAggregate() || m.isElementOf(a, b):
		return schema.LeftIsElement
	}
	return schema.BothAreAggregates
}

// typedOperator is + or - where the types tell how aggregates meet. Other values go to the usual operator.
func typedOperator(op express.Op, operands schema.Operands, usual func(*Machine, Value, Value) Value) func(*Machine, Value, Value) Value {
	return func(m *Machine, a, b Value) Value {
		switch {
		case !a.IsAggregate() || !b.IsAggregate():
			return usual(m, a, b)
		case op == express.Subtract:
			return m.difference(a, b, operands)
		}
		return m.union(a, b, operands)
	}
}

// union is + where at least one operand is an aggregate (ISO 10303-11, 12.6.3).
func (m *Machine) union(a, b Value, operands schema.Operands) Value {
	switch {
	case a.form() == set && isFewInstances(a) && b.Kind() == Instance:
		return m.withInstances(a, b.ID())
	case a.form() == set && isFewInstances(a) && isFewInstances(b) && a.Len()*b.Len() > 0 && operands == schema.BothAreAggregates:
		return m.withInstances(a, b.ids()...)
	case operands == schema.RightIsElement:
		return unbounded(m.added(a, b))
	case operands == schema.LeftIsElement && b.unordered():
		return unbounded(m.added(b, a))
	case operands == schema.LeftIsElement:
		a = m.appended(emptyAggregate(b.form()), a)
	case a.form() == initialiser && b.form() == set:
		a = m.asSet(a)
	case a.form() == initialiser:
		a = a.withForm(b.form())
	}
	if a.Len() == 0 && b.Len() > 0 && (a.form() != set || b.form() == set) {
		return unbounded(b.like(a))
	}
	for i := range b.Len() {
		a = m.added(a, m.at(b, i))
	}
	return unbounded(a)
}

func isFewInstances(v Value) bool {
	const few = 48
	return v.Kind() == instanceAggregate && v.Len() <= few || v.IsAggregate() && v.Len() == 0
}

// withInstances adds to a small set by copying it. That is quicker than a buffer, which the collector must scan.
func (m *Machine) withInstances(v Value, more ...population.ID) Value {
	m.spend(len(more))
	ids := make([]population.ID, v.Len(), v.Len()+len(more))
	copy(ids, v.ids())
	ids = lists.AppendNew(ids, more...)
	return unbounded(instancesValue(set, ids).like(v))
}

// multiset hands out the elements of an aggregate, each at most once.
type multiset struct {
	from Value
	// next holds, at the first position of each element that has been taken, where to look for another.
	next map[int]int
}

func (t *multiset) take(m *Machine, element Value, isLast bool) bool {
	first := m.find(t.from, element)
	if first < 0 || isLast && t.next == nil {
		return first >= 0
	}
	if t.next == nil {
		t.next = map[int]int{}
	}
	at := max(first, t.next[first])
	for at < t.from.Len() && m.same(m.at(t.from, at), element) != True {
		at++
	}
	t.next[first] = at + 1
	return at < t.from.Len()
}

// filter keeps the elements of a that are, or are not, in b. In a bag, one element of b answers for one of a.
func (m *Machine) filter(a, b Value, keepCommon bool) Value {
	m.spend(a.Len())
	result, pool := emptyAggregate(a.form()), multiset{from: b}
	for i := range a.Len() {
		element := m.at(a, i)
		var common bool
		if a.form() == set {
			common = m.find(b, element) >= 0
		} else {
			common = pool.take(m, element, i == a.Len()-1)
		}
		if common == keepCommon {
			result = m.appended(result, element)
		}
	}
	return unbounded(result)
}

// intersection is * on aggregates. The result is a set if either operand is.
func (m *Machine) intersection(a, b Value) Value {
	if b.form() == set {
		a = m.asSet(a)
	}
	// A few instances are looked up in many, rather than the many tried on the few.
	if b.Len() < a.Len()/minJoinLength && !m.hasFaults && m.isDistinctByIndex(a) {
		var positions []int32
		for i := range b.Len() {
			if at := m.find(a, m.at(b, i)); at >= 0 {
				positions = append(positions, int32(at))
			}
		}
		slices.Sort(positions)
		return unbounded(m.elementsAt(a, slices.Compact(positions)))
	}
	return m.filter(a, b, true)
}

// difference is - with an aggregate on the left.
func (m *Machine) difference(a, b Value, operands schema.Operands) Value {
	if operands == schema.RightIsElement {
		b = m.appended(emptyAggregate(bag), b)
	}
	return m.filter(a, b, false)
}
