package part21

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
)

type writer struct {
	*output.Writer
	layouts map[*schema.Shape][]writtenPart
}

// writtenPart is an entity of a record, with the attributes that stand in its brackets.
type writtenPart struct {
	name  string
	slots []*schema.Field
}

// Flag implements output.Format.
func (Format) Flag() string { return "p21" }

// Holds implements output.Format.
func (Format) Holds(_ *output.Writer, _ population.Cell, v output.Value, t *schema.Type) bool {
	isItem := v.Text != "" && classes[v.Text[0]] != digit && runEnd(v.Text, 0, keywordBytes) == len(v.Text)
	return (v.Kind() != population.Item || isItem) && (v.Kind() != population.Logical || output.KindOf(t) != express.EnumerationType)
}

// Write implements output.Format.
func (Format) Write(to *output.Writer) {
	w := writer{to, map[*schema.Shape][]writtenPart{}}
	w.Put("ISO-10303-21;\nHEADER;\n")
	w.ignores(diag.NoInstance)
	writer{w.HeaderWriter(), w.layouts}.headerRecords()
	w.Put("ENDSEC;\n")

	sections, elsewhere := w.Envelope.Sections, make([]bool, len(w.Pop.Instances))
	for _, section := range sections {
		for _, id := range section.Members {
			elsewhere[id] = true
		}
	}
	if len(sections) == 0 {
		w.Put("DATA;\n")
	} else {
		w.openSection(sections[0])
	}
	for id := 0; id < len(elsewhere) && w.More(); id++ {
		if !elsewhere[id] {
			w.line(population.ID(id))
		}
	}
	for _, section := range sections[min(1, len(sections)):] {
		w.Put("ENDSEC;\n")
		w.openSection(section)
		for i := 0; i < len(section.Members) && w.More(); i++ {
			w.line(section.Members[i])
		}
	}
	for number := range w.Absent {
		if w.label("", number) {
			w.Put("\n")
		}
	}
	w.Put("ENDSEC;\nEND-ISO-10303-21;\n")
}

func (w writer) headerRecords() {
	records := w.Header
	// A blank header has no time stamp, so that the output is the same on every run.
	blanks := []string{"FILE_DESCRIPTION((''),'" + w.Level() + "')", "FILE_NAME('','',(''),(''),'','','')"}
	for i, entity := range []string{output.FileDescription, output.FileName} {
		if len(records) == 0 || w.EntityOfRecord(records[0]) != entity {
			w.Put(blanks[i], ";\n")
		}
		for ; len(records) > 0 && w.EntityOfRecord(records[0]) == entity; records = records[1:] {
			w.record(records[0])
			w.Put(";\n")
		}
	}
	w.Put("FILE_SCHEMA(")
	w.stringList(w.Schemas())
	w.Put(");\n")
	for _, id := range records {
		w.record(id)
		w.Put(";\n")
	}
}

func (w writer) openSection(section population.Section) {
	w.Put("DATA(")
	w.Out = append(AppendString(w.Out, section.Name), ',')
	w.stringList(section.Schemas)
	w.Put(");\n")
}

func (w writer) stringList(texts []string) {
	w.Put("(")
	for i, text := range texts {
		w.Separate(i, ",")
		w.Out = AppendString(w.Out, text)
	}
	w.Put(")")
}

func (w writer) ignores(id population.ID) {
	for _, s := range w.Suppressions[id] {
		if strings.Contains(s.Text, "*/") {
			w.Refuse(s.Place, `this suppression has "*/" in it, which a Part 21 comment cannot hold`)
		}
		w.Put("/* ", population.SuppressionKeyword, " ", s.Text, " */\n")
	}
}

// label writes the comment that names a number, if it has a name.
func (w writer) label(before string, number uint64) bool {
	name, found := w.Label(number)
	if found {
		w.Put(before)
		w.Out = AppendLabel(w.Out, number, name)
	}
	return found
}

func (w writer) line(id population.ID) {
	if !w.From.Instances[id].Readable() {
		return // it is in another file, for which the conversion is refused
	}
	w.ignores(id)
	w.Out = append(output.AppendNumber(w.Out, w.Number(id)), '=')
	w.record(id)
	w.Put(";")
	w.label(" ", w.Number(id))
	w.Put("\n")
}

