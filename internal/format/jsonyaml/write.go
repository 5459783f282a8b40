package jsonyaml

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// writer writes JSON and YAML, which spell values alike but for quotes.
type writer struct {
	*output.Writer
	punctuation
	notation Notation
	layouts  map[*schema.Shape]*writtenShape
}

// writtenShape spells the names of a shape. A slot's key is empty if none means it alone.
type writtenShape struct{ entities, keys []string }

// punctuation is what stands around the items of the top level, of "instances", of an instance
// and of a top-level list.
type punctuation struct{ top, instances, attributes, list, fields brackets }

type brackets struct{ open, between, close string }

var (
	flowObject = brackets{"{", ", ", "}"}
	flowList   = brackets{"[", ", ", "]"}

	// JSON has an instance to a line, and YAML an attribute.
	punctuations = map[Notation]punctuation{
		JSON: {
			top: brackets{"{\n  ", ",\n  ", "\n}\n"}, instances: brackets{" {\n    ", ",\n    ", "\n  }"},
			attributes: brackets{" {", ", ", "}"}, list: brackets{" [\n    ", ",\n    ", "\n  ]"}, fields: flowObject,
		},
		YAML: {
			top: brackets{"", "\n", "\n"}, instances: brackets{"\n  ", "\n  ", ""},
			attributes: brackets{"\n    ", "\n    ", ""}, list: brackets{"\n  - ", "\n  - ", ""}, fields: brackets{"", "\n    ", ""},
		},
	}
)

// Flag implements output.Format.
func (n Notation) Flag() string { return strings.ToLower(n.Name()) }

// Write implements output.Format.
func (n Notation) Write(to *output.Writer) {
	w := writer{to, punctuations[n], n, map[*schema.Shape]*writtenShape{}}
	w.Put(w.top.open)
	if schemas := w.Schemas(); len(schemas) > 0 {
		w.key("schema", " ")
		w.oneOrList(schemas)
		w.Put(w.top.between)
	}
	if ignores := w.Suppressions[diag.NoInstance]; len(ignores) > 0 {
		w.ignores(ignores)
		w.Put(w.top.between)
	}
	if !w.HeaderIsBlank() {
		header := writer{w.HeaderWriter(), w.punctuation, n, w.layouts}
		w.key("$header", "")
		w.each(w.list, len(w.Header), func(i int) { header.object(w.Header[i], w.fields, nil) })
		w.Put(w.top.between)
	}
	if sections := w.Envelope.Sections; len(sections) > 0 {
		w.key("$sections", "")
		w.each(w.list, len(sections), func(i int) { w.section(sections[i]) })
		w.Put(w.top.between)
	}
	w.key("instances", "")
	if len(w.Pop.Instances) == 0 {
		w.Put(" {}", w.top.close)
		return
	}
	w.each(w.instances, len(w.Pop.Instances), func(i int) {
		// An unreadable instance is in another file, for which the conversion is refused.
		if id := population.ID(i); w.Pop.Instances[id].Readable() {
			w.name(w.Number(id))
			w.Put(":")
			w.object(id, w.attributes, w.Suppressions[id])
		}
	})
	w.Put(w.top.close)
}

func (w writer) each(around brackets, count int, write func(i int)) {
	w.Put(around.open)
	for i := 0; i < count && w.More(); i++ {
		w.Separate(i, around.between)
		write(i)
	}
	w.Put(around.close)
}

func (w writer) text(text string) { w.Out = w.appendText(w.Out, text) }

func (w writer) appendText(out []byte, text string) []byte {
	if w.notation == YAML && isPlain(text) {
		return append(out, text...)
	}
	return source.AppendQuoted(out, text)
}

func (w writer) key(key, after string) {
	w.text(key)
	w.Put(":", after)
}

func (w writer) oneOrList(texts []string) {
	if len(texts) == 1 {
		w.text(texts[0])
	} else {
		w.each(flowList, len(texts), func(i int) { w.text(texts[i]) })
	}
}

