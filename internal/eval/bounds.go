package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// A value carries its type, and so its constant bounds. An array also carries its first index.
// The other bounds are evaluated only when asked for, since one may depend on the aggregate itself.

// bound evaluates a bound or width of a type that is declared outside any algorithm.
func (m *Machine) bound(t *schema.Type, bound schema.Bound, self Value) Value {
	r := m.bounds[bound.Expr]
	if r == nil {
		r = m.program.boundRoutine(t.Scope, bound.Expr)
		m.bounds[bound.Expr] = r
	}
	frame := m.push(r.frameSize)
	frame[0] = self
	return m.execute(r, frame)
}

func (p *Program) boundRoutine(scope *schema.Scope, e *express.Expr) *routine {
	return p.bounds.Get(e, func() *routine {
		c, r := p.newCompiler(scope, 1, "a bound", e.Span), &routine{}
		c.finish(r, c.expr(e))
		return r
	})
}

// boundOf compiles LOBOUND or HIBOUND.
func (c compiler) boundOf(operand *express.Expr, high bool) func(*Machine, Value) Value {
	pick := func(t *schema.Type) schema.Bound {
		if high {
			return t.High
		}
		return t.Low
	}
	var local expr
	declared := c.scope.TypeOf(operand).Base
	if bound := pick(declared); bound.Dynamic() && declared.Scope.Algorithm != nil && c.sees(declared.Scope) {
		local = c.within(declared.Scope).expr(bound.Expr)
	}
	return func(m *Machine, v Value) Value {
		t := m.program.model.Types[v.Type()].Base
		switch bound := pick(t); {
		case (!v.IsAggregate() || v.form() == array) && high:
			return m.hiIndex(v)
		case !v.IsAggregate() || v.form() == array:
			return m.loIndex(v)
		case bound.Expr == nil && high:
			return Value{}
		case !bound.Dynamic():
			return integerValue(bound.Value)
		case t == declared && local != nil:
			return local(m)
		case t.Scope.IsClosed():
			return m.bound(t, bound, Value{})
		case t.Kind != express.ArrayType && v.extra() != 0:
			return m.bound(t, bound, InstanceValue(uint32(v.extra()-1)))
		}
		m.giveUp(0, "the bounds of %s depend on a call or a constructed entity that is out of reach here", t)
		return Value{}
	}
}

// indexed gives a stored array of a defined type its first index, where that must be evaluated.
func (m *Machine) indexed(v Value) Value {
	t := m.program.model.Types[v.Type()].Base
	if first, ok := truncated(m.bound(t, t.Low, Value{})); ok {
		return v.withExtra(int32(first))
	}
	return v
}
