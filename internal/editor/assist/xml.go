package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/checker"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/part28"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// xmlView is a subject in XML, whose outline has nothing in common with the others'.
type xmlView struct{ *view }

func (v *view) asXML() xmlView {
	if v.schemas == nil {
		return xmlView{v}
	}
	var declared []string
	name := part28.Open(v.File).Schema
	if name != "" {
		declared = []string{name}
	}
	choice, err := v.schemas.Choose(declared, nil)
	if err == nil {
		v.model = choice.Model
	}
	return xmlView{v}
}

// xmlMeaning is what a word stands for: an instance, a type or an attribute.
type xmlMeaning struct {
	word     halftyped.Word
	instance *halftyped.Element
	named    *schema.Type
	field    *schema.Field
}

// elementAt returns the element whose start tag is the last to open at or before an offset.
func (v xmlView) elementAt(offset int) *halftyped.Element {
	after, _ := slices.BinarySearchFunc(v.Elements, offset+1, func(e *halftyped.Element, at int) int { return e.Start - at })
	if after == 0 {
		return nil
	}
	return v.Elements[after-1]
}

func (v xmlView) meaningAt(offset int) xmlMeaning {
	e := v.elementAt(offset)
	if e == nil {
		return xmlMeaning{}
	}
	for _, name := range []halftyped.Word{e.ID, e.Ref} {
		if name.Text == "" || !name.Holds(offset) {
			continue
		}
		at := slices.IndexFunc(v.Elements, func(e *halftyped.Element) bool { return e.ID.Text == name.Text })
		if at >= 0 {
			return xmlMeaning{word: name, instance: v.Elements[at]}
		}
	}
	named, field := v.resolve(e)
	switch {
	case e.Type.Text != "" && e.Type.Holds(offset):
		return xmlMeaning{word: e.Type, named: named}
	case e.Name.Holds(offset) && field != nil:
		return xmlMeaning{word: e.Name, field: field}
	case e.Name.Holds(offset):
		return xmlMeaning{word: e.Name, named: named}
	}
	at := slices.IndexFunc(e.Attributes, func(name halftyped.Word) bool { return name.Holds(offset) })
	if at >= 0 {
		return xmlMeaning{word: e.Attributes[at], field: v.fieldOf(named, e.Attributes[at].Text)}
	}
	return xmlMeaning{}
}

// resolve returns the type of an element, and the attribute that it is named after, if any.
func (v xmlView) resolve(e *halftyped.Element) (named *schema.Type, field *schema.Field) {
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

func (v xmlView) fieldOf(t *schema.Type, name string) *schema.Field {
	if t == nil || t.Entity == nil {
		return nil
	}
	return v.fieldUnder(v.model.Shape(t.Entity), name)
}

func (v xmlView) hover(offset int) (Hover, bool) {
	var text string
	m := v.meaningAt(offset)
	switch {
	case m.instance != nil:
		text = instance{v.file, &halftyped.Node{Span: m.instance.Span}}.excerpt()
	case m.named != nil:
		text = v.declaration(m.named)
	case m.field != nil:
		text = slot{field: m.field}.describe()
	default:
		return Hover{}, false
	}
	return Hover{Place: v.place(m.word.Span), Paragraphs: []string{text}}, true
}

func (v xmlView) definition(m xmlMeaning) (source.Place, bool) {
	switch {
	case m.instance != nil:
		return v.place(m.instance.ID.Span), true
	case m.named != nil:
		return m.named.Place, m.named.Place.File != nil
	case m.field != nil:
		return m.field.Place, true
	}
	return source.Place{}, false
}

func (v xmlView) references(offset int, withDeclaration bool) []source.Place {
	m := v.meaningAt(offset)
	declaration, found := v.definition(m)
	if !found {
		return nil
	}
	var places []source.Place
	if withDeclaration {
		places = append(places, declaration)
	}
	for _, e := range v.Elements {
		if m.instance != nil {
			if e.Ref.Text == m.word.Text {
				places = append(places, v.place(e.Ref.Span))
			}
			continue
		}
		for _, word := range append([]halftyped.Word{e.Name, e.Type}, e.Attributes...) {
			if !strings.EqualFold(word.Text, m.word.Text) {
				continue
			}
			use := v.meaningAt(word.Start)
			if use.named == m.named && (m.field == nil || use.field != nil && use.field.Root == m.field.Root) {
				places = append(places, v.place(word.Span))
			}
		}
	}
	return places
}

// suppression puts a comment before the finding's instance, or before the root if it has none.
func (v xmlView) suppression(f checker.Finding) []diag.Fix {
	if !isSuppressible(f) || len(v.Elements) == 0 || strings.Contains(f.Rule, "--") {
		return nil
	}
	owner, title := v.Elements[0], "Suppress "+f.Rule+" in this file"
	if f.Instance != "" {
		owner, title = v.ownerOf(f), "Suppress "+f.Rule+" at "+source.Clip(f.Instance, 80)
	}
	if owner == nil {
		return nil
	}
	comment := "<!-- " + population.SuppressionKeyword + " " + f.Rule + ": " + toDo + " give the reason -->"
	indent, opensLine := v.indentAt(owner.Start)
	if opensLine {
		comment += "\n" + indent
	}
	return []diag.Fix{{Title: title, Suppresses: true, Edits: []diag.Edit{v.insert(owner.Start, comment)}}}
}

// ownerOf goes by the id, or else by the entity, after which an instance without an id is named.
func (v xmlView) ownerOf(f checker.Finding) *halftyped.Element {
	for e := v.elementAt(int(v.Offset(source.Position{Line: f.Line, Column: f.Column}))); e != nil; e = e.Parent {
		named, field := v.resolve(e)
		isUnnamed := e.ID.Text == "" && e.Ref.Text == "" && named != nil && (field == nil || e.Type.Text != "" || len(e.Attributes) > 0)
		if e.ID.Text == f.Instance || isUnnamed && strings.HasPrefix(f.Instance, named.Name+"[") {
			return e
		}
	}
	return nil
}