func (w writer) ignores(suppressions []output.Suppression) {
	texts := make([]string, len(suppressions))
	for i, s := range suppressions {
		texts[i] = s.Text
	}
	w.key("$ignore", " ")
	w.oneOrList(texts)
}

func (w writer) name(number uint64) {
	if label, found := w.Label(number); found {
		w.text(label)
	} else {
		w.Out = append(output.AppendNumber(append(w.Out, '"'), number), '"')
	}
}

func (w writer) section(section population.Section) {
	w.Put(w.fields.open)
	w.key("name", " ")
	w.text(section.Name)
	w.Put(w.fields.between)
	w.key("schema", " ")
	w.oneOrList(section.Schemas)
	if members := section.Members; len(members) > 0 {
		w.Put(w.fields.between)
		w.key("instances", " ")
		w.each(flowList, len(members), func(i int) { w.name(w.Number(members[i])) })
	}
	w.Put(w.fields.close)
}

func (w writer) newLayout(shape *schema.Shape) *writtenShape {
	l := &writtenShape{keys: make([]string, len(shape.Slots))}
	for _, leaf := range shape.Leaves {
		l.entities = append(l.entities, w.TypeName(leaf.Type))
	}
	for i, field := range shape.Slots {
		keys := []string{field.Name, field.String(), field.Root.String(), field.Owner.Scope.Schema.Name + "." + field.String()}
		meansField := func(key string) bool {
			return slices.Equal(format.FieldsFor(w.From.Model, shape, key), []*schema.Field{field})
		}
		if at := slices.IndexFunc(keys, meansField); at >= 0 {
			l.keys[i] = string(w.appendText(nil, keys[at]))
		}
	}
	return l
}

func (w writer) object(id population.ID, around brackets, ignores []output.Suppression) {
	shape := w.Begin(id)
	if w.layouts[shape] == nil {
		w.layouts[shape] = w.newLayout(shape)
	}
	l := w.layouts[shape]
	w.Put(around.open)
	w.key("$type", " ")
	w.oneOrList(l.entities)
	if len(ignores) > 0 {
		w.Put(around.between)
		w.ignores(ignores)
	}
	for i, c := range w.From.Slots(id) {
		if c.SoundKind() <= population.Star {
			continue
		}
		w.Field = shape.Slots[i]
		if l.keys[i] == "" {
			w.Refuse(w.From.Place(c.Pos), "%s has no key for %s alone", w.notation.Name(), w.Field)
		}
		w.Put(around.between, l.keys[i], ": ")
		w.value(c, w.Field.Type, 0)
	}
	w.Put(around.close)
}

func (w writer) value(c population.Cell, t *schema.Type, depth int) {
	switch v := w.Read(c, t, depth); v.Kind() {
	case population.Integer:
		w.Out = strconv.AppendInt(w.Out, v.Int(), 10)
	case population.Real:
		w.Out = output.AppendReal(w.Out, v.Float(), 'e', "0")
	case population.Logical:
		if word := strings.ToLower(population.LogicalNames[v.Data]); v.Data == population.Unknown {
			w.text(word)
		} else {
			w.Put(word)
		}
	case population.String, population.Binary, population.Item:
		w.text(v.Text)
	case population.Reference:
		if w.TakesOnlyInstances(t) {
			w.name(v.Data)
			return
		}
		w.Put("{")
		w.key("$ref", " ")
		w.name(v.Data)
		w.Put("}")
	case population.Aggregate:
		elements := w.From.Elements(c)
		w.each(flowList, len(elements), func(i int) { w.value(elements[i], output.ElementOf(t), depth+1) })
	case population.Typed:
		named := w.From.Model.Types[c.Type()]
		w.Put("{")
		w.key("$type", " ")
		w.text(w.TypeName(named))
		w.Put(", ")
		w.key("$value", " ")
		w.value(*w.From.Inner(c), named, depth+1)
		w.Put("}")
	default:
		w.Put("null")
	}
}
