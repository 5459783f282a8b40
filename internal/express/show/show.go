// Package show describes a resolved entity or type to people.
package show

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/steplint/steplint/internal/base/lists"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

// page is a heading followed by titled tables.
type page struct{ strings.Builder }

// Describe returns lines of text about an entity or a defined type.
func Describe(model *schema.Model, t *schema.Type) string {
	var p page
	if t.Entity != nil {
		p.entity(model, t.Entity)
	} else {
		p.definedType(t)
	}
	return p.String()
}

func (p *page) heading(declaration string, t *schema.Type) {
	fmt.Fprintf(p, "%s\nin schema %s, at %s\n", source.Printable(declaration), t.Scope.Schema.Name, source.Printable(t.Place.String()))
}

// table writes nothing if there are no rows.
func (p *page) table(title string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(lists.Map(row, source.Printable), "\t"))
	}
	_ = columns.Flush() // a Builder takes every write
	fmt.Fprintf(p, "\n%s:\n", title)
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintf(p, "  %s\n", strings.TrimRight(line, " \n"))
	}
}

// rule gives the text a line of its own, since it is often long.
func rule(id, text string) [][]string { return [][]string{{id}, {"    " + text}} }

func domainRules(rules []*schema.Rule) (rows [][]string) {
	for _, r := range rules {
		rows = append(rows, rule(r.ID, r.Text())...)
	}
	return rows
}

func (p *page) definedType(t *schema.Type) {
	switch t.Kind {
	case express.SelectType, express.EnumerationType:
		// What the declaration lists is in the resolved table below.
		form, _, _ := strings.Cut(t.Definition(), "(")
		form = strings.TrimSpace(form)
		if t.Syntax().Items != nil && (t.BasedOn != nil || t.Kind == express.EnumerationType) {
			form = form[:strings.LastIndexByte(form, ' ')] // WITH or OF
		}
		p.heading("TYPE "+t.Name+" = "+form, t)
	default:
		p.heading("TYPE "+t.Name+" = "+t.Definition(), t)
	}
	var underlying, rules [][]string
	for named := t; named != nil && named.Name != ""; named = named.Underlying {
		rules = append(rules, domainRules(named.Rules)...)
		if named != t && named.Kind == express.NamedType {
			underlying = append(underlying, []string{named.Name + " = " + named.Definition()})
		}
	}
	p.table("Underlying types", underlying)
	switch t.Base.Kind {
	case express.EnumerationType:
		p.table("Items", orNone(lists.Map(t.Base.Items, func(item *schema.Item) []string { return []string{item.Key} })))
	case express.SelectType:
		leaves := t.Leaves()
		slices.SortStableFunc(leaves, func(a, b *schema.Type) int { return strings.Compare(a.Key, b.Key) })
		values := lists.Map(leaves, func(leaf *schema.Type) []string { return []string{leaf.Name, memberKind(leaf)} })
		p.table("Members, through nested selects and extensions", orNone(values))
	}
	p.table("Rules", rules)
}

func orNone(rows [][]string) [][]string {
	if len(rows) == 0 {
		return [][]string{{"none"}}
	}
	return rows
}

func memberKind(leaf *schema.Type) string {
	if leaf.Entity == nil {
		if leaf.Base.Kind == express.EnumerationType {
			return "ENUMERATION"
		}
		return leaf.Base.String()
	}
	if len(leaf.Entity.Subtypes) > 0 {
		return "ENTITY, with its subtypes"
	}
	return "ENTITY"
}

