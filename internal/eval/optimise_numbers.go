package eval

import (
	"math"

	"github.com/steplint/steplint/internal/express"
)

// A call costs more than adding or comparing two numbers. So an operator reads a variable itself,
// and calls the code for all kinds of value only if it does not have two numbers of one kind.

// operand is code, or else a slot of the frame.
type operand struct {
	code expr
	slot int
}

func (o operand) in(m *Machine) Value {
	if o.code == nil {
		return m.frame[o.slot]
	}
	return o.code(m)
}

// operand takes the code that e was compiled to.
func (c compiler) operand(e *express.Expr, code expr) operand {
	_, isPinned := c.pinned[e]
	if slot, isLocal := c.localSlot(e); isLocal && !isPinned && !c.updated[e.Text] && c.instrumented == nil && c.planner != nil {
		return operand{slot: slot}
	}
	return operand{code: code}
}

func bothAre(kind Kind, a, b Value) bool { return a.Kind() == kind && b.Kind() == kind }

// areSmall reports whether two values are integers whose sum and difference fit.
func areSmall(a, b Value) bool {
	const half = 1 << 31
	return bothAre(Integer, a, b) && (a.n+half)|(b.n+half) < 2*half
}

func isFinite(f float64) bool { return math.Abs(f) <= math.MaxFloat64 }

// arithmetic returns nil for an operator that has no quick way.
func (c compiler) arithmetic(e *express.Expr, leftCode, rightCode expr, position *Position, usual func(*Machine, Value, Value) Value) expr {
	if c.planner == nil || e.Op != express.Add && e.Op != express.Subtract && e.Op != express.Multiply {
		return nil
	}
	left, right := c.operand(e.Args[0], leftCode), c.operand(e.Args[1], rightCode)
	if e.Op == express.Multiply {
		return func(m *Machine) Value {
			a, b := left.in(m), right.in(m)
			m.position = position
			if product := a.real() * b.real(); bothAre(Real, a, b) && isFinite(product) {
				return realValue(product)
			}
			return usual(m, a, b)
		}
	}
	sign := int64(1)
	if e.Op == express.Subtract {
		sign = -1
	}
	if b, isLiteral := c.literal(e.Args[1]); isLiteral {
		return func(m *Machine) Value {
			a := left.in(m)
			m.position = position
			if areSmall(a, b) {
				return integerValue(a.Int() + sign*b.Int())
			}
			return usual(m, a, b)
		}
	}
	return func(m *Machine) Value {
		a, b := left.in(m), right.in(m)
		m.position = position
		if areSmall(a, b) {
			return integerValue(a.Int() + sign*b.Int())
		}
		if sum := a.real() + float64(float64(sign)*b.real()); bothAre(Real, a, b) && isFinite(sum) {
			return realValue(sum)
		}
		return usual(m, a, b)
	}
}

// ordered is results[1+cmp.Compare(a, b)] for numbers that are not NaN, which no value is.
func ordered[T int64 | float64](results *[3]Logical, a, b T) Logical {
	switch {
	case a < b:
		return results[0]
	case a == b:
		return results[1]
	}
	return results[2]
}

// comparison compiles a relation from = to >=.
func (c compiler) comparison(e *express.Expr, leftCode, rightCode expr, usual func(*Machine, Value, Value) Logical) cond {
	if c.planner == nil {
		return func(m *Machine) Logical { return usual(m, leftCode(m), rightCode(m)) }
	}
	left, right, results := c.operand(e.Args[0], leftCode), c.operand(e.Args[1], rightCode), signs(e.Op)
	return func(m *Machine) Logical {
		switch a, b := left.in(m), right.in(m); {
		case bothAre(Integer, a, b):
			return ordered(&results, a.Int(), b.Int())
		case bothAre(Real, a, b):
			return ordered(&results, a.real(), b.real())
		default:
			return usual(m, a, b)
		}
	}
}
