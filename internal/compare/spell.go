package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// valueKind tells the instances that people take for one value. It goes by the names that
// ISO 10303-41 gives to attributes, which the ARM and IFC share, and so holds in any such schema.
type valueKind uint8

const (
	notAValue valueKind = iota
	date
	clockTime
	zone
	dateAndTime
	quantity
)

var valueKinds = map[string]valueKind{
	"daycomponent": date, "hourcomponent": clockTime, "houroffset": zone, "timecomponent": dateAndTime, "valuecomponent": quantity,
}

func bareKey(f *schema.Field) string { return strings.ReplaceAll(f.Root.Key, "_", "") }

func valueKindOf(shape *schema.Shape) (kind valueKind) {
	for _, f := range shape.Slots {
		kind = cmp.Or(kind, valueKinds[bareKey(f)])
	}
	return kind
}

const (
	// maxElements is how many elements of an aggregate are spelt out.
	maxElements = 8
	// maxText bounds a text, in bytes.
	maxText = 200
	// maxSpelling bounds the values of an instance that is spelt out, in bytes.
	maxSpelling = 300
)

// spell writes a value for people. Below depth, an instance without a name is only its entity.
func (v value) spell(depth int) string {
	switch v.Kind() {
	case population.Unset, population.Absent:
		return ""
	case population.Integer:
		return strconv.FormatInt(v.Int(), 10)
	case population.Real:
		return strconv.FormatFloat(v.Float(), 'g', -1, 64)
	case population.Logical:
		return strings.ToLower(population.LogicalNames[v.Data])
	case population.String, population.Plain, population.Binary:
		return strconv.Quote(source.Clip(v.side.TextOf(v.Cell), maxText))
	case population.Item, population.Word:
		_, _, text := v.side.scalar(v.Cell)
		return source.Clip(text, maxText)
	case population.Typed:
		return v.side.Model.Types[v.Type()].Name + "(" + v.inner().spell(depth) + ")"
	case population.Aggregate:
		return spellList(v.elements(), false, depth)
	case population.Reference:
		return v.side.spellInstance(v.Target(), depth)
	}
	return v.side.Describe(v.Cell)
}