// newLayout gives a shape with one leaf the internal mapping, and any other the external one.
func (w writer) newLayout(shape *schema.Shape) (parts []writtenPart) {
	if len(shape.Leaves) == 1 {
		return []writtenPart{{w.TypeName(shape.Leaves[0].Type), shape.Slots}}
	}
	for _, entity := range shape.Entities {
		parts = append(parts, writtenPart{w.TypeName(entity.Type), format.OwnFields(shape, entity)})
	}
	slices.SortStableFunc(parts, func(a, b writtenPart) int { return strings.Compare(a.name, b.name) })
	return parts
}

func (w writer) record(id population.ID) {
	shape := w.Begin(id)
	if w.layouts[shape] == nil {
		w.layouts[shape] = w.newLayout(shape)
	}
	parts, cells := w.layouts[shape], w.From.Slots(id)
	if len(parts) > 1 {
		w.Put("(")
	}
	for _, part := range parts {
		w.Put(part.name, "(")
		for i, field := range part.slots {
			w.Separate(i, ",")
			w.Field = field
			if field.Kind == express.Derived && !cells[field.Slot].Faulty() {
				w.Put("*")
			} else {
				w.value(cells[field.Slot], field.Type, field.Root.Type, 0)
			}
		}
		w.Put(")")
	}
	if len(parts) > 1 {
		w.Put(")")
	}
}

// value writes a value of type t. Part 21 encodes a redeclared attribute by its first
// declaration, whose type is original.
func (w writer) value(c population.Cell, t, original *schema.Type, depth int) {
	v := w.Read(c, t, depth)
	if w.needsTypeName(c, t, original) {
		w.Put(w.TypeName(t), "(")
		defer w.Put(")")
		original = t
	}
	switch v.Kind() {
	case population.Star:
		w.Put("*")
	case population.Integer:
		const exactReals = 1 << 53
		w.Out = strconv.AppendInt(w.Out, v.Int(), 10)
		wasReal := output.KindOf(original) == express.RealType || output.KindOf(original) == express.NumberType
		if wasReal && output.KindOf(t) == express.IntegerType && !c.Faulty() && -exactReals <= v.Int() && v.Int() <= exactReals {
			w.Put(".")
		}
	case population.Real:
		w.Out = output.AppendReal(w.Out, v.Float(), 'E', "")
	case population.Logical:
		w.Put(".", population.LogicalNames[v.Data][:1], ".")
	case population.String:
		w.Out = AppendString(w.Out, v.Text)
	case population.Binary:
		w.Out = AppendBinary(w.Out, v.Text)
	case population.Item:
		w.Put(".", strings.ToUpper(v.Text), ".")
	case population.Reference:
		w.Out = output.AppendNumber(w.Out, v.Data)
	case population.Aggregate:
		w.Put("(")
		for i, element := range w.From.Elements(c) {
			w.Separate(i, ",")
			w.value(element, output.ElementOf(t), cmp.Or(output.ElementOf(original), output.ElementOf(t)), depth+1)
		}
		w.Put(")")
	case population.Typed:
		w.typed(c, t, original, depth)
	default:
		w.Put("$")
	}
}

// needsTypeName holds for a bare value of a select that is redeclared as one of its members.
func (w writer) needsTypeName(c population.Cell, t, original *schema.Type) bool {
	kind := c.SoundKind()
	return output.KindOf(original) == express.SelectType && t.Name != "" && !t.HoldsInstances() &&
		population.Integer <= kind && kind <= population.Aggregate
}

func (w writer) typed(c population.Cell, t, original *schema.Type, depth int) {
	named, inner := w.From.Model.Types[c.Type()], *w.From.Inner(c)
	// JSON and YAML may name a value's type anywhere, and Part 21 only in a select.
	if output.KindOf(t) != express.SelectType && output.KindOf(t) != express.GenericType && output.KindOf(original) != express.SelectType {
		switch {
		case named == t && !c.Faulty():
			w.value(inner, t, original, depth+1)
			return
		case w.Textual && t != nil && w.From.Model.TypesOf(named).Has(t.ID):
			w.CannotHold(c)
		}
	}
	w.Put(w.TypeName(named), "(")
	w.value(inner, named, named, depth+1)
	w.Put(")")
}
