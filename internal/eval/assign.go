package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// Aggregates and entities are values: assigning to a part copies the whole, unless the variable
// is its only holder. So evaluation never changes the population, or another variable.

// writer stores a value in a variable or in a part of one.
type writer func(*Machine, Value)

// pin evaluates the indexes in a reference once, so that it goes on meaning the same place. Code
// that is compiled from the reference afterwards reads them from their slots.
func (c compiler) pin(reference *express.Expr) []step {
	var steps []step
	for e := reference; e != reference.Root(); e = e.Args[0] {
		for _, index := range e.Args[1:] {
			value, slot := c.expr(index), c.newSlot()
			steps, c.pinned[index] = append(steps, step{c.positionOf(index.Span), storeIn(slot, value)}), slot
		}
	}
	return steps
}

func (c compiler) assignment(s *express.Stmt) stmt {
	value := c.coerced(s.Value, c.scope.TypeOf(s.Target), asVariable)
	slot, isLocal := c.localSlot(s.Target)
	if isLocal && s.Value.Op == express.Aggregate && c.updated[s.Target.Text] && c.plan.InPlace {
		return storeIn(slot, func(m *Machine) Value {
			fresh := value(m)
			if fresh.Kind() == builtAggregate && !fresh.buffer().frozen {
				return fresh.asOwned()
			}
			return fresh
		})
	}
	if isLocal {
		return storeIn(slot, value)
	}
	write := c.writer(s.Target)
	return func(m *Machine) flow {
		write(m, value(m))
		return next
	}
}

func (c compiler) writer(target *express.Expr) writer {
	switch target.Op {
	case express.Group:
		return c.writer(target.Args[0])
	case express.Attr:
		return c.attributeWriter(target)
	case express.Index:
		return c.elementWriter(target)
	case express.Name:
		if v, ok := c.scope.Lookup(target.Text).(*schema.Variable); ok {
			return c.variableWriter(v)
		}
	}
	text := express.OneLine(c.scope.Place(target.Span))
	return func(m *Machine, _ Value) { m.giveUp(0, "it assigns to %s, which is no variable", text) }
}

func (c compiler) variableWriter(v *schema.Variable) writer {
	if outside, target := c.aliased(v); target != nil {
		return outside.writer(target)
	}
	slot, outer := c.locate(v)
	if outer != nil {
		return func(m *Machine, value Value) { m.outerFrames[outer][slot] = value }
	}
	return func(m *Machine, value Value) { m.frame[slot] = value }
}

// container compiles the whole that a part is assigned in. Writing it back to a variable marks
// it as that variable's own.
func (c compiler) container(e *express.Expr) (expr, writer) {
	read, write := c.peek(e), c.writer(e)
	if _, isLocal := c.localSlot(e); isLocal && c.updated[e.Text] && c.plan.InPlace {
		return read, func(m *Machine, v Value) { write(m, v.asOwned()) }
	}
	return read, write
}

func (c compiler) attributeWriter(target *express.Expr) writer {
	s, owner := c.selector(target)
	read, write := c.container(owner)
	var declared *schema.Shape
	if t := c.scope.TypeOf(owner); t.Base.Entity != nil {
		declared = c.model.Shape(t.Base.Entity)
	}
	return func(m *Machine, value Value) {
		whole := read(m)
		if !whole.exists() && declared != nil {
			whole = objectValue(newObject(declared)) // schemas fill in variables that they never constructed
		}
		field := s.in(m.Shape(whole))
		if field == nil || field.Slot < 0 {
			return
		}
		if !whole.owned() {
			whole = objectValue(m.toObject(whole))
		}
		whole.object().slots[field.Slot] = value
		write(m, whole.asShared())
	}
}

func (c compiler) elementWriter(target *express.Expr) writer {
	read, write := c.container(target.Args[0])
	first, last := c.expr(target.Args[1]), c.expr(target.Args[len(target.Args)-1])
	blank := c.blankAggregate(c.scope.TypeOf(target.Args[0]))
	slot, isLocal := c.localSlot(target.Args[0])
	inPlace := isLocal && c.updated[target.Args[0].Text] && c.plan.InPlace
	return func(m *Machine, value Value) {
		index := first(m)
		if inPlace && index.Kind() == Integer {
			if whole := &m.frame[slot]; whole.owned() && whole.Kind() == builtAggregate && uint64(index.Int()-whole.low()) < whole.n {
				whole.buffer().index, whole.buffer().items[index.Int()-whole.low()] = nil, value
				return
			}
		}
		whole := read(m)
		if whole.Kind() == String || whole.Kind() == Binary {
			write(m, m.replaceText(whole, index, last(m), value))
			return
		}
		if !whole.exists() {
			whole = blank(m)
		}
		if !whole.IsAggregate() || !index.isNumber() {
			return
		}
		offset, inside := position(whole, index)
		// Published functions fill a list by assigning just past its end.
		if !inside && (offset != whole.Len() || whole.form() == array) {
			m.giveUp(0, "it assigns to element %s of an aggregate of %d", m.describe(index, true), whole.Len())
		}
		if !whole.owned() {
			whole = builtValue(0, m.copyOf(whole, 1)).like(whole)
		}
		whole.buffer().index = nil
		if inside {
			whole.buffer().items[offset] = value
		} else {
			whole = m.appended(whole, value)
		}
		write(m, whole.asShared())
	}
}

// blankAggregate is what a variable of type t holds when an element is assigned before the whole.
func (c compiler) blankAggregate(t *schema.Type) expr {
	if t.IsInferred() || t.Base.Element == nil || !c.sees(t.Base.Scope) {
		return constantExpr(Value{})
	}
	base, head := t.Base, emptyOf(t)
	if base.Kind != express.ArrayType || base.Low.Expr == nil || base.High.Expr == nil {
		return constantExpr(head)
	}
	c = c.within(base.Scope)
	low, high := c.expr(base.Low.Expr), c.expr(base.High.Expr)
	return func(m *Machine) Value {
		first, okFirst := truncated(low(m))
		last, okLast := truncated(high(m))
		if !okFirst || !okLast || last-first < 0 {
			return Value{}
		}
		size := int(min(last-first, m.run.maxElements) + 1)
		m.build(size)
		return builtValue(0, &buffer{items: make([]Value, size)}).like(head).withExtra(int32(first))
	}
}

func (m *Machine) replaceText(whole, first, last, replacement Value) Value {
	part := m.substring(whole, first, last)
	if !part.exists() || replacement.Kind() != whole.Kind() {
		return Value{}
	}
	through := m.substring(whole, integerValue(1), last).Text()
	before, after := through[:len(through)-part.Len()], whole.Text()[len(through):]
	return m.add(m.add(textValue(whole.Kind(), before), replacement), textValue(whole.Kind(), after))
}
