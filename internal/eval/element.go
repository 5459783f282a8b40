package eval

import (
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// SoundElement is Element for a stored value that needs no evaluation, which most are. It is false for any other.
func (m *Machine) SoundElement(aggregate Value, i int) (Value, bool) {
	if aggregate.Kind() != storedAggregate {
		return Value{}, false
	}
	return m.loadSound(&aggregate.cells()[i])
}

// SoundAttribute is to Attribute what SoundElement is to Element.
func (m *Machine) SoundAttribute(of Value, field *schema.Field) (Value, bool) {
	if of.Kind() != Instance || !field.Direct || !m.instances[of.n].Readable() {
		return Value{}, false
	}
	return m.loadSound(&m.cells[int(m.instances[of.n].First)+field.Slot])
}

// StoredReals copies the elements of a stored aggregate, if they are all sound reals and fit.
func StoredReals(aggregate Value, into []float64) bool {
	if aggregate.Kind() != storedAggregate || aggregate.Len() > len(into) {
		return false
	}
	for i, c := range aggregate.cells() {
		if c.SoundKind() != population.Real {
			return false
		}
		into[i] = c.Float()
	}
	return true
}

func (m *Machine) loadSound(c *population.Cell) (Value, bool) {
	switch c.SoundKind() {
	case population.Reference, population.Real, population.Integer, population.String, population.Unset:
		return m.load(c), true
	case population.Typed:
		return m.loadSound(m.pop.Inner(*c))
	case population.Aggregate:
		v := storedValue(m.pop.Elements(*c)).like(m.program.aggregateHeads[c.Type()])
		return v, v.form() != array
	}
	return Value{}, false
}
