package layout

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// use is the attribute that a value is for.
type use struct {
	*Instance
	attribute string
}

var (
	// mention matches <<, which stands for <, or a column or parameter with any part of a date.
	mention = memo.Regexp(`<<|<([^<>]+)>(?:\.(` + strings.Join(partNames[1:], "|") + `)\b)?`)
	// wholeMention matches a value that is one column or parameter, with any name after it.
	wholeMention = memo.Regexp(`^<([^<>]+)>(?:\.([^<>.]+))?$`)
)

func (w written) isScalar() bool { return w.Exists() && !w.IsMapping() && !w.IsList() }

func (w written) argument(name string) (argument written, found bool) {
	if w.call != nil {
		argument, found = w.call.arguments[name]
	}
	return argument, found
}

// resolved replaces a value that is just a parameter by its argument.
func (b *binder) resolved(w written) written {
	for w.isScalar() {
		match := wholeMention().FindStringSubmatch(b.Text(w.Node))
		if match == nil || match[2] != "" {
			break
		}
		argument, found := w.argument(match[1])
		if !found {
			break
		}
		w = argument
	}
	return w
}

// columnNamed returns the column that <title> stands for in w, or nil after a fault.
func (b *binder) columnNamed(sheet *Sheet, w written, title string) *Column {
	if argument, found := w.argument(title); found {
		if columns := b.columns(&Instance{Sheet: sheet}, argument); len(columns) == 1 {
			return columns[0]
		}
		b.fail(w, "%s must be one column here, written as <Title>", title)
		return nil
	}
	if sheet == nil {
		b.fail(w, "an instance outside the sheets belongs to no row, so it cannot use the column %s", source.Quote(title))
		return nil
	}
	return b.column(sheet, title, w.origin())
}

// columns reads a column of the instance's sheet, or a list of them.
func (b *binder) columns(of *Instance, w written) (all []*Column) {
	w = b.resolved(w)
	for _, node := range w.OneOrMore() {
		element := b.resolved(w.with(node))
		if !element.Exists() {
			continue
		}
		if match := wholeMention().FindStringSubmatch(b.Text(element.Node)); match == nil || match[2] != "" {
			b.fail(element, "expected a column, written as <Title>")
		} else if c := b.columnNamed(of.Sheet, element, match[1]); c != nil {
			all = append(all, c)
		}
	}
	return all
}

// value returns nil for a value that is left out, or after a fault.
func (b *binder) value(u use, w written, t *schema.Type) Value {
	w = b.resolved(w)
	fields := map[string]yamlnode.Node{}
	if w.IsMapping() {
		for _, entry := range b.Entries(w.Node) {
			fields[entry.Name] = entry.Value
		}
	}
	switch {
	case !w.Exists() || b.Err != nil:
	case t.Base.Element != nil && fields["$all"].Written():
		return b.collection(u, w, t.Base)
	case t.Base.Element != nil:
		return b.list(u, w, t.Base.Element)
	case w.IsList() || fields["$all"].Written():
		b.fail(w, "%s takes one value (%s), not a list", u.attribute, t)
	case fields["$value"].Written():
		return b.typed(u, w, t)
	case w.IsMapping():
		return b.inline(u, w, t)
	case t.HoldsInstances():
		return b.reference(u, w, t)
	default:
		return b.simple(u, w, t)
	}
	return nil
}

func (b *binder) reads(u use, c *Column) {
	if u.Reads = appendNew(u.Reads, c); c.Split != "" {
		b.unlisted = appendNew(b.unlisted, c)
	}
}

// list takes a single value for a list of it.
func (b *binder) list(u use, w written, element *schema.Type) Value {
	list := &List{}
	for _, node := range w.OneOrMore() {
		outer := b.unlisted
		b.unlisted = nil
		value := b.value(u, w.with(node), element)
		if len(b.unlisted) > 0 && value != nil {
			value, b.unlisted = &Each{b.unlisted[0], value}, b.unlisted[1:]
		}
		if b.unlisted = appendNew(outer, b.unlisted...); value != nil {
			list.Elements = append(list.Elements, value)
		}
	}
	return list
}

