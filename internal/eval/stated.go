package eval

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// Confirms compares a stated value with the one that its instance derives, which it returns. A
// derivation that is indeterminate, or rests on a faulty value, contradicts nothing.
func (m *Machine) Confirms(s *population.Stated) (derived Value, agrees bool, undecided *Undecided) {
	derived, faulty, undecided := m.Attribute(InstanceValue(s.Instance), s.Field)
	if faulty || undecided != nil || !derived.exists() {
		return derived, true, undecided
	}
	stated, faulty, undecided := m.Load(&s.Value)
	return derived, faulty || undecided != nil || m.agree(derived, stated, s.Field.Type), undecided
}

// agree goes by the attributes of what a constructor has made, since that has no identity.
func (m *Machine) agree(derived, stated Value, t *schema.Type) bool {
	if derived.Kind() != Object {
		_, isKnown := m.Hash(stated)
		return !derived.exists() || stated.exists() && !isKnown || m.Identical(derived, stated, t)
	}
	shape := m.Shape(derived)
	return m.Shape(stated) == shape && !slices.ContainsFunc(shape.Slots, func(field *schema.Field) bool {
		own, _, _ := m.Attribute(derived, field) // what cannot be read is indeterminate
		given, faulty, _ := m.Attribute(stated, field)
		return !faulty && !m.agree(own, given, field.Type)
	})
}

// Store adds a value of a type to the population, for a writer, and returns its cell. It is false
// for what has no place there: an indeterminate value, or one that a constructor has made.
// Nothing else may read the population meanwhile.
func (m *Machine) Store(v Value, t *schema.Type, pos uint32) (c population.Cell, stored bool) {
	if named := m.program.model.Types[v.Type()]; t.Base.Kind == express.SelectType && !v.isEntity() {
		if named.Name == "" || named.Base.Kind == express.SelectType {
			return c, false
		}
		c, stored = m.Store(v, named, pos)
		m.pop.Cells = append(m.pop.Cells, c)
		return population.TypedCell(pos, named.ID, len(m.pop.Cells)-1), stored
	}
	switch {
	case v.Kind() == Object || !v.exists() || !m.Fits(v, t):
		return c, false
	case v.IsAggregate() && t.Base.Element != nil:
		elements := make([]population.Cell, v.Len())
		for i := range elements {
			element, _, _ := m.Element(v, i) // what cannot be read is indeterminate
			if elements[i], stored = m.Store(element, t.Base.Element, pos); !stored {
				return c, false
			}
		}
		m.pop.Cells = append(m.pop.Cells, elements...)
		return population.AggregateCell(pos, len(m.pop.Cells)-len(elements), len(elements)), true
	case v.Kind() == String || v.Kind() == Binary:
		return m.pop.TextCell(cellKinds[v.Kind()], pos, v.Text()), true
	case v.Kind() == Real && t.Base.Kind == express.IntegerType:
		return population.NewCell(population.Integer, pos, uint64(int64(v.Float()))), true
	}
	return population.NewCell(cellKinds[v.Kind()], pos, v.n), !v.IsAggregate()
}

var cellKinds = map[Kind]population.Kind{
	Integer: population.Integer, Real: population.Real, Truth: population.Logical, String: population.String,
	Binary: population.Binary, Item: population.Item, Instance: population.Reference,
}
