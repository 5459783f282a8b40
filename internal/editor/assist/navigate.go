package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

// meaning is all that is known of the text at a position.
type meaning struct {
	slot
	span halftyped.Span
	// instance is the one that the text names, in a reference or where it is declared.
	instance         instance
	declares, refers bool
	named            *schema.Type
	item             *schema.Item
	schema           *schema.Schema
}

func (v *view) meaningAt(offset int) meaning {
	if v.Elements != nil {
		return v.meaningInXML(offset)
	}
	n := v.at(offset)
	if n == nil {
		return meaning{}
	}
	m, value := meaning{span: n.Span}, n
	if n.IsKey() {
		value = n.Parent
	}
	m.slot = v.slotOf(value)
	owner := value
	if value.IsUnder(jsonyaml.KeyID) && n == value {
		owner = value.Parent
	}
	switch {
	case n.Kind == halftyped.Record && !n.Word.Holds(offset), n.Kind == halftyped.Object, n.Kind == halftyped.List && v.Root != nil:
		return meaning{} // only punctuation is here
	case n.Kind == halftyped.Record:
		m.span, m.instance, m.declares = n.Word, instance{v.file, n}, true
	case v.isInstance(owner) && nameOf(owner) == n:
		m.instance, m.declares = instance{v.file, owner}, true
	case n.IsKey():
	case isTypeName(n):
		if n.Kind != halftyped.Call || n.Word.Holds(offset) {
			m.span, m.named = n.Word, v.typeNamed(n.Text)
		}
	case v.isReference(n):
		m.instance, _ = v.find(n.Text)
		m.refers = true
	case n.Target != nil && v.isInstance(n.Target):
		m.instance = instance{v.file, n.Target}
	case v.model == nil:
	case slices.Contains(v.schemaNames(), n):
		m.schema = schemaNamed(v.model, n.Text)
	case m.expected != nil:
		if item := v.model.Item(strings.Trim(n.Text, ".")); slices.Contains(m.expected.Base.Items, item) {
			m.item = item
		}
	}
	return m
}

// place is that of the instance's name, or of its start if it has none.
func (i instance) place() source.Place {
	if name := nameOf(i.node); name != nil {
		return i.file.place(name.Word)
	}
	return i.file.place(halftyped.Span{Start: i.node.Start, End: i.node.Start})
}

// Definition returns where the instance, entity, type, attribute, item or schema at an offset is declared.
func (s Subject) Definition(offset int) (source.Place, bool) {
	return s.read().meaningAt(offset).declaration()
}

func (m meaning) declaration() (source.Place, bool) {
	switch {
	case m.instance.node != nil:
		return m.instance.place(), true
	case m.named != nil:
		return m.named.Place, m.named.Place.File != nil
	case m.item != nil:
		return itemPlace(m.item, m.expected), true
	case m.schema != nil:
		return m.schema.Place, true
	case m.field != nil && !m.refers:
		return m.field.Place, true
	}
	return source.Place{}, false
}

// itemPlace tells apart the enumerations that have an item of the same name.
func itemPlace(item *schema.Item, enumeration *schema.Type) source.Place {
	for _, t := range append([]*schema.Type{enumeration.Base}, item.Types...) {
		if t.Family() != enumeration.Family() || t.Syntax() == nil {
			continue
		}
		for _, name := range t.Syntax().Items {
			if name.Key == item.Key {
				return t.Scope.Place(name.Span)
			}
		}
	}
	return item.Place
}

// References returns the places that refer to the instance at an offset, in all files of the
// population. For an entity, a type or an attribute, they are the places that name it.
func (s Subject) References(offset int, withDeclaration bool) []source.Place {
	v := s.read()
	m := v.meaningAt(offset)
	declaration, found := m.declaration()
	var uses []source.Place
	switch {
	case !found:
		return nil
	case v.Elements != nil:
		uses = v.usesInXML(m)
	case m.instance.node != nil:
		uses = v.referencesTo(m.instance)
	case m.named != nil:
		uses = v.search(func(n *halftyped.Node) bool { return isTypeName(n) && v.typeNamed(n.Text) == m.named })
	case m.field != nil && v.at(offset).IsKey():
		uses = v.search(func(n *halftyped.Node) bool {
			if !n.IsKey() || strings.HasPrefix(n.Text, "$") {
				return false
			}
			field := v.slotOf(n.Parent).field
			return field != nil && field.Root == m.field.Root
		})
	default:
		return nil
	}
	if withDeclaration {
		return append([]source.Place{declaration}, uses...)
	}
	return uses
}

func (v *view) referencesTo(target instance) []source.Place {
	name := nameOf(target.node)
	if v.Records != nil {
		var places []source.Place
		for _, span := range v.Records.References(name.Text) {
			places = append(places, v.place(span))
		}
		return places
	}
	return v.search(func(n *halftyped.Node) bool {
		if n.Target == target.node {
			return v.slotOf(n).field != nil
		}
		return name != nil && n.Text == name.Text && v.isReference(n)
	})
}

// search returns the words of all nodes and keys that pass a test.
func (v *view) search(passes func(*halftyped.Node) bool) []source.Place {
	var places []source.Place
	for _, f := range v.files {
		visit := func(n *halftyped.Node) {
			if n.Key != nil && passes(n.Key) {
				places = append(places, f.place(n.Key.Word))
			}
			if passes(n) {
				places = append(places, f.place(n.Word))
			}
		}
		if f.Root != nil {
			f.Root.Walk(visit)
			continue
		}
		for index := range f.Records.Records {
			f.Records.Record(index).Walk(visit)
		}
	}
	return places
}
