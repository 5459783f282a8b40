package eval

import (
	"math"
	"strconv"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

var logicalLiterals = map[string]Logical{"false": False, "unknown": Unknown, "true": True}

// literal returns the value of e if it is known without a population.
func (c compiler) literal(e *express.Expr) (Value, bool) {
	switch e.Op {
	case express.Indeterminate:
		return Value{}, true
	case express.IntegerLit, express.RealLit:
		return parseNumber(e.Text), true
	case express.BinaryLit:
		return textValue(Binary, e.Text), true
	case express.LogicalLit:
		return logicalValue(logicalLiterals[e.Text]), true
	case express.StringLit, express.Add:
		if e.Op == express.Add && c.plan.Shortcuts[e] != plan.Constant {
			break
		}
		if folded, ok := c.scope.ConstantString(e); ok {
			return textValue(String, folded).withExtra(resolveTypeName(c.model, folded)), true
		}
	case express.Negate:
		operand, ok := c.literal(e.Args[0])
		return negate(operand), ok && (operand.isNumber() || !operand.exists())
	case express.Name:
		return c.namedLiteral(e.Text)
	case express.Attr:
		if t, item := c.scope.QualifiedItem(e); item != nil {
			return scalar(Item, t.ID, uint64(item.ID)), true
		} else if t != nil {
			return Value{}, true
		}
	case express.Aggregate:
		return c.aggregateLiteral(e)
	}
	return Value{}, false
}

// parseNumber gives an indeterminate value for text that is no finite number.
func parseNumber(written string) Value {
	if integer, err := strconv.ParseInt(written, 10, 64); err == nil {
		return integerValue(integer)
	}
	if value, err := strconv.ParseFloat(written, 64); err == nil {
		return realValue(value)
	}
	return Value{}
}

func (c compiler) namedLiteral(name string) (Value, bool) {
	switch symbol := c.scope.Lookup(name).(type) {
	case *schema.Item:
		value := scalar(Item, 0, uint64(symbol.ID))
		if len(symbol.Types) == 1 {
			value = value.withType(symbol.Types[0].ID)
		}
		return value, true
	case nil:
		if name == "pi" {
			return realValue(math.Pi), true
		}
		return realValue(math.E), true // CONST_E is the only other name that needs no declaration
	}
	return Value{}, false
}

func (c compiler) aggregateLiteral(e *express.Expr) (Value, bool) {
	if c.plan.Shortcuts[e] != plan.Constant {
		return Value{}, false
	}
	b := &buffer{frozen: true}
	for _, arg := range e.Args {
		element, ok := c.literal(arg)
		if !ok {
			return Value{}, false
		}
		b.items = append(b.items, element)
	}
	return builtValue(initialiser, b), true
}
