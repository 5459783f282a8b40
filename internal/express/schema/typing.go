package schema

import (
	"cmp"
	"slices"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
)

// Each expression is typed once, when first asked for, and the evaluator and the linter share the
// answer. GENERIC is the type of what could be anything, and the invalid type that of what has no
// value, such as ? or an element of []. Operators and calls make types that no schema declares:
// aggregates without bounds, and nameless selects of what an expression may be. Those have no ID.
//
// Published schemas break their own declarations, so a value may turn out to be of another type.

// typings is what a model remembers of its expressions.
type typings struct {
	exprs      memo.Map[*express.Expr, *Type]
	attributes memo.Map[namedIn, []*Attribute]
	sorts      memo.Map[*Type, Sorts]
	byName     func() map[NameID][]*Attribute
}

type namedIn struct {
	operand *Type
	name    string
}

// TypeOf returns the type of an expression that stands in this scope.
func (s *Scope) TypeOf(e *express.Expr) *Type {
	if e.Op.IsLiteral() {
		return s.Model.Types[literalTypes[e.Op]]
	}
	return s.Model.typings.exprs.Get(e, func() *Type { return cmp.Or(s.infer(e), s.Model.generic()) })
}

var literalTypes = [...]express.TypeKind{
	express.IntegerLit: express.IntegerType, express.RealLit: express.RealType, express.StringLit: express.StringType,
	express.BinaryLit: express.BinaryType, express.LogicalLit: express.LogicalType, express.Indeterminate: express.InvalidType,
}

func (m *Model) generic() *Type { return m.Types[express.GenericType] }

// infer returns nil where nothing is known.
func (s *Scope) infer(e *express.Expr) *Type {
	m := s.Model
	switch e.Op {
	case express.Self:
		return s.Self
	case express.Name:
		return s.typeOfName(e.Text)
	case express.Attr:
		return s.typeOfAttribute(e)
	case express.Group:
		if entity := s.LookupEntity(e.Text); entity != nil {
			return entity.Type
		}
		return nil
	case express.Index:
		if t := s.TypeOf(e.Args[0]).Base; t.Kind == express.StringType || t.Kind == express.BinaryType {
			return m.Types[t.Kind]
		}
		return s.elementTypeOf(e.Args[0])
	case express.Query:
		return aggregateOf(kindOf(s.TypeOf(e.Args[0])), s.elementTypeOf(e.Args[0]))
	case express.Call:
		return s.typeOfCall(e)
	case express.Aggregate:
		element := m.Types[express.InvalidType]
		for _, arg := range e.Args {
			element = m.either(element, s.TypeOf(arg))
		}
		return aggregateOf(express.AggregateType, element)
	case express.Repetition:
		return s.TypeOf(e.Args[0])
	case express.Combine:
		return m.either(s.TypeOf(e.Args[0]), s.TypeOf(e.Args[1]))
	case express.Add, express.Subtract, express.Multiply:
		return s.typeOfOperation(e)
	case express.Negate, express.Identity:
		return m.numeric(s.TypeOf(e.Args[0]), m.Types[express.IntegerType])
	case express.Div, express.Mod:
		return m.Types[express.IntegerType]
	case express.Divide, express.Power:
		return m.Types[express.RealType]
	}
	return m.Types[express.LogicalType]
}

func (s *Scope) typeOfName(key string) *Type {
	switch symbol := s.Lookup(key).(type) {
	case *Variable:
		return symbol.declaredType()
	case *Attribute:
		return symbol.Type
	case *Constant:
		return symbol.Type
	case *Algorithm:
		return symbol.Result
	case *Item:
		return s.Model.either(symbol.Types...)
	case *Type:
		if symbol.Entity != nil {
			return symbol.Entity.Extent
		}
	case nil:
		if key == "pi" || key == "const_e" {
			return s.Model.Types[express.RealType]
		}
	}
	return nil
}

func (v *Variable) declaredType() *Type {
	switch {
	case v.From != nil:
		return v.FromScope.elementTypeOf(v.From)
	case v.For != nil:
		return v.FromScope.TypeOf(v.For)
	}
	return v.Type
}

// elementTypeOf is TypeOf for the elements of an aggregate expression.
func (s *Scope) elementTypeOf(e *express.Expr) *Type {
	t := s.TypeOf(e).Base
	if t.Element != nil {
		return t.Element
	}
	if t.Kind != express.SelectType || s.Model.SortsOf(t)&(Strings|Binaries) != 0 {
		return s.Model.generic()
	}
	var elements []*Type
	for _, leaf := range t.Leaves() {
		if leaf.Base.Element != nil {
			elements = append(elements, leaf.Base.Element)
		}
	}
	return s.Model.either(elements...)
}

func (s *Scope) typeOfAttribute(e *express.Expr) *Type {
	if enumeration, _ := s.QualifiedItem(e); enumeration != nil {
		return enumeration
	}
	return s.Model.either(lists.Map(s.AttributesOf(e), func(a *Attribute) *Type { return a.Type })...)
}

// AttributeOf returns the attribute that an Attr expression names, if its operand is of an entity that has it.
func (s *Scope) AttributeOf(e *express.Expr) *Attribute {
	if entity := s.TypeOf(e.Args[0]).Base.Entity; entity != nil {
		return entity.Attribute(e.Text)
	}
	return nil
}

// AttributesOf returns what an Attr expression can mean, the likeliest first: the attribute of
// each entity that its operand may be, and then those that their subtypes add.
func (s *Scope) AttributesOf(e *express.Expr) []*Attribute {
	operand := s.TypeOf(e.Args[0]).Base
	if !operand.HoldsInstances() {
		return nil
	}
	return s.Model.typings.attributes.Get(namedIn{operand, e.Text}, func() []*Attribute {
		var found []*Attribute
		seen, lacking := map[*Attribute]bool{}, map[*Entity]bool{}
		for _, leaf := range operand.Leaves() {
			if leaf.Entity == nil {
				continue
			}
			if a := leaf.Entity.Attribute(e.Text); a == nil {
				lacking[leaf.Entity] = true
			} else if !seen[a] {
				found, seen[a] = append(found, a), true
			}
		}
		if len(lacking) == 0 {
			return found
		}
		for _, a := range s.Model.typings.byName()[s.Model.AttributeName(e.Text)] {
			if !seen[a] && a.IsNewName() && a.Owner.sharesInstancesWith(lacking) {
				found = append(found, a)
			}
		}
		return found
	})
}

// sharesInstancesWith reports whether the entity, or a subtype of it, is below one of the others.
func (e *Entity) sharesInstancesWith(others map[*Entity]bool) bool {
	return slices.ContainsFunc(e.Descendants(), func(d *Entity) bool {
		return slices.ContainsFunc(d.Lineage, func(ancestor *Entity) bool { return others[ancestor] })
	})
}

func (m *Model) attributesByName() map[NameID][]*Attribute {
	byName := map[NameID][]*Attribute{}
	for _, a := range m.Attributes {
		byName[a.NameID] = append(byName[a.NameID], a)
	}
	return byName
}
