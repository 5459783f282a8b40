package eval

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// maxShownText bounds a string or name in a message.
const maxShownText = 60

// Describe spells a value for a message, an instance with its entity.
func (m *Machine) Describe(v Value) string { return m.spell(v, true) }

// Brief is Describe without the entities.
func (m *Machine) Brief(v Value) string { return m.spell(v, v.Kind() == Object) }

func (m *Machine) spell(v Value, inFull bool) string {
	text := "?"
	_, _, _ = m.guarded(func() Value { // what cannot be read stays "?"
		text = m.describe(v, inFull)
		return Value{}
	})
	return text
}

func (m *Machine) describe(v Value, outermost bool) string {
	const shownElements = 4
	switch v.Kind() {
	case Indeterminate:
		return "?"
	case Integer:
		return strconv.FormatInt(v.Int(), 10)
	case Real:
		return population.FormatReal(v.Float())
	case Truth:
		return population.LogicalNames[v.n]
	case String:
		if t, foreign := m.program.model.ResolveTypeName(v.Text()); t != nil && t.Name != "" && !foreign {
			return t.Name
		}
		return "'" + strings.ReplaceAll(source.Clip(v.Text(), maxShownText), "'", "''") + "'"
	case Binary:
		return "%" + source.Clip(v.Text(), maxShownText)
	case Item:
		return m.program.model.ItemByID(v.ID()).Key
	case Instance:
		if outermost {
			return m.pop.Label(v.ID())
		}
		return source.Clip(m.pop.Name(v.ID()), maxShownText)
	case Object:
		return v.object().shape.String() + "(" + m.describeElements(builtValue(list, &buffer{items: v.object().slots}), 8, outermost) + ")"
	}
	return "[" + m.describeElements(v, shownElements, outermost) + "]"
}

func (m *Machine) describeElements(v Value, limit int, outermost bool) string {
	var parts []string
	for i := range min(v.Len(), limit) {
		element := m.at(v, i)
		if !outermost && (element.IsAggregate() || element.Kind() == Object) {
			parts = append(parts, "...")
			continue
		}
		parts = append(parts, m.describe(element, outermost && v.Len() == 1 && element.Kind() == Instance))
	}
	if v.Len() > limit {
		parts = append(parts, fmt.Sprintf("and %d more", v.Len()-limit))
	}
	return strings.Join(parts, ", ")
}
