package schema

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// Sorts is a set of the broad kinds of value. No operator makes sense of two different sorts,
// except an aggregate and its element.
type Sorts uint8

// The sorts.
const (
	Numbers Sorts = 1 << iota
	Logicals
	Strings
	Binaries
	Items
	Entities
	Aggregates
	AnySort Sorts = 1<<iota - 1
)

var sortNames = [...]string{"a number", "a logical", "a string", "a binary", "an enumeration item", "an entity instance", "an aggregate"}

// String joins the names of the sorts with "or".
func (s Sorts) String() string {
	var names []string
	for i, name := range sortNames {
		if s&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// SortsOf returns what a value of the type can be.
func (m *Model) SortsOf(t *Type) Sorts {
	switch base := t.Base; base.Kind {
	case express.IntegerType, express.RealType, express.NumberType:
		return Numbers
	case express.BooleanType, express.LogicalType:
		return Logicals
	case express.StringType:
		return Strings
	case express.BinaryType:
		return Binaries
	case express.EnumerationType:
		return Items
	case express.EntityType, express.GenericEntityType:
		return Entities
	case express.GenericType, express.InvalidType:
		return AnySort
	case express.SelectType:
		return m.typings.sorts.Get(base, func() Sorts {
			var sorts Sorts
			for _, leaf := range base.Leaves() {
				sorts |= m.SortsOf(leaf)
			}
			return cmp.Or(sorts, AnySort)
		})
	}
	return Aggregates
}

// specialises reports whether every value of t is of the sort and the entities that another type
// takes. It does not look at bounds, widths, the kinds of aggregates or rules.
func (m *Model) specialises(t, of *Type) bool {
	for levels := 0; t != of && t.Base.Element != nil && of.Base.Element != nil && levels < express.MaxNesting; levels++ {
		t, of = t.Base.Element, of.Base.Element
	}
	switch from, to := t.Base, of.Base; {
	case from == to || from.Kind == express.InvalidType || to.Kind == express.GenericType:
		return true
	case to.Kind == express.GenericEntityType:
		return m.SortsOf(t) == Entities
	case from.Kind == express.SelectType:
		return !slices.ContainsFunc(t.Leaves(), func(leaf *Type) bool {
			return leaf.Base.Element != nil && of.Base.Element != nil || !m.specialises(leaf, of)
		})
	case t.IsInferred():
		return false
	case to.Kind == express.IntegerType || to.Kind == express.BooleanType:
		return from.Kind == to.Kind
	case to.Kind <= express.BinaryType:
		return m.SortsOf(t) == m.SortsOf(of)
	}
	return m.TypesOf(t).Has(of.Base.ID)
}
