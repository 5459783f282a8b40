package eval

import (
	"cmp"

	"github.com/steplint/steplint/internal/express"
)

// cond compiles an expression that is wanted as a truth value.
func (c compiler) cond(e *express.Expr) cond {
	c.height = max(c.height, int(e.Height))
	switch {
	case e.Op == express.Not:
		operand := c.cond(e.Args[0])
		return func(m *Machine) Logical { return operand(m).not() }
	case e.Op == express.And || e.Op == express.Interval:
		return conjunction(c.cond(e.Args[0]), c.cond(e.Args[1]), e.Op == express.Interval)
	case e.Op == express.Or:
		return disjunction(c.cond(e.Args[0]), c.cond(e.Args[1]))
	case e.Op == express.Xor:
		left, right := c.cond(e.Args[0]), c.cond(e.Args[1])
		return func(m *Machine) Logical {
			a, b := left(m), right(m)
			if a == Unknown || b == Unknown {
				return Unknown
			}
			return truth(a != b)
		}
	case e.Op.IsRelation():
		return c.relation(e)
	case e.IsCall("exists", 1):
		operand := c.peek(e.Args[0])
		return func(m *Machine) Logical { return truth(operand(m).exists()) }
	}
	value := c.expr(e)
	return func(m *Machine) Logical { return value(m).Logical() }
}

func conjunction(left, right cond, interval bool) cond {
	if interval {
		// Any indeterminate operand makes an interval UNKNOWN (ISO 10303-11, 12.2.4).
		return func(m *Machine) Logical {
			a, b := left(m), right(m)
			if a == Unknown || b == Unknown {
				return Unknown
			}
			return min(a, b)
		}
	}
	return func(m *Machine) Logical {
		if m.flawed {
			return m.connect(left, right, False)
		}
		if a := left(m); a != False {
			return min(a, right(m))
		}
		return False
	}
}

func disjunction(left, right cond) cond {
	return func(m *Machine) Logical {
		if m.flawed {
			return m.connect(left, right, True)
		}
		if a := left(m); a != True {
			return max(a, right(m))
		}
		return True
	}
}

// connect is AND or OR in a population with faults. An operand that is decisive without reading
// anything faulty settles the result, so a second mistake is not hidden by the first.
func (m *Machine) connect(left, right cond, decisive Logical) Logical {
	before, tainted := m.tainted, false
	result := decisive.not()
	for _, operand := range [...]cond{left, right} {
		m.tainted = false
		value := operand(m)
		if value == decisive && !m.tainted {
			m.tainted = before
			return decisive
		}
		if tainted = tainted || m.tainted; result != decisive && value != decisive.not() {
			result = value
		}
	}
	m.tainted = before || tainted
	return result
}

func (c compiler) relation(e *express.Expr) cond {
	if operand := c.typeOperand(e.Args[1]); e.Op == express.In && operand != nil {
		return c.typeTest(e.Args[0], operand)
	}
	if count := c.countComparison(e); count != nil {
		return count
	}
	left, right, op := c.peek(e.Args[0]), c.peek(e.Args[1]), e.Op
	switch op {
	case express.Same:
		return func(m *Machine) Logical { return m.same(left(m), right(m)) }
	case express.NotSame:
		return func(m *Machine) Logical { return m.same(left(m), right(m)).not() }
	case express.Equal:
		return func(m *Machine) Logical { return m.equal(left(m), right(m)) }
	case express.NotEqual:
		return func(m *Machine) Logical { return m.equal(left(m), right(m)).not() }
	case express.In:
		return func(m *Machine) Logical {
			element := left(m)
			return m.contains(right(m), element)
		}
	case express.Like:
		return func(m *Machine) Logical { return m.like(left(m), right(m)) }
	}
	results := signs[op]
	return func(m *Machine) Logical { return m.relate(op, results, left(m), right(m)) }
}

// countComparison compiles a comparison with an integer literal, the commonest of all, or returns nil.
func (c compiler) countComparison(e *express.Expr) cond {
	results, ordered := signs[e.Op]
	limit, isLiteral := c.literal(e.Args[1])
	if c.plain || !ordered || !isLiteral || limit.Kind() != Integer {
		return nil
	}
	left := c.peek(e.Args[0])
	return func(m *Machine) Logical {
		switch v := left(m); v.Kind() {
		case Integer:
			return results[1+cmp.Compare(v.Int(), limit.Int())]
		case Real:
			return results[1+cmp.Compare(v.Float(), limit.Float())]
		}
		return Unknown
	}
}
