package part28

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format/output"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// Holds implements output.Format. XML spells all simple values as text, to which only their type gives a meaning.
func (Format) Holds(w *output.Writer, c population.Cell, v output.Value, t *schema.Type) bool {
	switch kind := output.KindOf(t); v.Kind() {
	case population.String:
		return kind == express.StringType && xmlscan.CanHold(v.Text)
	case population.Integer:
		return kind == express.IntegerType || kind == express.NumberType || kind == express.RealType
	case population.Real:
		return kind == express.RealType || kind == express.NumberType
	case population.Logical:
		return kind == express.BooleanType || kind == express.LogicalType
	case population.Binary:
		return kind == express.BinaryType
	case population.Item:
		return kind == express.EnumerationType && v.Text != "" && v.Text == trim(v.Text) && xmlscan.CanHold(v.Text)
	case population.Typed:
		// A select of instances has no wrapper, so its name would be lost.
		return !w.From.Model.Types[c.Type()].HoldsInstances() && (!c.Faulty() || kind == express.SelectType)
	}
	return false
}

// simpleWrappers names the elements for values whose type has no name.
var simpleWrappers = map[express.TypeKind]string{
	express.StringType: "string", express.IntegerType: "long", express.RealType: "double", express.NumberType: "decimal",
	express.BooleanType: "boolean", express.LogicalType: "logical", express.BinaryType: "hexBinary",
}

func (w writer) wrapperOf(t *schema.Type) string {
	if w.names[t] == "" {
		w.names[t] = "exp:" + cmp.Or(simpleWrappers[t.Base.Kind], "string") + wrapperSuffix
		if t.Name != "" && t.Base.Kind != express.SelectType && t.Base.Kind != express.EntityType {
			w.names[t] = "p:" + capitalised(w.TypeName(t)) + wrapperSuffix
		}
	}
	return w.names[t]
}

// element writes the element of an attribute, or a wrapper, around a value of type t.
func (w writer) element(name, attributes string, c population.Cell, t *schema.Type, depth int) {
	isHeld := holdsElement(t) || c.Kind() == population.Typed && w.From.Model.Types[c.Type()] != t
	if c.SoundKind() == population.Typed && !isHeld {
		c = *w.From.Inner(c)
	}
	w.Put("<", name, attributes)
	if isHeld {
		w.Put(">")
		w.member("", c, t, depth)
	} else {
		w.content(c, t, depth)
	}
	w.Put("</", name, ">")
}

// holdsElement reports whether a value of the type is an element, named after its own entity or type.
func holdsElement(t *schema.Type) bool {
	return t.Base.Element == nil && (t.MayRefer() || t.Base.Kind == express.SelectType || t.Base.Kind == express.GenericType)
}

// content ends a start tag, and writes a simple value or an aggregate.
func (w writer) content(c population.Cell, t *schema.Type, depth int) {
	switch v := w.Read(c, t, depth); v.Kind() {
	case population.Aggregate:
		w.aggregate(c, t, depth)
	case population.Binary:
		if extra := -len(v.Text) & 7; extra > 0 {
			w.Put(` extraBits="`, strconv.Itoa(extra), `"`)
		}
		w.Put(">")
		for bits := range slices.Chunk([]byte(v.Text), 8) {
			octet, _ := strconv.ParseUint(string(bits), 2, 8) // a binary has no other digits
			w.Out = fmt.Appendf(w.Out, "%02X", octet<<(8-len(bits)))
		}
	default:
		w.Put(">")
		w.text(c, v, t)
	}
}

// textEscapes keeps a value on one line, and its white space from being changed by a parser.
var textEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;", "\u0085", "&#133;", "\u2028", "&#8232;")

func (w writer) text(c population.Cell, v output.Value, t *schema.Type) {
	switch v.Kind() {
	case population.Integer:
		w.Out = strconv.AppendInt(w.Out, v.Int(), 10)
	case population.Real:
		// A NUMBER is an xs:decimal, which has no exponent.
		mark := byte('E')
		if t.Base.Kind == express.NumberType {
			mark = 'f'
		}
		w.Out = output.AppendReal(w.Out, v.Float(), mark, "0")
	case population.Logical:
		w.Put(strings.ToLower(population.LogicalNames[v.Data]))
	case population.String, population.Item:
		w.Put(textEscapes.Replace(v.Text))
	case population.Reference, population.Typed, population.Aggregate:
		w.CannotHold(c)
	}
}

