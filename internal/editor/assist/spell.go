package assist

import (
	"slices"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// toDo marks what the user has yet to fill in.
const toDo = "TODO"

func (f *file) spell(text string) string { return f.format.Spell(population.Word, text) }

// placeholder is a value of a type, for the user to replace. It never guesses at an instance: a
// reference names none, so that a finding remains until the user has chosen one.
func (f *file) placeholder(t *schema.Type) string {
	switch base := t.Base; {
	case base.Element != nil:
		return f.format.Spell(population.Aggregate, "")
	case len(base.Items) > 0:
		return f.format.Spell(population.Item, base.Items[0].Key)
	case base.Kind == express.StringType:
		return f.format.Spell(population.String, toDo)
	case base.Kind == express.IntegerType:
		return "0"
	case base.Kind == express.RealType || base.Kind == express.NumberType:
		return "0.0"
	case base.Kind == express.BooleanType:
		return f.format.Spell(population.Logical, "false")
	case base.Kind == express.LogicalType:
		return f.format.Spell(population.Logical, "unknown")
	case base.Kind == express.BinaryType:
		return f.format.Spell(population.Binary, "0")
	case !t.HoldsOnlyInstances() && base.Kind == express.SelectType && !slices.ContainsFunc(t.Leaves(), isEntity):
		first := t.Leaves()[0]
		return f.format.SpellTyped(first.Name, f.placeholder(first))
	case f.format.Traits().Positional:
		return "#0"
	case t.HoldsOnlyInstances():
		return f.spell(toDo)
	}
	return f.format.Spell(population.Link, toDo)
}

func isEntity(t *schema.Type) bool { return t.Entity != nil }

// keyFor returns the key that gives a field in JSON and YAML: qualified, if its name is not enough.
func (v *view) keyFor(shape *schema.Shape, field *schema.Field) string {
	if v.fieldUnder(shape, field.Name) == field {
		return field.Name
	}
	return field.String()
}
