package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// elementAt returns the element whose start tag is the last to open at or before an offset.
func (v *view) elementAt(offset int) *halftyped.Element {
	after, _ := slices.BinarySearchFunc(v.Elements, offset+1, func(e *halftyped.Element, at int) int { return e.Start - at })
	if after == 0 {
		return nil
	}
	return v.Elements[after-1]
}

func (v *view) meaningInXML(offset int) meaning {
	e := v.elementAt(offset)
	if e == nil {
		return meaning{}
	}
	for _, name := range []halftyped.Word{e.ID, e.Ref} {
		if name.Text == "" || !name.Holds(offset) {
			continue
		}
		at := slices.IndexFunc(v.Elements, func(e *halftyped.Element) bool { return e.ID.Text == name.Text })
		if at >= 0 {
			target := &halftyped.Node{Kind: halftyped.Record, Span: v.Elements[at].Span, Word: v.Elements[at].ID.Span, Text: name.Text}
			return meaning{span: name.Span, instance: instance{v.file, target}}
		}
	}
	named, field := v.resolve(e)
	switch {
	case e.Type.Text != "" && e.Type.Holds(offset):
		return meaning{span: e.Type.Span, named: named}
	case e.Name.Holds(offset) && field != nil:
		return meaning{span: e.Name.Span, slot: slot{field: field}}
	case e.Name.Holds(offset):
		return meaning{span: e.Name.Span, named: named}
	}
	at := slices.IndexFunc(e.Attributes, func(name halftyped.Word) bool { return name.Holds(offset) })
	if at >= 0 {
		return meaning{span: e.Attributes[at].Span, slot: slot{field: v.fieldOf(named, e.Attributes[at].Text)}}
	}
	return meaning{}
}

// resolve returns the type of an element, and the attribute that it is named after, if any.
func (v *view) resolve(e *halftyped.Element) (named *schema.Type, field *schema.Field) {
	if e.Parent == nil {
		return nil, nil
	}
	named = v.typeNamed(strings.TrimSuffix(e.Name.Text, "-wrapper"))
	outer, outerField := v.resolve(e.Parent)
	// In an attribute's element, a name is that of a type before it is that of an attribute.
	if outerField == nil || named == nil || e.Parent.Type.Text != "" {
		field = v.fieldOf(outer, e.Name.Text)
	}
	if field != nil {
		named, _ = field.Type.Innermost()
	}
	if e.Type.Text != "" {
		named = v.typeNamed(e.Type.Text)
	}
	return named, field
}

func (v *view) fieldOf(t *schema.Type, name string) *schema.Field {
	if t == nil || t.Entity == nil {
		return nil
	}
	return v.fieldUnder(v.model.Shape(t.Entity), name)
}

func (v *view) usesInXML(m meaning) (places []source.Place) {
	for _, e := range v.Elements {
		if m.instance.node != nil && e.Ref.Text == m.instance.node.Text {
			places = append(places, v.place(e.Ref.Span))
		}
		for _, word := range append([]halftyped.Word{e.Name, e.Type}, e.Attributes...) {
			if m.instance.node != nil || !strings.EqualFold(word.Text, xmlscan.Local(v.Text[m.span.Start:m.span.End])) {
				continue
			}
			if use := v.meaningInXML(word.Start); use.named == m.named && (m.field == nil || use.field != nil && use.field.Root == m.field.Root) {
				places = append(places, v.place(word.Span))
			}
		}
	}
	return places
}

// suppressInXML puts a comment before the finding's instance, or before the root if it has none.
func (v *view) suppressInXML(f checker.Finding) []diag.Edit {
	owner := v.elementOf(f)
	if owner == nil || strings.Contains(f.Rule, "--") {
		return nil
	}
	comment := "<!-- " + population.SuppressionKeyword + " " + wish(f) + " -->"
	if indent, opensLine := v.indentAt(owner.Start); opensLine {
		comment += "\n" + indent
	}
	return []diag.Edit{v.insert(owner.Start, comment)}
}

// elementOf goes by the id, or else by the entity, after which an instance without an id is named.
func (v *view) elementOf(f checker.Finding) *halftyped.Element {
	if f.Instance == "" {
		return v.Elements[0]
	}
	for e := v.elementAt(int(v.Offset(source.Position{Line: f.Line, Column: f.Column}))); e != nil; e = e.Parent {
		named, field := v.resolve(e)
		isUnnamed := e.ID.Text == "" && e.Ref.Text == "" && named != nil && (field == nil || e.Type.Text != "" || len(e.Attributes) > 0)
		if e.ID.Text == f.Instance || isUnnamed && strings.HasPrefix(f.Instance, named.Name+"[") {
			return e
		}
	}
	return nil
}
