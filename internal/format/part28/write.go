package part28

import (
	"cmp"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// commonNamespace is that of Part 28's own elements, as exp.xsd beside AP239's XSDs has it.
const commonNamespace = "urn:iso:std:iso:10303:28:ed-2:2005:schema:common"

// writer writes the default binding. The elements of the schema have the prefix p, and Part 28's own have exp.
type writer struct {
	*output.Writer
	layouts map[*schema.Shape]*writtenShape
	names   map[*schema.Type]string
	// underived holds the derived attributes that have a note already.
	underived map[*schema.Attribute]bool
}

// writtenShape is the element of an instance or a reference. A complex instance has a part for each leaf.
type writtenShape struct {
	element, attributes string
	parts               []writtenPart
}

type writtenPart struct {
	element string
	fields  []*schema.Field
	// names holds the element of each field, or "" if none means it alone.
	names []string
}

// Flag implements output.Format.
func (Format) Flag() string { return "xml" }

// Write implements output.Format.
func (Format) Write(to *output.Writer) {
	w := writer{to, map[*schema.Shape]*writtenShape{}, map[*schema.Type]string{}, map[*schema.Attribute]bool{}}
	if len(w.Envelope.Sections) > 0 {
		w.Refuse(w.Pop.Declaration(), "XML cannot keep the names of data sections")
	}
	w.Put(`<?xml version="1.0" encoding="UTF-8"?>`, "\n")
	w.ignores(diag.NoInstance, "")
	w.root()
	w.header()
	for id := 0; id < len(w.Pop.Instances) && w.More(); id++ {
		// An unreadable instance is in another file, for which the conversion is refused.
		if w.Pop.Instances[id].Readable() {
			w.instance(population.ID(id))
		}
	}
	w.Put("</p:uos>\n")
}

func (w writer) root() {
	declared := w.declaration()
	name, _, _ := strings.Cut(declared, "{")
	name = strings.TrimSpace(name)
	if !schemaName().MatchString(name) {
		name = w.Pop.Model.Roots[0].Name // the header's spelling is none that a namespace can have
	}
	namespace := cmp.Or(w.Options.Namespace, w.namespaceRead(name), "urn:iso10303-28:schema/"+capitalised(name))
	if declared != "" && !strings.EqualFold(withoutEdition(schemaIn(namespace)), declared) {
		if strings.Contains(declared, "?>") || !xmlscan.CanHold(declared) {
			w.Refuse(w.Pop.Declaration(), "XML cannot hold this name of a schema")
		}
		w.Put("<?", schemaInstruction, " ", declared, "?>\n")
	}
	w.Put(`<p:uos xmlns:p="`, html.EscapeString(namespace), `"`, "\n    ", `xmlns:exp="`, commonNamespace, `"`, "\n    ")
	w.Put(`xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">`, "\n")
}

var schemaName = memo.Regexp(`^\w+$`)

// declaration returns the one schema that XML can name, as a Part 21 header would have it, or "".
func (w writer) declaration() string {
	schemas := w.Schemas()
	switch {
	case w.Options.Protocol != nil && w.Options.Protocol(schemas) != "":
		return w.Options.Protocol(schemas)
	case len(schemas) == 1:
		return strings.TrimSpace(schemas[0])
	case w.Options.Namespace == "":
		w.Refuse(w.Pop.Declaration(), "XML names one schema, and the data has %d; choose one that holds them all with --schema, or give --namespace", len(schemas))
	}
	return ""
}

// namespaceRead returns the namespace of input in the default binding, if it is that of the schema.
func (w writer) namespaceRead(name string) string {
	for _, file := range w.Pop.Files {
		if _, isXML := file.Format.(Format); !isXML {
			continue
		}
		f := Open(file.File)
		if f.address != "" && strings.EqualFold(withoutEdition(f.Schema), name) && defaultNamespace().FindString(f.address) == f.address {
			return f.address
		}
	}
	return ""
}

// capitalised spells a name of EXPRESS as the default binding does.
func capitalised(name string) string {
	first := min(1, len(name))
	return strings.ToUpper(name[:first]) + strings.ToLower(name[first:])
}

func (w writer) ignores(id population.ID, indent string) {
	for _, s := range w.Suppressions[id] {
		if strings.Contains(s.Text, "--") || !xmlscan.CanHold(s.Text) {
			w.Refuse(s.Place, `this suppression has "--" or a control character in it, which an XML comment cannot hold`)
		}
		w.Put(indent, "<!-- ", population.SuppressionKeyword, " ", s.Text, " -->\n")
	}
}

func (w writer) layoutOf(shape *schema.Shape) *writtenShape {
	l := w.layouts[shape]
	if l != nil {
		return l
	}
	l = &writtenShape{}
	var entities []string
	for _, leaf := range shape.Leaves {
		entities = append(entities, capitalised(w.TypeName(leaf.Type)))
		l.parts = append(l.parts, w.partOf(shape, leaf))
	}
	l.element = l.parts[0].element
	if len(l.parts) > 1 {
		l.element, l.attributes = "exp:"+complexElement, ` entities="`+strings.Join(entities, " ")+`"`
	}
	w.layouts[shape] = l
	return l
}

// partOf lists all that an entity has, inherited or not, in the order of Part 21. An attribute
// that is RENAMED keeps its first name, as it does in a long form and so in its XSD.
func (w writer) partOf(shape *schema.Shape, leaf *schema.Entity) writtenPart {
	model, qualifier := w.From.Model, ""
	part := writtenPart{element: "p:" + capitalised(w.TypeName(leaf.Type))}
	if len(shape.Leaves) > 1 {
		qualifier = w.TypeName(leaf.Type) + "."
	}
	for _, own := range model.Shape(leaf).Slots {
		field, name := shape.Field(own.Root), ""
		for _, candidate := range []string{capitalised(own.Root.Name), capitalised(own.Root.Owner.Name) + "." + capitalised(own.Root.Name), capitalised(own.Name)} {
			if name == "" && slices.Equal(format.FieldsFor(model, shape, qualifier+candidate), []*schema.Field{field}) {
				name = candidate
			}
		}
		part.fields, part.names = append(part.fields, field), append(part.names, name)
	}
	return part
}

func (w writer) instance(id population.ID) {
	l := w.layoutOf(w.Begin(id))
	w.ignores(id, "  ")
	w.Put("  <", l.element, ` id="`)
	w.id(w.Number(id))
	w.Put(`"`, l.attributes, ">\n")
	for _, part := range l.parts {
		if len(l.parts) == 1 {
			w.attributes(id, part, "    ")
			break
		}
		w.Put("    <", part.element, ">\n")
		w.attributes(id, part, "      ")
		w.Put("    </", part.element, ">\n")
	}
	w.Put("  </", l.element, ">\n")
}

func (w writer) id(number uint64) {
	if label, found := w.Label(number); found {
		w.Out = appendID(w.Out, label)
	} else {
		w.Out = strconv.AppendUint(append(w.Out, '_'), number, 10)
	}
}

func (w writer) attributes(id population.ID, part writtenPart, indent string) {
	for i, field := range part.fields {
		c := w.From.Slots(id)[field.Slot]
		w.Field = field
		switch {
		case field.Kind == express.Derived && c.Faulty():
			w.CannotHold(c)
			continue
		case field.Kind == express.Derived:
			c = w.derived(id, field)
		}
		if c.SoundKind() <= population.Star {
			continue
		}
		if part.names[i] == "" {
			w.Refuse(w.From.Place(c.Pos), "XML has no element for %s alone", field)
		}
		w.Put(indent)
		w.element(part.names[i], "", c, field.Type, 0)
		w.Put("\n")
	}
}

// derived computes what the supertype's element holds, which an XSD demands of the subtype too.
func (w writer) derived(id population.ID, field *schema.Field) population.Cell {
	if w.Options.Derive != nil {
		if c, computed := w.Options.Derive(id, field); computed {
			return c
		}
	}
	if !field.Root.Optional && !w.underived[field.Attribute] {
		w.underived[field.Attribute] = true
		w.Note(w.From.Place(w.From.Instances[id].Pos), "the output leaves out "+field.String()+", whose derived value cannot be written here; an XSD may demand it")
	}
	return population.Cell{}
}
