package eval

import (
	"slices"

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