func (b *binder) typed(u use, w written, t *schema.Type) Value {
	fields := b.Fields(w.Node, "$type", "$value")
	b.Require(w.Node, fields, "$type")
	name := b.resolved(w.with(fields["$type"]))
	named := b.model.Type(b.Text(name.Node))
	if b.Err != nil {
		return nil
	}
	if named == nil || named.Entity != nil || !b.model.TypesOf(named).Has(t.Base.ID) && named != t {
		b.fail(name, "%s takes %s, which has no values of a type %s%s", u.attribute, t, source.Quote(b.Text(name.Node)), alternatives(b.Text(name.Node), valueTypes(t)))
		return nil
	}
	value := b.value(u, w.with(fields["$value"]), named)
	if value == nil || t.Base.Kind != express.SelectType {
		return value
	}
	return &Typed{named, value}
}

// valueTypes names the members of a select that are no entities.
func valueTypes(t *schema.Type) (names []string) {
	for _, leaf := range t.Leaves() {
		if leaf.Entity == nil {
			names = append(names, leaf.Name)
		}
	}
	return names
}

func (b *binder) inline(u use, w written, t *schema.Type) Value {
	// What is inside a shared instance is shared with it.
	d := b.declare(&Instance{Name: u.Name + "." + u.attribute, Sheet: u.Sheet, Inline: true, Shared: u.Shared}, w)
	if d == nil || !b.fits(u, w, d.Instance, t) {
		return nil
	}
	b.fill(d)
	u.Reads = appendNew(u.Reads, d.Reads...)
	return &Reference{Instance: d.Instance}
}

func (b *binder) fits(u use, w written, instance *Instance, t *schema.Type) bool {
	const shown = 8
	fits := instance.Shape.Types.Has(t.Base.ID)
	if !fits && t.Base.Kind == express.SelectType {
		b.fail(w, "%s takes %s (%s), but this is an instance of %s; steplint schema show %[4]s lists what can refer to it", u.attribute, t, schema.ListNames(t.Leaves(), shown), instance.Shape)
	} else if !fits {
		b.fail(w, "%s takes %s, but this is an instance of %s", u.attribute, t, instance.Shape)
	}
	return fits
}

// named finds an instance by its name, or returns nil after a fault.
func (b *binder) named(w written, name, where string, among []*Instance) *Instance {
	var names []string
	for _, instance := range among {
		if names = append(names, instance.Name); instance.Name == name {
			return instance
		}
	}
	b.fail(w, "%s has no instance %s%s", where, source.Quote(name), alternatives(name, names))
	return nil
}

func (b *binder) reference(u use, w written, t *schema.Type) Value {
	text, r := b.Text(w.Node), &Reference{}
	match := wholeMention().FindStringSubmatch(text)
	if match != nil {
		if r.Via = b.columnNamed(u.Sheet, w, match[1]); r.Via == nil {
			return nil
		}
		b.reads(u, r.Via)
	}
	switch types := valueTypes(t); {
	case len(types) > 0 && (match != nil && r.Via.Refers == nil || !slices.ContainsFunc(t.Leaves(), func(leaf *schema.Type) bool { return leaf.Entity != nil })):
		b.fail(w, "%s takes a value of several types, so name one, as in {$type: %s, $value: %s}", u.attribute, types[0], text)
	case match == nil && u.Sheet == nil:
		r.Instance = b.named(w, text, "the layout", b.plan.Constants)
	case match == nil:
		r.Instance = b.named(w, text, "the sheet "+u.Sheet.Names[0], slices.Concat(u.Sheet.Instances, b.plan.Constants))
	case r.Via.Refers == nil:
		b.fail(w, `%s takes an instance (%s), but the column %s refers to no sheet; give it "refers:" under "columns:", or make an instance here with a $type or a $template`,
			u.attribute, t, source.Quote(r.Via.Title()))
	case match[2] != "":
		r.Instance = b.named(w, match[2], "the sheet "+r.Via.Refers.Names[0], r.Via.Refers.Instances)
	default:
		made := r.Via.Refers.Instances
		r.Instance = made[max(slices.IndexFunc(made, func(i *Instance) bool { return i.Shape.Types.Has(t.Base.ID) }), 0)]
	}
	if r.Instance == nil || !b.fits(u, w, r.Instance, t) {
		return nil
	}
	return r
}

