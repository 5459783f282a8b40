package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// coercion gives a value the declared type of the variable, parameter or attribute that receives it.
type coercion func(*Machine, Value) Value

// receiver says how much of its own type a value keeps.
type receiver uint8

const (
	// asParameter keeps the value's defined type and bounds, as TYPEOF and HIBOUND of a parameter
	// tell of the argument.
	asParameter receiver = iota
	// asVariable replaces them, unless the value's type is a special case of the declared one.
	asVariable
	// asAttribute does so for all elements too.
	asAttribute
)

// coerced compiles a value for a receiver of type t.
func (c compiler) coerced(e *express.Expr, t *schema.Type, to receiver) expr {
	compile := c.expr
	if element, _ := t.Innermost(); element.Kind == express.GenericType {
		compile = c.part
	}
	value, coerce := compile(e), c.coercion(t, to)
	if coerce == nil {
		return value
	}
	if literal, ok := c.literal(e); ok && isDistinctText(literal) && t.Base.Kind == express.SetType {
		// Lists of type names are passed to functions for every instance.
		return constantExpr(literal.like(c.aggregateHeads[t.ID]))
	}
	if c.planner != nil && t.Base.Element == nil && c.model.SortsOf(t) == schema.Numbers {
		// A number that has just been computed has no type yet, and one from a variable mostly has this one.
		given := c.operand(e, value)
		return func(m *Machine) Value {
			v := given.in(m)
			if v.Type() == t.ID || v.Type() == 0 && v.isNumber() {
				return v.withType(t.ID)
			}
			return coerce(m, v)
		}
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
func (c compiler) coercion(t *schema.Type, to receiver) coercion {
	return c.nestedCoercion(t, to, express.MaxNesting)
}

func (c compiler) nestedCoercion(t *schema.Type, to receiver, levels int) coercion {
	switch {
	case levels == 0 || t.IsInferred() || t.Base.Kind == express.AggregateType && to == asParameter:
		return nil
	case t.Base.Kind == express.AggregateType:
		return c.labelledCoercion(t)
	case t.Base.Element != nil:
		return c.aggregateCoercion(t, to, levels)
	case t.Name == "" || t.HoldsInstances():
		return nil
	}
	model, sort := c.model, c.model.SortsOf(t)
	return func(_ *Machine, v Value) Value {
		own := model.Types[v.Type()]
		if own == t || v.sort() != sort || own.Name != "" && (to == asParameter || sort == schema.Items || model.TypesOf(own).Has(t.ID)) {
			return v
		}
		return v.withType(t.ID)
	}
}

// labelledCoercion gives an AGGREGATE:label the kind of the argument that has the label.
func (c compiler) labelledCoercion(t *schema.Type) coercion {
	owner := t.Scope.Algorithm
	if owner == nil || owner != c.algorithm {
		return nil
	}
	parameter, depth := owner.Labelled(t.Label)
	if parameter == nil {
		return nil
	}
	return func(m *Machine, v Value) Value {
		argument := m.frame[parameter.Index]
		for i := 0; i < depth && argument.IsAggregate() && argument.Len() > 0; i++ {
			argument = m.at(argument, 0)
		}
		switch {
		case !v.IsAggregate() || !argument.IsAggregate() || argument.form() == initialiser || argument.form() == v.form():
			return v
		case argument.form() == set:
			v = m.asSet(v)
		}
		return v.like(argument).withType(0)
	}
}

func (c compiler) aggregateCoercion(t *schema.Type, to receiver, levels int) coercion {
	base, head, model := t.Base, c.aggregateHeads[t.ID], c.model
	var (
		low   expr
		inner coercion
	)
	if base.Kind == express.ArrayType && base.Low.Dynamic() && c.sees(base.Scope) {
		low = c.within(base.Scope).expr(base.Low.Expr)
	}
	if base.Element.Base.Element != nil || to == asAttribute {
		inner = c.nestedCoercion(base.Element, to, levels-1)
	}
	boundBySelf := base.Kind != express.ArrayType && base.HasDynamicBounds() && c.algorithm == nil && !base.Scope.IsClosed() && c.sees(base.Scope)
	// A type such as SET OF GENERIC says less than the value's own.
	keepsType := to == asParameter || t.Name == "" && base.Low.Expr == nil && base.Element.Kind == express.GenericType
	allElements := to == asAttribute || base.Element.NestsDynamicBounds()
	return func(m *Machine, v Value) Value {
		if !v.IsAggregate() {
			return v
		}
		if inner != nil && (allElements || v.Kind() == builtAggregate && v.form() == initialiser) {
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
		case v.form() == array && head.form() == array && !base.Low.Constant:
			return v
		case v.form() != head.form():
			if head.form() == set {
				v = m.asSet(v)
			}
		case v.Type() == 0 || v.low() != head.low():
		case keepsType || t.Name != "" && model.TypesOf(model.Types[v.Type()]).Has(t.ID):
			return v
		}
		if boundBySelf && m.frame[0].Kind() == Instance {
			return v.like(head).withExtra(int32(m.frame[0].ID() + 1))
		}
		return v.like(head)
	}
}

// within returns the compiler for the bounds of a type, whose scope c sees.
func (c compiler) within(scope *schema.Scope) compiler {
	c.scope, c.queries = scope, nil
	return c
}

// sees reports whether expressions of a scope can be evaluated in the current frame.
func (c compiler) sees(scope *schema.Scope) bool {
	if scope.Algorithm != nil {
		return scope.Algorithm == c.algorithm
	}
	return scope.IsClosed() || c.algorithm == nil && scope.Self == c.scope.Self
}