// member writes a value as an element that is named after its entity or type.
func (w writer) member(attributes string, c population.Cell, t *schema.Type, depth int) {
	switch kind := c.SoundKind(); {
	case kind == population.Unset || kind == population.Absent:
		w.Put("<", w.unsetName(t), attributes, ` xsi:nil="true"/>`)
	case c.Kind() == population.Typed:
		if w.Read(c, t, depth).Kind() == population.Typed {
			named := w.From.Model.Types[c.Type()]
			w.element(w.namedWrapper(named), attributes, *w.From.Inner(c), named, depth+1)
		}
	case !holdsElement(t):
		w.element(w.wrapperOf(t), attributes, c, t, depth+1)
	case kind >= population.Integer && kind <= population.Aggregate && kind != population.Reference:
		// A generic attribute, or another redeclaration, has admitted a value that does not name its type.
		if own := w.typeOf(c); own != nil {
			w.element(w.wrapperOf(own), attributes, c, own, depth+1)
		} else {
			w.CannotHold(c)
		}
	default:
		w.reference(attributes, c, t, depth)
	}
}

func (w writer) namedWrapper(t *schema.Type) string {
	if t.Base.Kind == express.SelectType {
		return "p:" + capitalised(w.TypeName(t)) + wrapperSuffix
	}
	return w.wrapperOf(t)
}

// typeOf returns the type of a sound value, unless it is an aggregate or item of no known one.
func (w writer) typeOf(c population.Cell) *schema.Type {
	kinds := map[population.Kind]express.TypeKind{
		population.Integer: express.IntegerType, population.Real: express.RealType, population.Logical: express.LogicalType,
		population.String: express.StringType, population.Binary: express.BinaryType,
	}
	if c.Type() != 0 {
		return w.From.Model.Types[c.Type()]
	} else if kind, isSimple := kinds[c.Kind()]; isSimple {
		return w.From.Model.Types[kind]
	}
	return nil
}

func (w writer) unsetName(t *schema.Type) string {
	for _, leaf := range t.Leaves() {
		if leaf.Entity != nil && holdsElement(t) {
			return "p:" + capitalised(w.TypeName(leaf))
		}
	}
	return w.wrapperOf(t)
}

// reference is named after its target, since an XSD has a key for each entity and none for its subtypes.
func (w writer) reference(attributes string, c population.Cell, t *schema.Type, depth int) {
	v := w.Read(c, t, depth)
	if v.Kind() != population.Reference {
		w.text(c, v, t)
		return
	}
	l := &writtenShape{element: "exp:Entity"}
	if v.Shape != nil {
		l = w.layoutOf(v.Shape)
	}
	w.Put("<", l.element, attributes, ` ref="`)
	w.id(v.Data)
	// Of all instances' elements, only complexEntity is not nillable.
	w.Put(`"`, cmp.Or(l.attributes, ` xsi:nil="true"`), "/>")
}

// indexed is a member of an aggregate that may be nested, with its position in each dimension.
type indexed struct {
	cell  population.Cell
	index []int
}

// aggregate ends a start tag, and writes the innermost members one after another.
func (w writer) aggregate(c population.Cell, t *schema.Type, depth int) {
	if c.Faulty() || t.Base.Element == nil {
		w.CannotHold(c)
		return
	}
	leaf, dimensions := t.Innermost()
	if t.Base.Element.Name != "" {
		leaf, dimensions = t.Base.Element, 1
	}
	sizes := make([]int, dimensions)
	members := w.flatten(nil, c, sizes, nil)
	isRagged := !holdsExactly(sizes, len(members))
	if !isRagged && (dimensions > 1 || t.Base.Kind == express.ArrayType) {
		w.Put(` exp:arraySize="`, strings.Trim(fmt.Sprint(sizes), "[]"), `"`)
	}
	w.Put(">")
	isWord := func(m indexed) bool {
		return m.cell.SoundKind() >= population.Integer && m.cell.SoundKind() <= population.Logical
	}
	asWords := leaf.Name == "" && !holdsElement(leaf) && !isRagged && !slices.ContainsFunc(members, func(m indexed) bool { return !isWord(m) })
	for i, m := range members {
		switch {
		case !w.More():
			return
		case asWords:
			w.Separate(i, " ")
			w.text(m.cell, w.Read(m.cell, leaf, depth+dimensions), leaf)
		case isRagged:
			w.member(` pos="`+strings.Trim(fmt.Sprint(m.index), "[]")+`"`, m.cell, leaf, depth+dimensions)
		default:
			w.member("", m.cell, leaf, depth+dimensions)
		}
	}
}

// flatten appends the innermost members of the aggregate at an index, and notes the greatest size in each dimension.
func (w writer) flatten(members []indexed, c population.Cell, sizes, index []int) []indexed {
	if len(index) == len(sizes) {
		return append(members, indexed{c, slices.Clone(index)})
	}
	if c.SoundKind() != population.Aggregate || c.Len() == 0 && len(index) > 0 {
		w.CannotHold(c) // a row is known only by its members
		return members
	}
	sizes[len(index)] = max(sizes[len(index)], c.Len())
	for i, element := range w.From.Elements(c) {
		members = w.flatten(members, element, sizes, append(index, i))
	}
	return members
}
