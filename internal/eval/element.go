package eval

import "github.com/steplint/steplint/internal/population"

// SoundElement is Element for a stored value that needs no evaluation, which most are. It is false for any other.
func (m *Machine) SoundElement(aggregate Value, i int) (Value, bool) {
	if aggregate.Kind() != storedAggregate {
		return Value{}, false
	}
	switch c := &aggregate.cells()[i]; c.SoundKind() {
	case population.Reference, population.Real, population.Integer, population.String:
		return m.load(c), true
	case population.Aggregate:
		v := storedValue(m.pop.Elements(*c)).like(m.program.aggregateHeads[c.Type()])
		return v, v.form() != array
	}
	return Value{}, false
}
