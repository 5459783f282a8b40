package eval

import (
	"unicode/utf8"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

func (c compiler) name(e *express.Expr) expr {
	switch symbol := c.scope.Lookup(e.Text).(type) {
	case *schema.Variable:
		return c.variable(symbol)
	case *schema.Attribute:
		return c.ownAttribute(symbol)
	case *schema.Constant:
		return func(m *Machine) Value { return m.constant(symbol) }
	case *schema.Algorithm:
		if symbol.Syntax.Kind == express.Function {
			return c.invoke(symbol, nil)
		}
	case *schema.Type:
		if symbol.Entity != nil {
			return func(m *Machine) Value { return m.extent(symbol.Entity) }
		}
	}
	return constantExpr(Value{})
}

func (c compiler) aliased(v *schema.Variable) (compiler, *express.Expr) {
	a, isAlias := c.aliases[v]
	if isAlias {
		c.scope, c.queries = a.scope, nil
	}
	return c, a.target
}

// locate returns where a variable is: in the current frame, or in that of an enclosing algorithm.
func (c compiler) locate(v *schema.Variable) (slot int, outer *schema.Algorithm) {
	switch v.Owner {
	case nil:
		return c.slots[v], nil
	case c.algorithm:
		return v.Index, nil
	}
	return v.Index, v.Owner
}

func (c compiler) variable(v *schema.Variable) expr {
	if outside, target := c.aliased(v); target != nil {
		return outside.expr(target)
	}
	slot, outer := c.locate(v)
	switch {
	case outer != nil:
		return func(m *Machine) Value { return share(&m.outerFrames[outer][slot]) }
	case c.updated[v.Key]:
		return func(m *Machine) Value { return share(&m.frame[slot]) }
	}
	return func(m *Machine) Value { return m.frame[slot] }
}

// share reads a variable whose value may now be kept elsewhere, so that it must be copied before it is changed.
func share(variable *Value) Value {
	variable.head = variable.asShared().head
	return *variable
}

// peek compiles an operand whose value is looked at but not kept.
func (c compiler) peek(e *express.Expr) expr {
	if slot, ok := c.localSlot(e); ok {
		return func(m *Machine) Value { return m.frame[slot] }
	}
	return c.expr(e)
}

// localSlot returns the slot of e if it is SELF or a variable of the current frame.
func (c compiler) localSlot(e *express.Expr) (int, bool) {
	if e.Op != express.Name {
		return 0, e.Op == express.Self
	}
	v, isVariable := c.scope.Lookup(e.Text).(*schema.Variable)
	if _, target := c.aliased(v); !isVariable || target != nil {
		return 0, false
	}
	slot, outer := c.locate(v)
	return slot, outer == nil
}

func (c compiler) ownAttribute(a *schema.Attribute) expr {
	if c.shape != nil {
		return c.fieldOfSelf(c.shape.Field(a))
	}
	return func(m *Machine) Value { return m.read(m.frame[0], m.Shape(m.frame[0]).Field(a)) }
}

func (c compiler) fieldOfSelf(field *schema.Field) expr {
	if field.Direct {
		slot := field.Slot
		return func(m *Machine) Value { return m.stored(m.frame[0], slot) }
	}
	return func(m *Machine) Value { return m.read(m.frame[0], field) }
}

// selector picks an attribute from whatever shape a value turns out to have.
type selector struct {
	// meant settles which attribute is read where a complex instance has two of one name.
	meant []*schema.Attribute
	// computed is set unless the attribute is declared as explicit.
	computed bool
	name     schema.NameID
	// group, if set, is the entity that the value must be of.
	group *schema.Entity
	// undeclared is where the name is written, if no entity has it.
	undeclared *Position
}

func (s *selector) in(shape *schema.Shape) *schema.Field {
	if shape == nil || s.group != nil && !shape.Is(s.group) {
		return nil
	}
	if !shape.HasNamesakes {
		return shape.FieldNamed(s.name)
	}
	for _, a := range s.meant {
		if field := shape.Field(a); field != nil {
			return field
		}
	}
	return shape.FieldNamed(s.name)
}

// selector returns how an Attr expression picks its attribute, and the entity value it picks from.
func (c compiler) selector(e *express.Expr) (*selector, *express.Expr) {
	s, owner := &selector{meant: c.scope.AttributesOf(e), name: c.model.AttributeName(e.Text)}, e.Args[0]
	if s.name == 0 {
		s.undeclared = c.positionOf(e.NameSpan())
	}
	if owner.Op == express.Group {
		s.group, owner = c.scope.LookupEntity(owner.Text), owner.Args[0]
	}
	declared := c.scope.AttributeOf(e)
	s.computed = declared == nil || declared.Kind != express.Explicit
	return s, owner
}

func (m *Machine) pick(v Value, s *selector) Value {
	// Most reads are of an explicit attribute of an instance, so that case is spelt out.
	if v.Kind() == Instance && m.reads == nil && m.instances[v.n].Readable() {
		instance := &m.instances[v.n]
		if shape := m.shapes[instance.Shape]; !shape.HasNamesakes && (s.group == nil || shape.Is(s.group)) {
			switch field := shape.FieldNamed(s.name); {
			case field == nil:
			case !field.Direct:
				return m.read(v.asShared(), field)
			default:
				c := &m.cells[int(instance.First)+field.Slot]
				if c.SoundKind() == population.Reference {
					return InstanceValue(c.Target())
				}
				return m.load(c)
			}
		}
	}
	field := s.in(m.Shape(v))
	if field == nil {
		m.refuseUndeclared(v, s)
		return Value{}
	}
	if field.Direct {
		return m.stored(v, field.Slot)
	}
	return m.read(v.asShared(), field)
}

func (c compiler) attributeRef(e *express.Expr) expr {
	s, owner := c.selector(e)
	if field := s.in(c.shape); field != nil && owner.Op == express.Self && c.planner != nil {
		return c.fieldOfSelf(field)
	}
	// A derived attribute sees its whole instance, and may return it: that is no mere peek.
	if slot, isLocal := c.localSlot(owner); isLocal && (!s.computed || !c.updated[owner.Text]) {
		return func(m *Machine) Value { return m.pick(m.frame[slot], s) }
	}
	value := c.expr(owner)
	return func(m *Machine) Value { return m.pick(value(m), s) }
}

// group gives the whole instance. Schemas write x\e to say what x is, and go on to ask for its
// other attributes or its users. Where only the value of e's part can be meant, part is used.
func (c compiler) group(e *express.Expr) expr {
	entity, value := c.scope.LookupEntity(e.Text), c.expr(e.Args[0])
	return func(m *Machine) Value {
		v := value(m)
		if shape := m.Shape(v); shape != nil && shape.Is(entity) {
			return v
		}
		return Value{}
	}
}

// position turns an index into an offset from the first element, if the aggregate has one there.
func position(aggregate, index Value) (int, bool) {
	i, ok := truncated(index)
	offset := i - aggregate.low()
	return int(offset), ok && 0 <= offset && offset < int64(aggregate.Len())
}

func (c compiler) index(e *express.Expr) expr {
	value, first := c.peek(e.Args[0]), c.expr(e.Args[1])
	if len(e.Args) > 2 {
		last := c.expr(e.Args[2])
		return func(m *Machine) Value { return m.substring(value(m), first(m), last(m)) }
	}
	whole, place := c.operand(e.Args[0], value), c.operand(e.Args[1], first)
	return func(m *Machine) Value {
		v, index := whole.in(m), place.in(m)
		if !v.IsAggregate() {
			return m.substring(v, index, index)
		}
		if offset := index.Int() - v.low(); index.Kind() == Integer && uint64(offset) < uint64(v.Len()) {
			if v.Kind() == storedAggregate {
				return m.load(&v.cells()[offset])
			}
			return m.at(v, int(offset))
		}
		if offset, ok := position(v, index); ok {
			return m.at(v, offset)
		}
		return Value{}
	}
}

// substring indexes a string by characters, or a binary by bits, from one.
func (m *Machine) substring(v, first, last Value) Value {
	from, okFrom := truncated(first)
	to, okTo := truncated(last)
	if v.Kind() != String && v.Kind() != Binary || !okFrom || !okTo || from < 1 || to < from {
		return Value{}
	}
	s, start, end := v.Text(), 0, 0
	m.spendOnText(int(min(to, int64(len(s)))))
	for count := int64(1); count <= to; count++ {
		if end == len(s) {
			return Value{}
		}
		if count == from {
			start = end
		}
		_, size := utf8.DecodeRuneInString(s[end:])
		end += size
	}
	return textValue(v.Kind(), s[start:end])
}
