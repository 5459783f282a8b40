package population

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/source"
)

// Label names an instance with its entity, as in "#12 (Person)".
func (p *Population) Label(id ID) string {
	name := source.Clip(p.Name(id), 80)
	if shape := p.ShapeOf(id); shape != nil {
		return fmt.Sprintf("%s (%s)", name, source.Clip(shape.String(), 120))
	}
	return name
}

// FormatReal spells a real so that it cannot be taken for an integer.
func FormatReal(value float64) string {
	text := strconv.FormatFloat(value, 'g', -1, 64)
	if strings.ContainsAny(text, ".eIN") {
		return text
	}
	return text + ".0"
}

// LogicalNames spells the values of a Logical cell.
var LogicalNames = [...]string{False: "FALSE", Unknown: "UNKNOWN", True: "TRUE"}

// Describe says what a cell holds, for a message.
func (p *Population) Describe(c Cell) string {
	switch c.Kind() {
	case Unset, Absent:
		return "no value"
	case Star:
		return "*"
	case Integer:
		return "the integer " + strconv.FormatInt(c.Int(), 10)
	case Real:
		return "the real " + FormatReal(c.Float())
	case Logical:
		return "the logical " + LogicalNames[c.Data]
	case String:
		return "the string " + source.Quote(p.TextOf(c))
	case Plain:
		return source.Quote(p.TextOf(c))
	case Binary:
		return "a binary of " + diag.Count(len(p.TextOf(c)), "bit")
	case Word:
		return "the item " + source.Clip(p.TextOf(c), 80)
	case Item:
		return "the item " + p.Model.ItemByID(uint32(c.Data)).Key
	case Reference:
		return p.Label(c.Target())
	case Number:
		return "a reference to #" + strconv.FormatUint(c.Data, 10)
	case Link:
		return "a reference to " + source.Quote(p.TextOf(c))
	case Aggregate:
		return "a list of " + diag.Count(c.Len(), "element")
	case Typed:
		if c.Type() == 0 {
			return "a value of an unknown type"
		}
		return "a value of type " + p.Model.Types[c.Type()].Name
	}
	return "a value in another file"
}
