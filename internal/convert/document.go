package convert

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/population"
)

// documentWriter writes JSON and YAML, which spell values alike but for quotes.
type documentWriter struct {
	*writer
	punctuation
}

// punctuation is what stands around the items of the top level, of "instances", of an instance
// and of a top-level list.
type punctuation struct{ top, instances, attributes, list, fields brackets }

type brackets struct{ open, between, close string }

var (
	flowObject = brackets{"{", ", ", "}"}
	flowList   = brackets{"[", ", ", "]"}

	// JSON has an instance to a line, and YAML an attribute.
	punctuations = map[population.Format]punctuation{
		population.JSON: {
			top: brackets{"{\n  ", ",\n  ", "\n}\n"}, instances: brackets{" {\n    ", ",\n    ", "\n  }"},
			attributes: brackets{" {", ", ", "}"}, list: brackets{" [\n    ", ",\n    ", "\n  ]"}, fields: flowObject,
		},
		population.YAML: {
			top: brackets{"", "\n", "\n"}, instances: brackets{"\n  ", "\n  ", ""},
			attributes: brackets{"\n    ", "\n    ", ""}, list: brackets{"\n  - ", "\n  - ", ""}, fields: brackets{"", "\n    ", ""},
		},
	}
)

func (c *Conversion) writeDocument(to *sink) {
	w := documentWriter{c.newWriter(to, c.pop), punctuations[c.to]}
	w.put(w.top.open)
	if schemas := c.schemas(); len(schemas) > 0 {
		w.key("schema", " ")
		w.oneOrList(schemas)
		w.put(w.top.between)
	}
	if ignores := c.suppressions[diag.NoInstance]; len(ignores) > 0 {
		w.key("$ignore", " ")
		w.oneOrList(ignores)
		w.put(w.top.between)
	}
	if !c.headerIsBlank() {
		header := documentWriter{c.newWriter(to, c.pop.Header), w.punctuation}
		w.key("$header", "")
		w.each(w.list, len(c.header), func(i int) { header.object(c.header[i], w.fields, nil) })
		w.put(w.top.between)
	}
	if sections := c.envelope.Sections; len(sections) > 0 {
		w.key("$sections", "")
		w.each(w.list, len(sections), func(i int) { w.section(sections[i]) })
		w.put(w.top.between)
	}
	w.key("instances", "")
	if len(c.pop.Instances) == 0 {
		w.put(" {}", w.top.close)
		return
	}
	w.each(w.instances, len(c.pop.Instances), func(i int) {
		// An unreadable instance is in another file, for which the conversion is refused.
		if id := population.ID(i); c.pop.Instances[id].Readable() {
			w.name(c.names.numbers[id])
			w.put(":")
			w.object(id, w.attributes, c.suppressions[id])
		}
	})
	w.put(w.top.close)
}

func (w documentWriter) each(around brackets, count int, write func(i int)) {
	w.put(around.open)
	for i := 0; i < count && w.more(); i++ {
		w.separate(i, around.between)
		write(i)
	}
	w.put(around.close)
}

func (w documentWriter) text(text string) { w.out = w.appendText(w.out, text) }

func (w documentWriter) appendText(out []byte, text string) []byte {
	if w.to == population.YAML && isPlain(text) {
		return append(out, text...)
	}
	return appendQuoted(out, text)
}

func (w documentWriter) key(key, after string) {
	w.text(key)
	w.put(":", after)
}

func (w documentWriter) oneOrList(texts []string) {
	if len(texts) == 1 {
		w.text(texts[0])
	} else {
		w.each(flowList, len(texts), func(i int) { w.text(texts[i]) })
	}
}

func (w documentWriter) name(number uint64) {
	if label, found := w.names.labels[number]; found {
		w.text(label)
	} else {
		w.out = append(appendNumber(append(w.out, '"'), number), '"')
	}
}

func (w documentWriter) section(section population.Section) {
	w.put(w.fields.open)
	w.key("name", " ")
	w.text(section.Name)
	w.put(w.fields.between)
	w.key("schema", " ")
	w.oneOrList(section.Schemas)
	if members := section.Members; len(members) > 0 {
		w.put(w.fields.between)
		w.key("instances", " ")
		w.each(flowList, len(members), func(i int) { w.name(w.names.numbers[members[i]]) })
	}
	w.put(w.fields.close)
}

func (w documentWriter) newLayout(shape *schema.Shape) *layout {
	l := &layout{keys: make([]string, len(shape.Slots))}
	for _, leaf := range shape.Leaves {
		l.entities = append(l.entities, w.typeName(leaf.Type))
	}
	for i, field := range shape.Slots {
		keys := []string{field.Name, field.String(), field.Root.String(), field.Owner.Scope.Schema.Name + "." + field.String()}
		meansField := func(key string) bool {
			return slices.Equal(jsonyaml.FieldsFor(w.from.Model, shape, key), []*schema.Field{field})
		}
		if at := slices.IndexFunc(keys, meansField); at >= 0 {
			l.keys[i] = string(w.appendText(nil, keys[at]))
		}
	}
	return l
}

func (w documentWriter) object(id population.ID, around brackets, ignores []string) {
	l := w.begin(id, w.newLayout)
	w.put(around.open)
	w.key("$type", " ")
	w.oneOrList(l.entities)
	if len(ignores) > 0 {
		w.put(around.between)
		w.key("$ignore", " ")
		w.oneOrList(ignores)
	}
	for i, c := range w.from.Slots(id) {
		if c.SoundKind() <= population.Star {
			continue
		}
		w.field = w.from.ShapeOf(id).Slots[i]
		if l.keys[i] == "" {
			w.refuse(w.from.Place(c.Pos), "%s has no key for %s alone", formatNames[w.to], w.field)
		}
		w.put(around.between, l.keys[i], ": ")
		w.value(c, w.field.Type, 0)
	}
	w.put(around.close)
}

func (w documentWriter) value(c population.Cell, t *schema.Type, depth int) {
	switch v := w.read(c, t, depth); v.Kind() {
	case population.Integer:
		w.out = strconv.AppendInt(w.out, v.Int(), 10)
	case population.Real:
		w.out = appendReal(w.out, v.Float(), 'e', "0")
	case population.Logical:
		if word := strings.ToLower(population.LogicalNames[v.Data]); v.Data == population.Unknown {
			w.text(word)
		} else {
			w.put(word)
		}
	case population.String, population.Binary, population.Item:
		w.text(v.text)
	case population.Reference:
		if w.takesOnlyInstances(t) {
			w.name(v.Data)
			return
		}
		w.put("{")
		w.key("$ref", " ")
		w.name(v.Data)
		w.put("}")
	case population.Aggregate:
		elements := w.from.Elements(c)
		w.each(flowList, len(elements), func(i int) { w.value(elements[i], elementOf(t), depth+1) })
	case population.Typed:
		named := w.from.Model.Types[c.Type()]
		w.put("{")
		w.key("$type", " ")
		w.text(w.typeName(named))
		w.put(", ")
		w.key("$value", " ")
		w.value(*w.from.Inner(c), named, depth+1)
		w.put("}")
	default:
		w.put("null")
	}
}
