package convert

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/part21"
	"github.com/steplint/steplint/internal/population"
)

type part21Writer struct{ *writer }

func (c *Conversion) writePart21(to *sink) {
	w := part21Writer{c.newWriter(to, c.pop)}
	w.put("ISO-10303-21;\nHEADER;\n")
	w.ignores(diag.NoInstance)
	part21Writer{c.newWriter(to, c.pop.Header)}.headerRecords()
	w.put("ENDSEC;\n")

	sections, elsewhere := c.envelope.Sections, make([]bool, len(c.pop.Instances))
	for _, section := range sections {
		for _, id := range section.Members {
			elsewhere[id] = true
		}
	}
	if len(sections) == 0 {
		w.put("DATA;\n")
	} else {
		w.openSection(sections[0])
	}
	for id := 0; id < len(elsewhere) && w.more(); id++ {
		if !elsewhere[id] {
			w.line(population.ID(id))
		}
	}
	for _, section := range sections[min(1, len(sections)):] {
		w.put("ENDSEC;\n")
		w.openSection(section)
		for i := 0; i < len(section.Members) && w.more(); i++ {
			w.line(section.Members[i])
		}
	}
	for _, name := range c.names.absent {
		if w.label("", c.names.absentNumber[name]) {
			w.put("\n")
		}
	}
	w.put("ENDSEC;\nEND-ISO-10303-21;\n")
}

func (w part21Writer) headerRecords() {
	records := w.header
	for _, entity := range []string{fileDescription, fileName} {
		if len(records) == 0 || w.entityOfRecord(records[0]) != entity {
			w.put(w.blankRecord(entity), ";\n")
		}
		for ; len(records) > 0 && w.entityOfRecord(records[0]) == entity; records = records[1:] {
			w.record(records[0])
			w.put(";\n")
		}
	}
	w.put("FILE_SCHEMA(")
	w.stringList(w.schemas())
	w.put(");\n")
	for _, id := range records {
		w.record(id)
		w.put(";\n")
	}
}

func (w part21Writer) openSection(section population.Section) {
	w.put("DATA(")
	w.out = append(part21.AppendString(w.out, section.Name), ',')
	w.stringList(section.Schemas)
	w.put(");\n")
}

func (w part21Writer) stringList(texts []string) {
	w.put("(")
	for i, text := range texts {
		w.separate(i, ",")
		w.out = part21.AppendString(w.out, text)
	}
	w.put(")")
}

func (w part21Writer) ignores(id population.ID) {
	for _, text := range w.suppressions[id] {
		w.put("/* ", population.SuppressionKeyword, " ", text, " */\n")
	}
}

// label writes the comment that names a number, if it has a name.
func (w part21Writer) label(before string, number uint64) bool {
	name, found := w.names.labels[number]
	if found {
		w.put(before)
		w.out = part21.AppendLabel(w.out, number, name)
	}
	return found
}

func (w part21Writer) line(id population.ID) {
	if !w.from.Instances[id].Readable() {
		return // it is in another file, for which the conversion is refused
	}
	w.ignores(id)
	w.out = append(appendNumber(w.out, w.names.numbers[id]), '=')
	w.record(id)
	w.put(";")
	w.label(" ", w.names.numbers[id])
	w.put("\n")
}

// newLayout gives a shape with one leaf the internal mapping, and any other the external one.
func (w part21Writer) newLayout(shape *schema.Shape) *layout {
	if len(shape.Leaves) == 1 {
		return &layout{parts: []part{{w.typeName(shape.Leaves[0].Type), shape.Slots}}}
	}
	var l layout
	for _, entity := range shape.Entities {
		own := part{name: w.typeName(entity.Type)}
		for _, attribute := range entity.Explicit {
			own.slots = append(own.slots, shape.Field(attribute))
		}
		l.parts = append(l.parts, own)
	}
	slices.SortStableFunc(l.parts, func(a, b part) int { return strings.Compare(a.name, b.name) })
	return &l
}

func (w part21Writer) record(id population.ID) {
	parts, cells := w.begin(id, w.newLayout).parts, w.from.Slots(id)
	if len(parts) > 1 {
		w.put("(")
	}
	for _, part := range parts {
		w.put(part.name, "(")
		for i, field := range part.slots {
			w.separate(i, ",")
			w.field = field
			if field.Kind == express.Derived && !cells[field.Slot].Faulty() {
				w.put("*")
			} else {
				w.value(cells[field.Slot], field.Type, field.Root.Type, 0)
			}
		}
		w.put(")")
	}
	if len(parts) > 1 {
		w.put(")")
	}
}

// value writes a value of type t. Part 21 encodes a redeclared attribute by its first
// declaration, whose type is original.
func (w part21Writer) value(c population.Cell, t, original *schema.Type, depth int) {
	v := w.read(c, t, depth)
	if w.needsTypeName(c, t, original) {
		w.put(w.typeName(t), "(")
		defer w.put(")")
		original = t
	}
	switch v.Kind() {
	case population.Star:
		w.put("*")
	case population.Integer:
		const exactReals = 1 << 53
		w.out = strconv.AppendInt(w.out, v.Int(), 10)
		wasReal := kindOf(original) == express.RealType || kindOf(original) == express.NumberType
		if wasReal && kindOf(t) == express.IntegerType && !c.Faulty() && -exactReals <= v.Int() && v.Int() <= exactReals {
			w.put(".")
		}
	case population.Real:
		w.out = appendReal(w.out, v.Float(), 'E', "")
	case population.Logical:
		w.put(".", population.LogicalNames[v.Data][:1], ".")
	case population.String:
		w.out = part21.AppendString(w.out, v.text)
	case population.Binary:
		w.out = part21.AppendBinary(w.out, v.text)
	case population.Item:
		w.put(".", strings.ToUpper(v.text), ".")
	case population.Reference:
		w.out = appendNumber(w.out, v.Data)
	case population.Aggregate:
		w.put("(")
		for i, element := range w.from.Elements(c) {
			w.separate(i, ",")
			w.value(element, elementOf(t), cmp.Or(elementOf(original), elementOf(t)), depth+1)
		}
		w.put(")")
	case population.Typed:
		w.typed(c, t, original, depth)
	default:
		w.put("$")
	}
}

// needsTypeName holds for a bare value of a select that is redeclared as one of its members.
func (w part21Writer) needsTypeName(c population.Cell, t, original *schema.Type) bool {
	kind := c.SoundKind()
	return kindOf(original) == express.SelectType && t.Name != "" && !t.HoldsInstances() &&
		population.Integer <= kind && kind <= population.Aggregate
}

func (w part21Writer) typed(c population.Cell, t, original *schema.Type, depth int) {
	named, inner := w.from.Model.Types[c.Type()], *w.from.Inner(c)
	// JSON and YAML may name a value's type anywhere, and Part 21 only in a select.
	if kindOf(t) != express.SelectType && kindOf(t) != express.GenericType && kindOf(original) != express.SelectType {
		switch {
		case named == t && !c.Faulty():
			w.value(inner, t, original, depth+1)
			return
		case w.textual && t != nil && w.from.Model.TypesOf(named).Has(t.ID):
			w.cannotHold(c)
		}
	}
	w.put(w.typeName(named), "(")
	w.value(inner, named, named, depth+1)
	w.put(")")
}

func appendNumber(out []byte, number uint64) []byte {
	return strconv.AppendUint(append(out, '#'), number, 10)
}