func (b *binder) collection(u use, w written, list *schema.Type) Value {
	fields := b.Fields(w.Node, "$all", "$order", "$via")
	name, all, from := w.with(fields["$all"]), &Collection{Per: u.Per}, u.Sheet
	instance := b.Text(name.Node)
	if sheet, rest, qualified := strings.Cut(instance, "."); qualified {
		if from, instance = b.sheetNamed(sheet), rest; from == nil {
			b.fail(name, "the layout has no sheet %s%s", source.Quote(sheet), b.sheetHint(sheet))
			return nil
		}
		all.Via, all.Per = b.link(u, w.with(fields["$via"]), name, from), nil
	} else if len(u.Per) == 0 {
		b.fail(name, "$all gathers from several rows: give this instance a $per, or name the sheet of those rows, as in steps.%s", instance)
	}
	if b.Err != nil {
		return nil
	}
	if list.Low.Constant && list.Kind != express.ArrayType && u.Sheet != nil {
		all.Least = int(list.Low.Value)
	}
	all.Order = b.columns(&Instance{Sheet: from}, w.with(fields["$order"]))
	if all.Instance = b.named(name, instance, "the sheet "+from.Names[0], from.Instances); all.Instance == nil || !b.fits(u, name, all.Instance, list.Element) {
		return nil
	}
	return all
}

// link returns the column by which the rows of a sheet refer to the instance's row. A constant takes all rows.
func (b *binder) link(u use, via, name written, from *Sheet) *Column {
	links := b.columns(&Instance{Sheet: from}, via)
	if len(links) == 0 {
		links = slices.Clone(from.Columns)
	}
	switch links = slices.DeleteFunc(links, func(c *Column) bool { return c.Refers != u.Sheet }); {
	case u.Sheet == nil:
	case len(links) == 0:
		b.fail(name, "no such column of %s refers to %s", from.Names[0], u.Sheet.Names[0])
	case len(links) > 1:
		b.fail(name, "several columns of %s refer to %s; choose one, as in $via: <%s>", from.Names[0], u.Sheet.Names[0], links[0].Title())
	default:
		return links[0]
	}
	return nil
}

var simpleKinds = map[express.TypeKind]population.Kind{
	express.StringType: population.String, express.IntegerType: population.Integer, express.RealType: population.Real, express.NumberType: population.Real,
	express.BooleanType: population.Logical, express.LogicalType: population.Logical, express.EnumerationType: population.Word,
}

func (b *binder) simple(u use, w written, t *schema.Type) Value {
	as, supported := simpleKinds[t.Base.Kind]
	parts := b.parts(u, w)
	if !supported {
		b.fail(w, "a layout cannot give %s a value of type %s", u.attribute, t)
	}
	if b.Err != nil {
		return nil
	}
	if !slices.ContainsFunc(parts, func(part Value) bool { _, isCell := part.(*CellValue); return isCell }) {
		var text strings.Builder
		for _, part := range parts {
			text.WriteString(part.(*Literal).Text)
		}
		return b.literal(u, w, text.String(), t)
	}
	if len(parts) > 1 && as != population.String && as != population.Word {
		b.fail(w, `%s takes %s, so it is one column or one value; to work it out, add a column with "compute:"`, u.attribute, t)
	}
	cell, _ := parts[0].(*CellValue)
	if len(parts) > 1 {
		return &Joined{parts, as}
	}
	switch cell.As = as; {
	case cell.Part == ZoneSense && as != population.String && as != population.Word, cell.Part != Whole && as == population.Logical:
		b.fail(w, "%s takes %s, which the %s of a date is not", u.attribute, t, partNames[cell.Part])
	case cell.Part != Whole:
	case as == population.Integer || as == population.Real:
		b.useAs(w, cell.Column, Number)
		cell.Column.Whole = cell.Column.Whole || as == population.Integer
	case as == population.Logical:
		b.useAs(w, cell.Column, Boolean)
	}
	return cell
}

