package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// toDo marks what the user has yet to fill in.
const toDo = "TODO"

// quote spells a string so that both JSON and YAML read it.
func quote(text string) string { return population.JSON.Spell(text) }

func (f *file) spell(text string) string { return f.format.Spell(text) }

func (f *file) spellItem(name string) string {
	if f.format == population.Part21 {
		return "." + strings.ToUpper(name) + "."
	}
	return f.spell(name)
}

// spellLogical takes true, false or unknown.
func (f *file) spellLogical(name string) string {
	switch {
	case f.format == population.Part21:
		return f.spellItem(name[:1])
	case name == "unknown":
		return f.spell(name)
	}
	return name
}

func (f *file) spellRef(name string) string {
	return "{" + f.spell(keyRef) + ": " + f.spell(name) + "}"
}

func (f *file) spellTyped(t *schema.Type, value string) string {
	if f.format == population.Part21 {
		return strings.ToUpper(t.Name) + "(" + value + ")"
	}
	return "{" + f.spell(keyType) + ": " + f.spell(t.Name) + ", " + f.spell(keyValue) + ": " + value + "}"
}

// placeholder is a value of a type, for the user to replace. It never guesses at an instance: a
// reference names none, so that a finding remains until the user has chosen one.
func (f *file) placeholder(t *schema.Type) string {
	pick := func(part21, other string) string {
		if f.format == population.Part21 {
			return part21
		}
		return other
	}
	switch base := t.Base; {
	case base.Element != nil:
		return pick("()", "[]")
	case len(base.Items) > 0:
		return f.spellItem(base.Items[0].Key)
	case base.Kind == express.StringType:
		return pick("'"+toDo+"'", f.spell(toDo))
	case base.Kind == express.IntegerType:
		return "0"
	case base.Kind == express.RealType || base.Kind == express.NumberType:
		return "0.0"
	case base.Kind == express.BooleanType:
		return f.spellLogical("false")
	case base.Kind == express.LogicalType:
		return f.spellLogical("unknown")
	case base.Kind == express.BinaryType:
		return pick(`"30"`, `"0"`)
	case t.HoldsOnlyInstances():
		return pick("#0", f.spell(toDo))
	case base.Kind == express.SelectType && !slices.ContainsFunc(t.Leaves(), isEntity):
		first := t.Leaves()[0]
		return f.spellTyped(first, f.placeholder(first))
	}
	return pick("#0", f.spellRef(toDo))
}

func isEntity(t *schema.Type) bool { return t.Entity != nil }

// keyFor returns the key that gives a field in JSON and YAML: qualified, if its name is not enough.
func (v *view) keyFor(shape *schema.Shape, field *schema.Field) string {
	if v.fieldUnder(shape, field.Name) == field {
		return field.Name
	}
	return field.String()
}
