package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// coercion gives a value the declared type of the variable, parameter or attribute that receives it.
type coercion func(*Machine, Value) Value

func (c compiler) coerced(e *express.Expr, t *schema.Type) expr {
	value, coerce := c.expr(e), c.coercion(t)
	if coerce == nil {
		return value
	}
	if literal, ok := c.literal(e); ok && !c.plain && isDistinctText(literal) && t.Base.Kind == express.SetType {
		// Lists of type names are passed to functions for every instance.
		return constantExpr(literal.like(c.aggregateHeads[t.ID]))
	}
	return func(m *Machine) Value { return coerce(m, value(m)) }
}

func isDistinctText(v Value) bool {
	if v.Kind() != builtAggregate {
		return false
	}
	seen := map[string]bool{}
	for _, element := range v.buffer().items {
		if element.Kind() != String || seen[element.Text()] {
			return false
		}
		seen[element.Text()] = true
	}
	return true
}

// coercion returns nil where a value needs no change.
func (c compiler) coercion(t *schema.Type) coercion { return c.nestedCoercion(t, express.MaxNesting) }

func (c compiler) nestedCoercion(t *schema.Type, levels int) coercion {
	switch {
	case t == nil || levels == 0 || t.Base.Kind == express.AggregateType:
		return nil
	case t.Base.Element != nil:
		return c.aggregateCoercion(t, levels)
	case t.Name == "" || t.HoldsInstances():
		return nil
	}
	// A value that already has a defined type keeps it: it may be a special case of t.
	firstDefined, named := schema.TypeID(express.GenericEntityType)+1, schema.TypeID(c.model.NamedTypes)
	return func(_ *Machine, v Value) Value {
		if v.exists() && v.Kind() < Instance && (v.Type() < firstDefined || v.Type() >= named) {
			return v.withType(t.ID)
		}
		return v
	}
}

func (c compiler) aggregateCoercion(t *schema.Type, levels int) coercion {
	base, head := t.Base, c.aggregateHeads[t.ID]
	var (
		low   expr
		inner coercion
	)
	if base.Kind == express.ArrayType && base.Low.Dynamic() && c.sees(base.Scope) {
		bounds := c
		bounds.scope, bounds.queries = base.Scope, nil
		low = bounds.expr(base.Low.Expr)
	}
	if base.Element.Base.Element != nil {
		inner = c.nestedCoercion(base.Element, levels-1)
	}
	return func(m *Machine, v Value) Value {
		if !v.IsAggregate() {
			return v
		}
		if inner != nil && (v.Kind() == builtAggregate && v.form() == initialiser || base.Element.Low.Dynamic()) {
			b := m.copyOf(v, 0)
			for i, element := range b.items {
				b.items[i] = inner(m, element)
			}
			v = builtValue(0, b).like(v)
		}
		switch {
		case low != nil:
			if first, ok := truncated(low(m)); ok {
				return v.like(head).withExtra(int32(first))
			}
		case v.form() == head.form() && v.Type() != 0 && (v.form() != array || !base.Low.Constant || v.low() == head.low()):
			return v // it keeps its own bounds, which LOBOUND and HIBOUND report
		case v.form() == array && head.form() == array && !base.Low.Constant:
			return v
		case head.form() == set:
			v = m.asSet(v)
		}
		return v.like(head)
	}
}

// sees reports whether expressions of a scope can be evaluated in the current frame.
func (c compiler) sees(scope *schema.Scope) bool {
	if scope.Algorithm != nil {
		return scope.Algorithm == c.algorithm
	}
	return scope.Self == nil || scope.Self.Entity == nil || c.algorithm == nil && scope.Self == c.scope.Self
}
