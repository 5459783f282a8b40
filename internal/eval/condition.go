package eval

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// cond compiles an expression that is wanted as a truth value.
func (c compiler) cond(e *express.Expr) cond { return c.condFor(e, Unknown) }

// condFor is cond for a use that asks only whether the value is wanted: TRUE in a QUERY or IF,
// FALSE in a rule. Then an UNKNOWN operand can settle the matter too, and the other values may
// stand for each other. If wanted is Unknown, the value is exact.
func (c compiler) condFor(e *express.Expr, wanted Logical) cond {
	c.height = max(c.height, int(e.Height))
	switch {
	case c.scope.IllTyped(e) != "":
	case e.Op == express.Not:
		operand := c.condFor(e.Args[0], wanted.not())
		return func(m *Machine) Logical { return operand(m).not() }
	case e.Op == express.And || e.Op == express.Or:
		return connective(c.condFor(e.Args[0], wanted), c.condFor(e.Args[1], wanted), truth(e.Op == express.Or), wanted)
	case e.Op == express.Interval || e.Op == express.Xor:
		// Any indeterminate operand makes an interval UNKNOWN (ISO 10303-11, 12.2.4), as it does XOR.
		left, right, isXor := c.cond(e.Args[0]), c.cond(e.Args[1]), e.Op == express.Xor
		return func(m *Machine) Logical {
			a, b := left(m), right(m)
			switch {
			case a == Unknown || b == Unknown:
				return Unknown
			case isXor:
				return truth(a != b)
			}
			return min(a, b)
		}
	case e.Op.IsRelation():
		return c.relation(e)
	case e.IsCall("exists", 1):
		operand := c.peek(e.Args[0])
		return func(m *Machine) Logical { return truth(operand(m).exists()) }
	}
	value, requireSort := c.expr(e), c.requireSort("a condition", e, schema.Logicals)
	return func(m *Machine) Logical {
		v := value(m)
		if v.Kind() != Truth {
			requireSort(m, v)
		}
		return v.Logical()
	}
}

func asCondition(value expr) cond { return func(m *Machine) Logical { return value(m).Logical() } }

// connective is AND if decisive is False, and OR if it is True.
func connective(left, right cond, decisive, wanted Logical) cond {
	var settles [3]bool
	settles[decisive], settles[Unknown] = true, wanted == decisive.not()
	return func(m *Machine) Logical {
		if m.hasFaults {
			return m.connectWithTaint(left, right, decisive, settles)
		}
		a := left(m)
		if settles[a] {
			return a
		}
		if b := right(m); b != decisive.not() {
			return b
		}
		return a
	}
}

// connectWithTaint is a connective in a population with faults. An operand that settles the
// result without reading anything faulty leaves no taint, so one mistake does not hide a second.
func (m *Machine) connectWithTaint(left, right cond, decisive Logical, settles [3]bool) Logical {
	before, taint := m.taint, diag.Causes(0)
	result := decisive.not()
	for _, operand := range [...]cond{left, right} {
		m.taint = 0
		value := operand(m)
		if settles[value] && m.taint == 0 {
			m.taint = before
			return value
		}
		taint |= m.taint
		if result != decisive && value != decisive.not() {
			result = value
		}
	}
	m.taint = before | taint
	return result
}

func (c compiler) relation(e *express.Expr) cond {
	if use := c.use(e); use != nil {
		return asCondition(use)
	}
	switch c.plan.Shortcuts[e] {
	case plan.TypeTest:
		return c.typeTest(e.Args[0], e.Args[1].Args[0])
	case plan.Threshold:
		return c.threshold(e)
	}
	operand, op := c.peek, e.Op
	if op == express.Equal || op == express.NotEqual {
		operand = c.peekPart
	}
	left, right := operand(e.Args[0]), operand(e.Args[1])
	switch op {
	case express.Same:
		return func(m *Machine) Logical { return m.same(left(m), right(m)) }
	case express.NotSame:
		return func(m *Machine) Logical { return m.same(left(m), right(m)).not() }
	case express.Equal:
		return c.comparison(e, left, right, (*Machine).equal)
	case express.NotEqual:
		return c.comparison(e, left, right, func(m *Machine, a, b Value) Logical { return m.equal(a, b).not() })
	case express.In:
		return func(m *Machine) Logical {
			element := left(m)
			return m.contains(right(m), element)
		}
	case express.Like:
		return func(m *Machine) Logical { return m.like(left(m), right(m)) }
	}
	results := signs(op)
	return c.comparison(e, left, right, func(m *Machine, a, b Value) Logical { return m.relate(op, results, a, b) })
}
