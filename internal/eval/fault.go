package eval

import (
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// A schema loads with some faults. What rests on one gets no verdict, rather than a silent pass.

func refusal(at *Position, fault string) expr {
	return func(m *Machine) Value {
		m.position = at
		m.giveUp(0, "the schema is at fault: %s", fault)
		return Value{}
	}
}

func (c compiler) refusal(e *express.Expr, fault string) expr {
	return refusal(c.positionOf(e.Span), fault)
}

// ruleTest compiles the expression of a WHERE clause.
func (c compiler) ruleTest(rule *schema.Rule) cond {
	if rule.Fault != nil {
		return asCondition(refusal(&Position{c.start.In, rule.Fault.Place}, rule.Fault.Message))
	}
	return c.condition("a rule", rule.Expr(), False)
}

// condition is condFor for an expression that its user needs to be logical.
func (c compiler) condition(user string, e *express.Expr, wanted Logical) cond {
	if fault := c.scope.NotLogical(user, e); fault != "" {
		return asCondition(c.refusal(e, fault))
	}
	return c.condFor(e, wanted)
}

// requireSort gives up on a value of another sort than its user needs, unless the value comes from a
// select, where that only makes the result indeterminate (ISO 10303-11, 12.12).
func (c compiler) requireSort(user string, operand *express.Expr, wanted schema.Sorts) func(*Machine, Value) {
	if c.scope.TypeOf(operand).Base.Kind == express.SelectType {
		return func(*Machine, Value) {}
	}
	position := c.positionOf(operand.Span)
	return func(m *Machine, v Value) {
		if v.exists() && v.sort()&wanted == 0 {
			m.position = position
			m.giveUp(0, "the schema is at fault: %s needs %s, but is given %s", user, wanted, v.sort())
		}
	}
}

// refuseUndeclared gives up if an entity value was asked for an attribute that no entity has.
func (m *Machine) refuseUndeclared(v Value, s *selector) {
	if s.undeclared == nil {
		return
	}
	if shape := m.Shape(v); shape != nil && (s.group == nil || shape.Is(s.group)) {
		m.position = s.undeclared
		m.giveUp(0, "the schema is at fault: no entity has an attribute %s", source.Quote(s.undeclared.Place.Text()))
	}
}
