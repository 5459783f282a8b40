package eval

import (
	"math"
	"math/bits"
)

// An operand of the wrong type, as a select may hold, gives an indeterminate result.
// A result that mathematics leaves undefined is an error, and decides nothing.

func (m *Machine) finite(result float64, operation string) Value {
	if math.IsNaN(result) || math.IsInf(result, 0) {
		m.giveUp(0, "%s has no finite result here", operation)
	}
	return realValue(result)
}

func (m *Machine) add(a, b Value) Value {
	switch {
	case a.Kind() == Integer && b.Kind() == Integer && (a.Int()+b.Int() > a.Int()) == (b.Int() > 0):
		return integerValue(a.Int() + b.Int())
	case a.isNumber() && b.isNumber():
		return m.finite(a.Float()+b.Float(), "an addition")
	case !a.exists() || !b.exists():
	case a.IsAggregate() || b.IsAggregate():
		return m.union(a, b, m.operandsOf(a, b))
	case a.Kind() == b.Kind() && (a.Kind() == String || a.Kind() == Binary):
		if a.Len()+b.Len() > MaxTextLength {
			m.giveUp(FailureBudget/2, "string length limit of %d bytes passed", MaxTextLength)
		}
		m.spendOnText(a.Len() + b.Len())
		return textValue(a.Kind(), a.Text()+b.Text())
	}
	return Value{}
}

func (m *Machine) spendOnText(bytes int) {
	const bytesPerStep = 16
	m.spend(bytes / bytesPerStep)
}

func (m *Machine) subtract(a, b Value) Value {
	switch {
	case a.Kind() == Integer && b.Kind() == Integer && (a.Int()-b.Int() < a.Int()) == (b.Int() > 0):
		return integerValue(a.Int() - b.Int())
	case a.isNumber() && b.isNumber():
		return m.finite(a.Float()-b.Float(), "a subtraction")
	case a.IsAggregate() && b.exists():
		return m.difference(a, b, m.operandsOf(a, b))
	}
	return Value{}
}

func multiplyExactly(a, b int64) (product int64, fits bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

func (m *Machine) multiply(a, b Value) Value {
	if a.Kind() == Integer && b.Kind() == Integer {
		if product, fits := multiplyExactly(a.Int(), b.Int()); fits {
			return integerValue(product)
		}
	}
	switch {
	case a.isNumber() && b.isNumber():
		return m.finite(a.Float()*b.Float(), "a multiplication")
	case a.IsAggregate() && b.IsAggregate():
		return m.intersection(a, b)
	}
	return Value{}
}

func (m *Machine) divide(a, b Value) Value {
	if !a.isNumber() || !b.isNumber() {
		return Value{}
	}
	if b.Float() == 0 {
		m.giveUp(0, "it divides by zero")
	}
	return m.finite(a.Float()/b.Float(), "a division")
}

// truncated is a number as DIV, MOD, indexes and bounds take it.
func truncated(v Value) (int64, bool) {
	if v.Kind() == Integer {
		return v.Int(), true
	}
	if v.Kind() == Real && math.Abs(v.Float()) < math.MaxInt64 {
		return int64(v.Float()), true
	}
	return 0, false
}

// divMod gives the remainder the sign of the divisor (ISO 10303-11, 12.1).
func (m *Machine) divMod(a, b Value) (quotient, remainder Value) {
	x, okX := truncated(a)
	y, okY := truncated(b)
	if !okX || !okY {
		return Value{}, Value{}
	}
	if y == 0 {
		m.giveUp(0, "it divides by zero")
	}
	q, r := x/y, x%y
	if r != 0 && (r < 0) != (y < 0) {
		q, r = q-1, r+y
	}
	return integerValue(q), integerValue(r)
}

func (m *Machine) div(a, b Value) Value {
	quotient, _ := m.divMod(a, b)
	return quotient
}

func (m *Machine) mod(a, b Value) Value {
	_, remainder := m.divMod(a, b)
	return remainder
}

func (m *Machine) power(a, b Value) Value {
	if !a.isNumber() || !b.isNumber() {
		return Value{}
	}
	const widest = 64
	if a.Kind() == Integer && b.Kind() == Integer && 0 <= b.Int() && b.Int() <= widest {
		result, fits := int64(1), true
		for i := int64(0); i < b.Int() && fits; i++ {
			result, fits = multiplyExactly(result, a.Int())
		}
		if fits {
			return integerValue(result)
		}
	}
	return m.finite(math.Pow(a.Float(), b.Float()), "a power")
}

func negate(v Value) Value {
	switch {
	case v.Kind() == Integer && v.Int() != math.MinInt64:
		return integerValue(-v.Int())
	case v.isNumber():
		return realValue(-v.Float())
	}
	return Value{}
}
