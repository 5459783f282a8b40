package cel

import (
	"github.com/google/cel-go/common/types"
	"github.com/google/cel-go/common/types/ref"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// slotCache remembers where the latest shape that a selector met keeps its value.
type slotCache struct {
	shape *schema.Shape
	// slot is -1 if the value is not stored as rules read it, or the shape lacks it.
	slot    int
	lacking bool
}

// cell returns the stored value of an instance's attribute, or nil if it needs the machine.
func (c *slotCache) cell(pop *population.Population, s *selector, id instance) *population.Cell {
	record := &pop.Instances[id]
	if !record.Readable() {
		c.shape, c.lacking = nil, false
		return nil
	}
	if shape := pop.Shapes[record.Shape]; shape != c.shape {
		field := s.fieldIn(shape)
		c.shape, c.slot, c.lacking = shape, -1, field == nil
		if field != nil && field.Direct {
			c.slot = field.Slot
		}
	}
	if c.slot < 0 {
		return nil
	}
	return &pop.Cells[int(record.First)+c.slot]
}

func (s *selector) selecting(p *quickProgram, operands []closure) closure {
	e, operand, cache := p.e, operands[0], &slotCache{}
	return func() ref.Val {
		value := operand()
		if id, isInstance := value.(instance); isInstance {
			switch cell := cache.cell(e.pop, s, id); {
			case cell == nil:
			case cell.SoundKind() == population.Reference:
				return instance(cell.Target())
			case cell.SoundKind() == population.String:
				return types.String(e.pop.TextOf(*cell))
			}
		} else if isError(value) {
			return value
		}
		return s.value(e, value)
	}
}

// equalsText compares an attribute of the first operand with the second, and makes no value of it.
func (s *selector) equalsText(equal bool) maker {
	return func(p *quickProgram, operands []closure) closure {
		e, cache := p.e, &slotCache{}
		return func() ref.Val {
			owner, other := operands[0](), operands[1]()
			text, isText := other.(types.String)
			e.spend(len(text) / bytesPerStep)
			if id, isInstance := owner.(instance); isInstance && isText {
				if cell := cache.cell(e.pop, s, id); cell != nil && cell.SoundKind() == population.String {
					return types.Bool((e.pop.TextOf(*cell) == string(text)) == equal)
				}
			}
			if isError(owner) {
				return owner
			}
			switch value := s.value(e, owner); {
			case isError(value):
				return value
			case isError(other):
				return other
			default:
				return types.Bool((types.Equal(value, other) == types.True) == equal)
			}
		}
	}
}
