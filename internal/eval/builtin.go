package eval

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

var mathFunctions = map[string]func(float64) float64{
	"acos": math.Acos, "asin": math.Asin, "cos": math.Cos, "exp": math.Exp, "log": math.Log, "log2": math.Log2,
	"log10": log10, "sin": math.Sin, "sqrt": math.Sqrt, "tan": math.Tan,
}

// log10 is exact for powers of ten, which math.Log10 is not.
func log10(x float64) float64 {
	result := math.Log10(x)
	if whole := math.Round(result); math.Abs(whole) < 300 && math.Pow10(int(whole)) == x {
		return whole
	}
	return result
}

// The tables of functions are not variables, which Go would take for a cycle in initialisation.

func unaryFunction(name string) func(*Machine, Value) Value {
	return map[string]func(*Machine, Value) Value{
		"abs": (*Machine).abs, "blength": (*Machine).blength, "hiindex": (*Machine).hiIndex, "length": (*Machine).length,
		"loindex": (*Machine).loIndex, "odd": (*Machine).odd, "rolesof": (*Machine).rolesOf, "typeof": (*Machine).typeNamesOf,
		"value": (*Machine).numberIn, "value_unique": (*Machine).valueUnique,
	}[name]
}

func binaryFunction(name string) func(*Machine, Value, Value) Value {
	return map[string]func(*Machine, Value, Value) Value{
		"atan": (*Machine).atan, "format": (*Machine).format, "usedin": (*Machine).usedIn, "value_in": (*Machine).valueIn,
	}[name]
}

func (c compiler) builtin(e *express.Expr) expr {
	switch e.Text {
	case "exists":
		condition := c.cond(e)
		return func(m *Machine) Value { return logicalValue(condition(m)) }
	case "sizeof":
		return c.sizeOf(e.Args[0])
	case "nvl":
		return nvl(c.expr(e.Args[0]), c.expr(e.Args[1]))
	}
	first, position := c.argument(e, 0), c.positionOf(e.Span)
	if function := binaryFunction(e.Text); function != nil {
		second := c.argument(e, 1)
		return func(m *Machine) Value {
			a, b := first(m), second(m)
			m.position = position
			return function(m, a, b)
		}
	}
	function := c.unaryBuiltin(e)
	return func(m *Machine) Value {
		v := first(m)
		m.position = position
		return function(m, v)
	}
}

func (c compiler) unaryBuiltin(e *express.Expr) func(*Machine, Value) Value {
	if e.Text == "lobound" || e.Text == "hibound" {
		return c.boundOf(e.Args[0], e.Text == "hibound")
	}
	function, name := mathFunctions[e.Text], strings.ToUpper(e.Text)
	if function == nil {
		return unaryFunction(e.Text)
	}
	return func(m *Machine, v Value) Value {
		if !v.isNumber() {
			return Value{}
		}
		return m.finite(function(v.Float()), name)
	}
}

// argument compiles an argument of a built-in function, none of which keeps it.
func (c compiler) argument(call *express.Expr, i int) expr {
	arg, wanted := call.Args[i], schema.BuiltinTakes(call.Text, i)
	switch {
	case call.Text == "typeof":
		return c.typed(arg)
	case wanted == schema.AnySort && call.Text != "value_in":
		return c.peek(arg)
	}
	value, requireSort := c.peekPart(arg), c.requireSort(strings.ToUpper(call.Text), arg, wanted)
	return func(m *Machine) Value {
		v := value(m)
		if v.sort()&wanted == 0 {
			requireSort(m, v)
		}
		return v
	}
}

func nvl(first, substitute expr) expr {
	return func(m *Machine) Value {
		if v := first(m); v.exists() {
			return v
		}
		return substitute(m)
	}
}

func (c compiler) sizeOf(operand *express.Expr) expr {
	aggregate, requireSort := c.peek(operand), c.requireSort("SIZEOF", operand, schema.Aggregates)
	return func(m *Machine) Value {
		v := aggregate(m)
		if v.IsAggregate() {
			return integerValue(int64(v.Len()))
		}
		requireSort(m, v)
		return Value{}
	}
}

func (*Machine) hiIndex(v Value) Value {
	if !v.IsAggregate() {
		return Value{}
	}
	return integerValue(v.low() + int64(v.Len()) - 1)
}

func (*Machine) loIndex(v Value) Value {
	if !v.IsAggregate() {
		return Value{}
	}
	return integerValue(v.low())
}

func (*Machine) abs(v Value) Value {
	if !v.isNumber() {
		return Value{}
	}
	if v.Float() < 0 {
		return negate(v)
	}
	return v.withType(0)
}

func (*Machine) odd(v Value) Value {
	if v.Kind() != Integer {
		return logicalValue(Unknown)
	}
	return logicalValue(truth(v.Int()%2 != 0))
}

func (m *Machine) length(v Value) Value {
	if v.Kind() != String {
		return Value{}
	}
	m.spendOnText(v.Len())
	return integerValue(int64(utf8.RuneCountInString(v.Text())))
}

func (*Machine) blength(v Value) Value {
	if v.Kind() != Binary {
		return Value{}
	}
	return integerValue(int64(v.Len()))
}

// atan is the angle whose tangent is a/b, between -PI/2 and PI/2 (ISO 10303-11, 15.4).
func (m *Machine) atan(a, b Value) Value {
	if !a.isNumber() || !b.isNumber() {
		return Value{}
	}
	if b.Float() == 0 && a.Float() != 0 {
		return realValue(math.Copysign(math.Pi/2, a.Float()))
	}
	return m.finite(math.Atan(a.Float()/b.Float()), "ATAN")
}

var numberLiteral = memo.Regexp(`^[+-]?\d+(\.\d*)?([eE][+-]?\d+)?$`)

// numberIn is VALUE.
func (m *Machine) numberIn(v Value) Value {
	if v.Kind() != String {
		return Value{}
	}
	m.spendOnText(v.Len())
	if written := strings.TrimSpace(v.Text()); numberLiteral().MatchString(written) {
		return parseNumber(written)
	}
	return Value{}
}