// spellList marks that the elements are only some of a list's.
func spellList(elements []value, isPart bool, depth int) string {
	var parts []string
	for _, element := range elements[:min(len(elements), maxElements)] {
		parts = append(parts, cmp.Or(element.spell(depth), "unset"))
	}
	if len(elements) > maxElements {
		parts = append(parts, fmt.Sprintf("and %d more", len(elements)-maxElements))
	}
	if isPart {
		parts = slices.Insert(parts, 0, "...")
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

func (s *side) spellInstance(id population.ID, depth int) string {
	switch {
	case !s.Instances[id].Readable():
		return s.nameOf(id)
	case s.layoutOf(id).isValue && depth > -maxValueDepth:
		return s.spellValue(id, depth-1)
	case s.originOf(id) == chosen, s.rowOf(id) == id, s.originOf(id) == carried && s.partner[id] != none:
		return source.Clip(s.nameOf(id), maxText)
	case depth <= 0:
		return source.Clip(s.nameOf(id), maxText) + " (" + s.ShapeOf(id).String() + ")"
	}
	if s.names != nil && s.names[id].text != "" {
		return s.spellWhole(id, depth-1) // its name only says where it stands
	}
	return source.Clip(s.nameOf(id), maxText) + " " + s.spellWhole(id, depth-1)
}

// valuesOf spells the attributes of an instance that are set, as new ones.
func (s *side) valuesOf(id population.ID, depth int) (values []Value) {
	for slot, c := range s.Slots(id) {
		if f := s.ShapeOf(id).Slots[slot]; f.Kind == express.Explicit && !isUnset(c) {
			values = append(values, Value{Attribute: f.Name, New: s.value(c, f.Type).spell(depth)})
		}
	}
	return values
}

// spellValue writes a date or time as ISO 8601 does, and a quantity with its unit.
func (s *side) spellValue(id population.ID, depth int) string {
	shape, parts := s.ShapeOf(id), map[string]string{}
	for slot, c := range s.Slots(id) {
		v, key := s.value(c, shape.Slots[slot].Type), bareKey(shape.Slots[slot])
		switch {
		case v.Kind() == population.Typed:
			v = v.inner()
		case v.Kind() == population.Reference && strings.HasPrefix(key, "unit") && s.textOf(v.Target(), "name") != "":
			parts["unit"] = s.textOf(v.Target(), "prefix") + s.textOf(v.Target(), "name")
			continue
		}
		parts[key] = v.spell(depth)
	}
	two := func(key string) string { return fmt.Sprintf("%02s", parts[key]) }
	switch valueKindOf(shape) {
	case date:
		if parts["monthcomponent"] != "" {
			return parts["yearcomponent"] + "-" + two("monthcomponent") + "-" + two("daycomponent")
		}
	case clockTime:
		return strings.TrimSuffix(two("hourcomponent")+":"+two("minutecomponent")+":"+two("secondcomponent"), ":00") + parts["zone"]
	case zone:
		return cmp.Or(map[string]string{"behind": "-"}[parts["sense"]], "+") + two("houroffset") + ":" + two("minuteoffset")
	case dateAndTime:
		return parts["datecomponent"] + " " + parts["timecomponent"]
	case quantity:
		return parts["valuecomponent"] + " " + cmp.Or(parts["unit"], parts["unitcomponent"])
	}
	return s.spellWhole(id, depth)
}

// spellWhole writes an instance's entity and values.
func (s *side) spellWhole(id population.ID, depth int) string {
	var parts []string
	for _, v := range s.valuesOf(id, depth) {
		parts = append(parts, v.Attribute+" "+v.New)
	}
	return s.ShapeOf(id).String() + " {" + source.Clip(strings.Join(parts, ", "), maxSpelling) + "}"
}

// attribute returns the value that an instance has under a lower-case name, which is unset if it has none.
func (s *side) attribute(id population.ID, key string) value {
	for _, f := range s.layoutOf(id).fields {
		if f.key == key {
			return s.value(s.Slots(id)[f.Slot], f.Type)
		}
	}
	return value{side: s}
}

// textOf returns an attribute's text or item, or "".
func (s *side) textOf(id population.ID, key string) string {
	_, _, text := s.scalar(s.attribute(id, key).Cell)
	return source.Clip(text, maxText)
}

// spellChange writes two values that differ, and of long ones the part that does.
func spellChange(x, y value) (old, now string) {
	const short = 4
	switch {
	case x.Kind() == population.Aggregate && y.Kind() == population.Aggregate && (max(x.Len(), y.Len()) > short || !x.isOrdered()):
		removed, added := unshared(x, y, 0)
		return spellList(removed, len(removed) < x.Len(), 1), spellList(added, len(added) < y.Len(), 1)
	case x.Kind() == population.String && y.Kind() == population.String:
		return spellTexts(x.side.TextOf(x.Cell), y.side.TextOf(y.Cell))
	}
	old, now = x.spell(1), y.spell(1)
	if old == now && x.Kind() == population.Reference && y.Kind() == population.Reference && x.side.Instances[x.Target()].Readable() && y.side.Instances[y.Target()].Readable() {
		return x.side.spellWhole(x.Target(), 0), y.side.spellWhole(y.Target(), 0)
	}
	return old, now
}

// spellTexts leaves out a long start that two texts have in common.
func spellTexts(a, b string) (old, now string) {
	common := 0
	for common < min(len(a), len(b)) && a[common] == b[common] {
		common++
	}
	if common > maxText/2 {
		a, b = "..."+strings.ToValidUTF8(a[common-maxText/4:], ""), "..."+strings.ToValidUTF8(b[common-maxText/4:], "")
	}
	return strconv.Quote(source.Clip(a, maxText)), strconv.Quote(source.Clip(b, maxText))
}
