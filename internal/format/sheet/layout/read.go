package layout

import (
	"slices"
	"strings"
	"time"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/table"
	"github.com/steplint/steplint/internal/source/yamlnode"
)

// Surroundings is what a layout needs from the rest of the program.
type Surroundings struct {
	// Templates is the file of the built-in templates.
	Templates *source.File
	// Import reads a file that the layout names.
	Import func(path string) (*source.File, error)
	// Compile checks the CEL expression in a scalar, and returns the titles that it reads.
	Compile func(yamlnode.Node) ([]string, Formula, error)
}

// Layout is a layout as it is written. It is safe for concurrent use.
type Layout struct {
	// Schemas holds the names of the schemas that it is for.
	Schemas []yamlnode.Node

	fields    map[string]yamlnode.Node
	templates map[string]yamlnode.Node
	compile   func(yamlnode.Node) ([]string, Formula, error)
}

// Read reads as much as needs no schema.
func Read(file *source.File, around Surroundings) (*Layout, error) {
	var r yamlnode.Reader
	l := &Layout{templates: map[string]yamlnode.Node{}, compile: around.Compile}
	l.fields = l.readFile(&r, file, "schema", "dates", "decimal", "zone", "import", "instances", "sheets")
	if r.Err == nil && len(r.Entries(l.fields["sheets"])) == 0 {
		r.Note(source.Errorf(source.Place{File: file}, `a layout needs "sheets:", with an entry for each tab or CSV file`))
	}
	for _, path := range l.fields["import"].OneOrMore() {
		imported, err := around.Import(r.Text(path))
		if err != nil {
			r.Note(path.Errorf("%v", err))
			break
		}
		l.readFile(&r, imported)
	}
	l.readFile(&r, around.Templates)
	l.Schemas = l.fields["schema"].OneOrMore()
	for _, name := range l.Schemas {
		r.Text(name)
	}
	return l, r.Err
}

// readFile adds the templates whose names are still free, so the layout's own come first.
func (l *Layout) readFile(r *yamlnode.Reader, file *source.File, keys ...string) map[string]yamlnode.Node {
	documents, err := yamlnode.Parse(file)
	r.Note(err)
	if len(documents) != 1 {
		r.Note(source.Errorf(source.Place{File: file}, "a layout or a file of templates is one YAML document"))
		return nil
	}
	if entries := r.Entries(documents[0]); len(entries) > 0 {
		at := slices.IndexFunc(entries, func(e yamlnode.Entry) bool { return e.Name == "version" })
		if at >= 0 && r.Text(entries[at].Value) != "1" {
			r.Note(entries[at].Value.Errorf("this steplint reads layouts of version 1; a later version needs a later steplint"))
		}
	}
	fields := r.Fields(documents[0], append(keys, "version", "templates")...)
	for _, entry := range r.Entries(fields["templates"]) {
		if !entry.Value.IsMapping() {
			r.Note(entry.Key.Errorf("a template is an instance, with a $type and what it $takes"))
		}
		if !l.templates[entry.Name].Written() {
			l.templates[entry.Name] = entry.Value
		}
	}
	return fields
}

// binder makes a Plan, and keeps the first fault.
type binder struct {
	*Layout
	yamlnode.Reader
	model *schema.Model
	plan  *Plan
	// drafts holds the instances that have their entity, and still lack their values.
	drafts []*draft
	// unlisted holds the columns that are split, and that a value has used outside any list so far.
	unlisted []*Column
	// count and mentions are what MaxInstances and maxMentions bound.
	count, mentions int
}

// Bind checks the layout against a schema.
func (l *Layout) Bind(model *schema.Model) (*Plan, error) {
	b := &binder{Layout: l, model: model, plan: &Plan{}}
	b.plan.Dates = b.choice(l.fields["dates"], "order of dates", "day-first", "month-first")
	b.plan.Decimal = b.choice(l.fields["decimal"], "decimal mark", "point", "comma")
	if zone := l.fields["zone"]; zone.Exists() {
		at, err := time.Parse("Z07:00", b.Text(zone))
		if err != nil {
			b.Note(zone.Errorf("a zone is Z, or an offset from UTC such as +01:00"))
		}
		_, seconds := at.Zone()
		b.plan.Zone = seconds / 60
	}
	entries := b.Entries(l.fields["sheets"])
	fields := make([]map[string]yamlnode.Node, len(entries))
	for i, entry := range entries {
		fields[i] = b.Fields(entry.Value, "also", "optional", "key", "columns", "instances")
		if b.sheetNamed(entry.Name) != nil {
			b.Note(entry.Key.Errorf("there is already a sheet %s; names ignore case", source.Quote(entry.Name)))
		}
		b.plan.Sheets = append(b.plan.Sheets, &Sheet{Names: b.names(entry, fields[i]["also"]), Place: entry.Key.Place(), Optional: b.flag(fields[i]["optional"])})
	}
	for i, sheet := range b.plan.Sheets {
		for _, title := range fields[i]["key"].OneOrMore() {
			sheet.Key = appendNew(sheet.Key, b.column(sheet, strings.Trim(b.Text(title), "<>"), title.Place()))
		}
	}
	b.plan.Constants = b.declareAll(nil, l.fields["instances"])
	for i, sheet := range b.plan.Sheets {
		b.readColumns(sheet, fields[i]["columns"])
		sheet.Instances = b.declareAll(sheet, fields[i]["instances"])
		if len(sheet.Instances) == 0 {
			b.Note(source.Errorf(sheet.Place, `a sheet needs "instances:", which says what each of its rows makes`))
		}
	}
	for _, d := range b.drafts {
		if b.fill(d); len(b.unlisted) > 0 {
			b.fail(d.body, "the column %s is split into several values, so it can be used only in a list, with no other such column", source.Quote(b.unlisted[0].Title()))
		}
	}
	for _, sheet := range b.plan.Sheets {
		if !slices.ContainsFunc(sheet.Columns, func(c *Column) bool { return c.Formula == nil && !c.Optional }) {
			b.Note(source.Errorf(sheet.Place, "this sheet uses no column; write a column's title as <Title>"))
		}
	}
	return b.plan, b.Err
}