func (b *binder) useAs(w written, c *Column, kind Kind) {
	if c.Kind != kind && (c.declared || c.Kind != Text) {
		b.fail(w, "this needs a %s, but the column %s is of type %s", kindNames[kind], source.Quote(c.Title()), kindNames[c.Kind])
	}
	c.Kind = kind
}

// parts splits a text at the columns that it names.
func (b *binder) parts(u use, w written) (parts []Value) {
	text, done := b.Text(w.Node), 0
	literal := func(text string) {
		if strings.Contains(text, "<") {
			b.fail(w, `a "<" is not closed; write a column as <Title>, a plain "<" as <<, and a value with " #" or "," in quotes`)
		} else if text != "" {
			parts = append(parts, &Literal{Text: text})
		}
	}
	for _, at := range mention().FindAllStringSubmatchIndex(text, -1) {
		literal(text[done:at[0]])
		if done = at[1]; at[2] < 0 {
			parts = append(parts, &Literal{Text: "<"})
			continue
		}
		title, part := text[at[2]:at[3]], Whole
		if at[4] >= 0 {
			part = DatePart(slices.Index(partNames, text[at[4]:at[5]]))
		}
		if argument, found := w.argument(title); found && part == Whole {
			parts = append(parts, b.parts(u, argument)...)
		} else if c := b.columnNamed(u.Sheet, w, title); c != nil {
			if part != Whole {
				b.useAs(w, c, Date)
			}
			b.reads(u, c)
			parts = append(parts, &CellValue{c, part, population.String})
		}
		if b.mentions++; b.mentions > maxMentions {
			b.fail(w, "the templates repeat their parameters too often")
			return nil
		}
	}
	literal(text[done:])
	return parts
}

var logicals = map[string]uint64{"false": population.False, "unknown": population.Unknown, "true": population.True}

func (b *binder) literal(u use, w written, text string, t *schema.Type) Value {
	number, notNumber := strconv.ParseFloat(text, 64)
	whole, notWhole := strconv.ParseInt(text, 10, 64)
	logical, isLogical := logicals[strings.ToLower(text)]
	hint := "; write a column as <Title>"
	switch kind := t.Base.Kind; {
	case kind == express.StringType:
		return &Literal{population.NewCell(population.String, 0, 0), text}
	case kind == express.EnumerationType && slices.Contains(slices.Collect(t.ItemNames()), strings.ToLower(text)):
		return &Literal{population.NewCell(population.Word, 0, 0), text}
	case kind == express.EnumerationType:
		hint = alternatives(text, slices.Collect(t.ItemNames()))
	case (kind == express.IntegerType || kind == express.NumberType) && notWhole == nil:
		return &Literal{Cell: population.NewCell(population.Integer, 0, uint64(whole))}
	case (kind == express.RealType || kind == express.NumberType) && notNumber == nil && !math.IsNaN(number) && !math.IsInf(number, 0):
		return &Literal{Cell: population.RealCell(0, number)}
	case isLogical && (kind == express.LogicalType || kind == express.BooleanType && logical != population.Unknown):
		return &Literal{Cell: population.NewCell(population.Logical, 0, logical)}
	}
	b.fail(w, "%s takes %s, found %s%s", u.attribute, t, source.Quote(text), hint)
	return nil
}
