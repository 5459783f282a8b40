package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/eval/plan"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

// typeTest compiles name IN TYPEOF(operand).
func (c compiler) typeTest(name, operand *express.Expr) cond {
	value := c.typed(operand)
	if literal, ok := c.literal(name); ok && literal.Kind() == String {
		id := schema.TypeID(literal.extra())
		return func(m *Machine) Logical {
			v := value(m)
			if v.Kind() == Instance {
				return truth(m.shapes[m.instances[v.n].Shape].Types.Has(id))
			}
			return truth(m.TypesOf(v).Has(id))
		}
	}
	nameOf := c.expr(name)
	return func(m *Machine) Logical {
		name, types := nameOf(m), m.TypesOf(value(m))
		if !name.exists() {
			return Unknown
		}
		return truth(name.Kind() == String && types.Has(m.typeNamed(name)))
	}
}

// typeCount compiles SIZEOF(names * TYPEOF(operand)).
func (c compiler) typeCount(names, operand *express.Expr) expr {
	namesOf, value := c.expr(names), c.typed(operand)
	return func(m *Machine) Value {
		names, types := namesOf(m), m.TypesOf(value(m))
		if !names.IsAggregate() {
			return Value{}
		}
		var room [8]schema.TypeID
		found := room[:0]
		for i := range names.Len() {
			if name := m.at(names, i); name.Kind() == String {
				if id := m.typeNamed(name); types.Has(id) && !slices.Contains(found, id) {
					found = append(found, id)
				}
			}
		}
		return integerValue(int64(len(found)))
	}
}

// foldByShape returns the truth of e if the types of SELF alone decide it.
func (c compiler) foldByShape(e *express.Expr) (result Logical, known bool) {
	switch e.Op {
	case express.Not:
		result, known = c.foldByShape(e.Args[0])
		return result.not(), known
	case express.And, express.Or:
		left, leftKnown := c.foldByShape(e.Args[0])
		if !leftKnown || left == truth(e.Op == express.Or) {
			return left, leftKnown
		}
		return c.foldByShape(e.Args[1])
	case express.In:
		name, isLiteral := c.literal(e.Args[0])
		if c.plan.Shortcuts[e] == plan.TypeTest && isLiteral && name.Kind() == String && e.Args[1].Args[0].Op == express.Self && c.shape != nil {
			return truth(c.shape.Types.Has(schema.TypeID(name.extra()))), true
		}
	}
	return Unknown, false
}
