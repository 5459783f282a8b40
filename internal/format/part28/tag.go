package part28

import (
	"strings"

	"github.com/steplint/steplint/internal/source/xmlscan"
)

// mark is the value of an XML attribute that Part 28 reserves.
type mark struct {
	text string
	// pos is the offset of the opening quote, or zero if the tag has no such attribute.
	pos int
}

func (m mark) given() bool { return m.pos != 0 }

// tag is what a start tag says, apart from the values of EXPRESS attributes.
type tag struct {
	// name has no prefix, since the namespaces vary from writer to writer.
	name string
	pos  int

	id, ref, typeName, entities, index, size, extraBits, outside mark
	isNil, isHref                                                bool
	// data is the offset of the first attribute that is not reserved, or zero.
	data int
}

// role is what an XML attribute is for.
type role uint8

const (
	dataRole role = iota
	ignoredRole
	idRole
	refRole
	hrefRole
	typeRole
	nilRole
	entitiesRole
	indexRole
	sizeRole
	extraBitsRole
	outsideRole
)

// roleOf minds case: EXPRESS attributes start with a capital, so Id is one and id is not.
func roleOf(name string) role {
	local := xmlscan.Local(name)
	if len(local) < len(name) {
		switch {
		case strings.HasPrefix(name, "xmlns:"), strings.HasPrefix(name, "xml:") && local != "id":
			return ignoredRole
		case local == "type":
			return typeRole
		case local == "nil":
			return nilRole
		}
	}
	switch local {
	case "id":
		return idRole
	case "ref":
		return refRole
	case "href":
		return hrefRole
	case "entities":
		return entitiesRole
	case "pos":
		return indexRole
	case "arraySize":
		return sizeRole
	case "extraBits":
		return extraBitsRole
	case "proxy", "edo", "edokey":
		return outsideRole
	case "xmlns", "cType", "itemType", "attributeType", "path", "schemaLocation", "noNamespaceSchemaLocation":
		return ignoredRole
	}
	return dataRole
}

// tag reads no further than the start tag.
func (r *reader) tag() (t tag) {
	t.name, t.pos = xmlscan.Local(r.scan.Name), r.scan.Pos
	for i := range r.scan.Attributes {
		a := &r.scan.Attributes[i]
		role := roleOf(a.Name)
		if role == dataRole && t.data == 0 {
			t.data = a.Pos
		}
		if role <= ignoredRole {
			continue
		}
		m := mark{trim(a.Value.In(r.text)), a.Value.Start - 1}
		switch role {
		case idRole:
			t.id = m
		case refRole, hrefRole:
			if !t.ref.given() || role == refRole {
				t.ref, t.isHref = m, role == hrefRole
			}
		case typeRole:
			t.typeName = mark{xmlscan.Local(m.text), m.pos}
		case nilRole:
			t.isNil = m.text == "true" || m.text == "1"
		case entitiesRole:
			t.entities = m
		case indexRole:
			t.index = m
		case sizeRole:
			t.size = m
		case extraBitsRole:
			t.extraBits = m
		case outsideRole:
			if m.text != "" {
				t.outside = m
			}
		}
	}
	return t
}

// trim is strings.Trim for white space, which is several times slower.
func trim(text string) string {
	for text != "" && xmlscan.IsBlank(text[0]) {
		text = text[1:]
	}
	for text != "" && xmlscan.IsBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}