func (p *page) entity(model *schema.Model, e *schema.Entity) {
	declaration := "ENTITY " + e.Name
	if e.Abstract {
		declaration += " ABSTRACT"
	}
	if len(e.Supertypes) > 0 {
		declaration += " SUBTYPE OF (" + names(e.Supertypes) + ")"
	}
	p.heading(declaration, e.Type)

	var slots, derived, inverse [][]string
	for _, f := range model.Shape(e).Fields {
		switch {
		case f.Slot >= 0:
			slots = append(slots, append([]string{strconv.Itoa(f.Slot + 1)}, attribute(f)...))
		case f.Kind == express.Derived:
			derived = append(derived, attribute(f))
		default:
			inverse = append(inverse, attribute(f))
		}
	}
	p.table("Attributes, in Part 21 order", orNone(slots))
	p.table("Derived attributes", derived)
	p.table("Inverse attributes", inverse)
	p.table("Rules", entityRules(model, e))
	p.table("Subtype constraints", constraints(e))
	subtypes := slices.SortedFunc(slices.Values(e.Subtypes), schema.CompareEntities)
	p.table("Direct subtypes", lists.Map(subtypes, func(e *schema.Entity) []string { return []string{e.Name} }))
}

func names(entities []*schema.Entity) string {
	return strings.Join(lists.Map(entities, func(e *schema.Entity) string { return e.Name }), ", ")
}

// attribute gives a field's name, type, first owner and notes.
func attribute(f *schema.Field) []string {
	typeText, notes := f.Type.String(), []string{}
	if !f.Mandatory {
		typeText = "OPTIONAL " + typeText
	}
	if f.Key != f.Root.Key {
		notes = append(notes, "renames "+f.Root.Name)
	}
	switch {
	case f.Kind == express.Derived && f.Slot >= 0:
		notes = append(notes, "written as *, derived in "+f.Owner.Name)
	case f.Redeclares != nil:
		notes = append(notes, "redeclared in "+f.Owner.Name)
	}
	for _, other := range f.Also {
		notes = append(notes, fmt.Sprintf("also %s in %s", other.Type, other.Owner.Name))
	}
	switch f.Kind {
	case express.Derived:
		notes = append(notes, ":= "+express.OneLine(f.Owner.Scope.Place(f.Syntax.Value.Span)))
	case express.Inverse:
		notes = append(notes, "FOR "+f.Syntax.For.Name.Name)
	}
	return []string{f.Name, typeText, "from " + f.Root.Owner.Name, strings.Join(notes, "; ")}
}

func entityRules(model *schema.Model, e *schema.Entity) (rows [][]string) {
	for _, ancestor := range e.Lineage {
		for _, unique := range ancestor.Uniques {
			rows = append(rows, rule(unique.ID, "UNIQUE "+unique.Text())...)
		}
		rows = append(rows, domainRules(ancestor.Rules)...)
	}
	for _, global := range model.Rules {
		if slices.ContainsFunc(global.For, e.IsA) {
			rows = append(rows, domainRules(global.Where)...)
		}
	}
	return rows
}

// constraints lists the entity's own constraints, and those of its supertypes that mention its line.
func constraints(e *schema.Entity) (rows [][]string) {
	for _, ancestor := range e.Lineage {
		for _, c := range ancestor.Constraints {
			var parts []string
			if len(c.TotalOver) > 0 {
				parts = append(parts, "TOTAL_OVER ("+names(c.TotalOver)+")")
			}
			if c.Subtypes != nil && (ancestor == e || slices.ContainsFunc(c.Subtypes.Mentioned, e.IsA)) {
				parts = append(parts, combination(c.Subtypes, false))
			}
			if len(parts) > 0 {
				rows = append(rows, rule(c.Name, strings.Join(parts, "; "))...)
			}
		}
	}
	return rows
}

func combination(c *schema.Combination, bracketed bool) string {
	operands := lists.Map(c.Operands, func(operand *schema.Combination) string { return combination(operand, c.Op != express.OneOf) })
	text := strings.Join(operands, " ANDOR ")
	switch c.Op {
	case express.Name:
		return names(c.Mentioned)
	case express.OneOf:
		return "ONEOF (" + strings.Join(operands, ", ") + ")"
	case express.And:
		text = strings.Join(operands, " AND ")
	}
	if bracketed {
		return "(" + text + ")"
	}
	return text
}
