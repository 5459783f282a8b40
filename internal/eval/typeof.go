package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
)

var (
	scalarTypes = [...]express.TypeKind{
		Integer: express.IntegerType, Real: express.RealType, Truth: express.LogicalType,
		String: express.StringType, Binary: express.BinaryType,
	}
	aggregateTypes = [...]express.TypeKind{array: express.ArrayType, list: express.ListType, bag: express.BagType, set: express.SetType}
)

// typesOf is TYPEOF as a bit set. That of an indeterminate value is empty.
func (m *Machine) typesOf(v Value) schema.TypeSet {
	if shape := m.shapeOf(v); shape != nil {
		return shape.Types
	}
	model := m.program.model
	switch {
	case !v.exists():
		return nil
	case v.Type() != 0 && v.Type() != schema.TypeID(express.NumberType):
		return model.TypesOf(model.Types[v.Type()])
	case v.IsAggregate():
		return model.TypesOf(model.Types[aggregateTypes[v.form()]])
	case v.Kind() == Item:
		return model.TypesOf(model.ItemByID(v.ID()).Types[0])
	case v.Kind() == Truth && v.Logical() != Unknown:
		return model.TypesOf(model.Types[express.BooleanType])
	}
	return model.TypesOf(model.Types[scalarTypes[v.Kind()]])
}

// typeNames is TYPEOF as a set of strings, for the few rules that do more than test it.
func (m *Machine) typeNamesOf(v Value) Value {
	types := m.typesOf(v)
	if types == nil {
		return emptyAggregate(set)
	}
	names, known := m.typeNames[&types[0]]
	if !known {
		b := &buffer{frozen: true}
		for id := range types.All() {
			name := textValue(String, m.program.model.Types[id].QualifiedName())
			b.items = append(b.items, name.withForm(typeName).withExtra(int32(id)))
		}
		names = builtValue(set, b)
		if m.typeNames == nil {
			m.typeNames = map[*uint64]Value{}
		}
		m.typeNames[&types[0]] = names
	}
	return names
}

// noType is the extra word of a string that is known to name no type; zero means not yet resolved.
const noType = -1

func resolveTypeName(model *schema.Model, name string) int32 {
	if t, _ := model.ResolveTypeName(name); t != nil {
		return int32(t.ID)
	}
	return noType
}

// maxCachedNames keeps strings from the data from filling a cache.
const maxCachedNames = 4096

// typeNamed returns the type that a string names; TypeSet.Has is false of the result if there is none.
func (m *Machine) typeNamed(v Value) schema.TypeID {
	if v.form() != roleName && v.extra() != 0 {
		return schema.TypeID(v.extra())
	}
	id, known := m.symbols[v.Text()]
	if !known {
		if m.symbols == nil || len(m.symbols) >= maxCachedNames {
			m.symbols = map[string]int32{}
		}
		id = resolveTypeName(m.program.model, v.Text())
		m.symbols[v.Text()] = id
	}
	return schema.TypeID(id)
}

// sameName compares strings of which at least one came from TYPEOF or ROLESOF.
func (m *Machine) sameName(a, b Value) bool {
	if a.form() == roleName || b.form() == roleName {
		return m.roleNamed(a.Text()).Attribute == m.roleNamed(b.Text()).Attribute
	}
	return m.typeNamed(a) == m.typeNamed(b)
}

// typed compiles the operand of TYPEOF. A value that no defined type has marked yet, such as an
// element that a rule has built, is of the type that its expression is declared to have.
func (c compiler) typed(e *express.Expr) expr {
	value, t := c.peekPart(e), c.scope.TypeOf(e)
	if e.Op != express.Index && e.Op != express.Name || t.Name == "" || t.HoldsInstances() || t.Base.Element != nil {
		return value
	}
	coerce := c.coercion(t, asParameter)
	return func(m *Machine) Value { return coerce(m, value(m)) }
}

// typeOperand returns x if e is TYPEOF(x) and may be folded into bit tests.
func (c compiler) typeOperand(e *express.Expr) *express.Expr {
	if c.plain || !e.IsCall("typeof", 1) {
		return nil
	}
	return e.Args[0]
}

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
			return truth(m.typesOf(v).Has(id))
		}
	}
	nameOf := c.expr(name)
	return func(m *Machine) Logical {
		name, types := nameOf(m), m.typesOf(value(m))
		if !name.exists() {
			return Unknown
		}
		return truth(name.Kind() == String && types.Has(m.typeNamed(name)))
	}
}

// typeCount compiles SIZEOF(names * TYPEOF(x)), with the operands in either order, or returns nil.
func (c compiler) typeCount(product *express.Expr) expr {
	if product.Op != express.Multiply || c.scope.IllTyped(product) != "" {
		return nil
	}
	names, operand := product.Args[0], c.typeOperand(product.Args[1])
	if operand == nil {
		names, operand = product.Args[1], c.typeOperand(product.Args[0])
	}
	if operand == nil {
		return nil
	}
	namesOf, value := c.expr(names), c.typed(operand)
	return func(m *Machine) Value {
		names, types := namesOf(m), m.typesOf(value(m))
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

// settled returns the truth of e if the types of SELF alone decide it.
func (c compiler) settled(e *express.Expr) (result Logical, known bool) {
	switch e.Op {
	case express.Not:
		result, known = c.settled(e.Args[0])
		return result.not(), known
	case express.And, express.Or:
		left, leftKnown := c.settled(e.Args[0])
		if !leftKnown || left == truth(e.Op == express.Or) {
			return left, leftKnown
		}
		return c.settled(e.Args[1])
	case express.In:
		name, isLiteral := c.literal(e.Args[0])
		if operand := c.typeOperand(e.Args[1]); isLiteral && name.Kind() == String && operand != nil && operand.Op == express.Self && c.shape != nil {
			return truth(c.shape.Types.Has(schema.TypeID(name.extra()))), true
		}
	}
	return Unknown, false
}
