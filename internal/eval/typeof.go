package eval

import (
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

// TypesOf is TYPEOF as a bit set. That of an indeterminate value is empty.
func (m *Machine) TypesOf(v Value) schema.TypeSet {
	if shape := m.Shape(v); shape != nil {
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

// typeNamesOf is TYPEOF as a set of strings, for the few rules that do more than test it.
func (m *Machine) typeNamesOf(v Value) Value {
	types := m.TypesOf(v)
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
		if len(m.symbols) >= maxCachedNames {
			clear(m.symbols)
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
