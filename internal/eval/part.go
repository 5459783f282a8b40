package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// part compiles a value that is compared, asked for its type or given to something GENERIC. There
// x\e is a partial value, with the attributes that e itself declares (ISO 10303-11, 12.7.4).
func (c compiler) part(e *express.Expr) expr {
	switch {
	case !e.HoldsGroup():
		return c.expr(e)
	case e.Op == express.Aggregate:
		return c.initialiser(e, c.part)
	case e.Op == express.Call:
		return nvl(c.part(e.Args[0]), c.part(e.Args[1]))
	}
	entity, whole := c.scope.LookupEntity(e.Text), c.expr(e)
	shape := c.model.Shape(entity)
	return func(m *Machine) Value {
		v := whole(m)
		if !v.exists() {
			return v
		}
		o := newObject(shape)
		o.only = entity
		for _, a := range entity.Explicit {
			o.slots[shape.Field(a).Slot] = m.read(v, m.Shape(v).Field(a))
		}
		return objectValue(o)
	}
}

// peekPart is part for a value that is not kept.
func (c compiler) peekPart(e *express.Expr) expr {
	if e.HoldsGroup() {
		return c.part(e)
	}
	return c.peek(e)
}

// commonPart returns the entity of which two values are both partial values, or nil.
func commonPart(a, b Value) *schema.Entity {
	if a.Kind() == Object && b.Kind() == Object && a.object().only == b.object().only {
		return a.object().only
	}
	return nil
}
