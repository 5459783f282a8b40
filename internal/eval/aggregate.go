package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// buffer holds the elements of aggregates that rules build. A value is a prefix of its buffer,
// so the longest one can grow in place without the others noticing: that makes s := s + x cheap.
type buffer struct {
	items []Value
	index *hashIndex
	// frozen buffers outlive an evaluation or are shared by goroutines, and never grow.
	frozen bool
}

func (v Value) freeze() {
	if v.Kind() == builtAggregate && !v.buffer().frozen {
		v.buffer().frozen = true
	}
}

// newBuffer allocates small buffers, such as the coordinates of a point, in one piece.
func newBuffer(capacity int) *buffer {
	const small = 4
	if capacity > small || capacity == 0 {
		return &buffer{items: make([]Value, 0, capacity)}
	}
	both := &struct {
		buffer
		room [small]Value
	}{}
	both.items = both.room[:0]
	return &both.buffer
}

func emptyAggregate(f form) Value { return instancesValue(f, nil) }

var forms = map[express.TypeKind]form{express.ArrayType: array, express.ListType: list, express.BagType: bag, express.SetType: set}

func emptyOf(t *schema.Type) Value {
	empty := emptyAggregate(forms[t.Base.Kind]).withType(t.ID)
	switch {
	case t.Base.Kind != express.ArrayType:
		return empty
	case !t.Base.Low.Constant:
		return empty.withExtra(1)
	}
	return empty.withExtra(int32(t.Base.Low.Value))
}

// low is the index of an aggregate's first element.
func (v Value) low() int64 {
	if v.form() == array {
		return int64(v.extra())
	}
	return 1
}

func (v Value) unordered() bool { return v.form() >= bag }

// at returns an aggregate's element, counting from zero.
func (m *Machine) at(v Value, i int) Value {
	switch v.Kind() {
	case instanceAggregate:
		return InstanceValue(v.ids()[i])
	case storedAggregate:
		return m.load(&v.cells()[i])
	}
	return v.buffer().items[i]
}

// load turns a stored cell into a value.
func (m *Machine) load(c *population.Cell) Value {
	switch c.SoundKind() {
	case population.Reference:
		return InstanceValue(c.Target())
	case population.Real:
		return scalar(Real, c.Type(), c.Data)
	case population.Integer:
		return scalar(Integer, c.Type(), c.Data)
	case population.Logical:
		return scalar(Truth, c.Type(), c.Data)
	case population.Item:
		return scalar(Item, c.Type(), c.Data)
	case population.String:
		return textValue(String, m.pop.TextOf(*c)).withType(c.Type())
	case population.Binary:
		return textValue(Binary, m.pop.TextOf(*c)).withType(c.Type())
	case population.Aggregate:
		v := storedValue(m.pop.Elements(*c)).like(m.program.aggregateHeads[c.Type()])
		if v.form() == array {
			if t := m.program.model.Types[c.Type()].Base; t.Low.Dynamic() && t.Scope.IsClosed() {
				return m.indexed(v)
			}
		}
		return v
	case population.Typed:
		return m.load(m.pop.Inner(*c))
	case population.Unset, population.Absent:
		return Value{}
	case population.External:
		m.giveUp(0, "it needs %s, which is defined outside this file", m.pop.Place(c.Pos).Text())
	}
	return m.faulty(m.pop.CausesAt(*c))
}

// copyOf returns a new buffer with an aggregate's elements and room for more.
func (m *Machine) copyOf(v Value, room int) *buffer {
	m.build(v.Len() + room)
	b := newBuffer(v.Len() + room)
	if v.Kind() == builtAggregate {
		b.items = append(b.items, v.buffer().items[:v.Len()]...)
		return b
	}
	for i := range v.Len() {
		b.items = append(b.items, m.at(v, i))
	}
	return b
}

// appended returns v with one more element at its end, whatever its form.
func (m *Machine) appended(v, element Value) Value {
	var b *buffer
	if v.Kind() == builtAggregate && !v.buffer().frozen && len(v.buffer().items) == v.Len() {
		b = v.buffer()
		m.limitElements(v.Len() + 1)
	} else {
		b = m.copyOf(v, 1)
	}
	m.spend(1)
	b.items = append(b.items, element)
	return builtValue(0, b).like(v)
}

// added is appended, except that a set does not take an element twice.
func (m *Machine) added(v, element Value) Value {
	if v.form() == set && m.find(v, element) >= 0 {
		return v
	}
	return m.appended(v, element)
}

// asSet drops repeated elements.
func (m *Machine) asSet(v Value) Value {
	if v.form() == set || m.firstRepeat(v) < 0 {
		return v.withForm(set)
	}
	distinct := emptyAggregate(set)
	for i := range v.Len() {
		distinct = m.added(distinct, m.at(v, i))
	}
	return distinct
}

// firstRepeat returns the position of the first element that an earlier one is the same as, or -1.
func (m *Machine) firstRepeat(v Value) int {
	if v.Len() < 2 || m.isDistinctByIndex(v) {
		return -1
	}
	for i := 1; i < v.Len(); i++ {
		if at := m.find(v, m.at(v, i)); at >= 0 && at < i {
			return i
		}
	}
	return -1
}

// nesting is how many levels of aggregate a value has, as far as its type or elements show.
func (m *Machine) nesting(v Value) int {
	depth := 0
	for ; v.IsAggregate(); v = m.at(v, 0) {
		if v.Len() == 0 {
			_, declared := m.program.model.Types[v.Type()].Innermost()
			return depth + max(declared, 1)
		}
		depth++
	}
	return depth
}

// isPlainCell reports whether loading the cell neither taints nor gives up.
func isPlainCell(c population.Cell) bool { return c.SoundKind() <= population.Typed }