// choice returns the position of a text among the known ones, or Undecided.
func (b *binder) choice(node yamlnode.Node, what string, known ...string) int {
	text, err := node.Choice(what, known...)
	b.Note(err)
	return slices.Index(known, text)
}

func (b *binder) flag(node yamlnode.Node) bool {
	value, err := node.Bool()
	b.Note(err)
	return value != nil && *value
}

func (b *binder) names(entry yamlnode.Entry, also yamlnode.Node) []string {
	names := []string{entry.Name}
	for _, name := range also.OneOrMore() {
		names = append(names, b.Text(name))
	}
	return names
}

func (b *binder) sheetNamed(name string) *Sheet {
	for _, sheet := range b.plan.Sheets {
		if table.FoldTitle(sheet.Names[0]) == table.FoldTitle(name) {
			return sheet
		}
	}
	return nil
}

func (b *binder) sheetHint(name string) string {
	var names []string
	for _, sheet := range b.plan.Sheets {
		names = append(names, sheet.Names[0])
	}
	return suggest.DidYouMean(name, slices.Values(names))
}

// column returns a sheet's column of some title. Naming one is enough to demand it.
func (b *binder) column(sheet *Sheet, title string, at source.Place) *Column {
	for _, c := range sheet.Columns {
		if table.Fold(c.Title()) == table.Fold(title) {
			return c
		}
	}
	if table.Fold(title) == "" {
		b.Note(source.Errorf(at, "a column needs a title"))
	}
	sheet.Columns = append(sheet.Columns, &Column{Titles: []string{title}, Place: at, Sheet: sheet})
	return sheet.Columns[len(sheet.Columns)-1]
}

func (b *binder) readColumns(sheet *Sheet, node yamlnode.Node) {
	for _, entry := range b.Entries(node) {
		c, fields := b.column(sheet, entry.Name, entry.Key.Place()), map[string]yamlnode.Node{"type": entry.Value}
		if entry.Value.IsMapping() {
			fields = b.Fields(entry.Value, "type", "refers", "required", "optional", "also", "fill-down", "split", "case", "values", "compute")
		}
		if kind := b.choice(fields["type"], "type of column", kindNames...); kind != Undecided {
			c.Kind, c.declared = Kind(kind), true
		}
		if letters := b.choice(fields["case"], "letter case", "upper", "lower"); letters != Undecided {
			c.Case = []func(string) string{strings.ToUpper, strings.ToLower}[letters]
		}
		c.Titles, c.Split = b.names(entry, fields["also"]), b.Text(fields["split"])
		c.Required, c.Optional, c.FillDown = b.flag(fields["required"]), b.flag(fields["optional"]), b.flag(fields["fill-down"])
		if c.Split != "" && (c.FillDown || slices.Contains(sheet.Key, c)) {
			b.Note(fields["split"].Errorf("a column that is split can be neither a key nor filled down"))
		}
		for _, value := range b.Entries(fields["values"]) {
			if c.Values == nil {
				c.Values = map[string]string{}
			}
			c.Values[table.Fold(value.Name)], c.Choices = b.Text(value.Value), append(c.Choices, value.Name)
		}
		b.readRefers(c, fields["refers"])
		b.readFormula(c, fields["compute"])
	}
}

func (b *binder) readRefers(c *Column, node yamlnode.Node) {
	if !node.Exists() {
		return
	}
	name := b.Text(node)
	switch target := b.sheetNamed(name); {
	case target == nil:
		b.Note(node.Errorf("the layout has no sheet %s%s", source.Quote(name), b.sheetHint(name)))
	case len(target.Key) != 1:
		b.Note(node.Errorf("a column can refer to %s only if that sheet has a key of one column", name))
	case c.Kind != Text:
		b.Note(node.Errorf("a column that refers to a sheet takes the type of that sheet's key; leave its own type out"))
	default:
		c.Refers, c.declared = target, true
	}
}

func (b *binder) readFormula(c *Column, node yamlnode.Node) {
	if !node.Exists() {
		return
	}
	titles, formula, err := b.compile(node)
	if b.Note(err); err != nil {
		return
	}
	for _, title := range titles {
		input := b.column(c.Sheet, title, node.Place())
		if input.reads(c) {
			b.Note(node.Errorf("%s is computed from itself", source.Quote(c.Title())))
			return
		}
		c.Inputs = append(c.Inputs, input)
	}
	c.Formula = formula
	for _, match := range conversion().FindAllStringSubmatch(b.Text(node), -1) {
		if input := b.column(c.Sheet, match[2]+match[3], node.Place()); !input.declared && match[1] == "timestamp" {
			input.Kind = Date
		} else if !input.declared {
			input.Kind = Number
		}
	}
}

// conversion matches a cell that a formula takes for a number or a date. It must get that in one spelling.
var conversion = memo.Regexp(`\b(double|int|timestamp)\(\s*row(?:\.(\w+)|\[\s*['"]([^'"\\]+)['"]\s*\])\s*\)`)

// reads reports whether a column is another, or is computed from it.
func (c *Column) reads(other *Column) bool {
	seen := []*Column{c}
	for i := 0; i < len(seen); i++ {
		seen = appendNew(seen, seen[i].Inputs...)
	}
	return slices.Contains(seen, other)
}
