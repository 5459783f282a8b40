package classes

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

var (
	// xmlStart tells XML from Turtle that starts with an IRI.
	xmlStart = memo.Regexp(`^\s*<([?!]|[\w.:-]+\s)`)
	// entityDeclaration is how ontology editors shorten namespaces. One that names a file does not match, and stays undefined.
	entityDeclaration = memo.Regexp(`<!ENTITY\s+([\w.-]+)\s+(?:"([^"&]*)"|'([^'&]*)')`)
)

// maxEntity keeps a small file from expanding to a huge one.
const maxEntity = 300

// xmlReader follows RDF/XML, in which elements for nodes and for properties take turns.
type xmlReader struct {
	*xml.Decoder
	add triple
}

func readXML(file *source.File, add triple) error {
	r := xmlReader{xml.NewDecoder(strings.NewReader(file.Text)), add}
	r.Entity = map[string]string{}
	r.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	err := r.children(0, func(root xml.StartElement) error {
		if root.Name != (xml.Name{Space: rdfSpace, Local: "RDF"}) {
			return r.node(root, "", "", 1)
		}
		return r.children(1, func(e xml.StartElement) error { return r.node(e, "", "", 2) })
	})
	if errors.Is(err, io.EOF) {
		return nil
	}
	if syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); isSyntax {
		err = errors.New(syntax.Msg)
	}
	at := int(r.InputOffset())
	return source.Errorf(source.Place{File: file, Span: source.SpanOf(at, at)}, "%v", err)
}

// children visits each element up to the end of the one that is open.
func (r xmlReader) children(depth int, visit func(xml.StartElement) error) error {
	if depth > maxNesting {
		return errNesting
	}
	for {
		token, err := r.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return nil
		case xml.Directive:
			for _, declared := range entityDeclaration().FindAllSubmatch(token, -1) {
				if len(declared[0]) <= maxEntity {
					r.Entity[string(declared[1])] = string(declared[2]) + string(declared[3])
				}
			}
		}
		if err != nil {
			return err
		}
	}
}

// attribute returns one of RDF's own. A relative IRI needs no base, since only its last part counts.
func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && (a.Name.Space == rdfSpace || a.Name.Space == "") {
			return a.Value
		}
	}
	return ""
}

// node reads the object of a statement, if there is a subject, and all that is said of it.
func (r xmlReader) node(e xml.StartElement, subject, predicate string, depth int) error {
	name := attribute(e, "about") + attribute(e, "ID")
	r.add(subject, predicate, name)
	r.add(name, rdfType, e.Name.Space+e.Name.Local)
	r.add(name, rdfType, attribute(e, "type"))
	return r.properties(name, depth)
}

func (r xmlReader) properties(subject string, depth int) error {
	return r.children(depth, func(e xml.StartElement) error {
		holder, predicate := subject, e.Name.Space+e.Name.Local
		r.add(subject, predicate, attribute(e, "resource"))
		switch attribute(e, "parseType") {
		case "":
		case "Collection":
			holder = ""
		case "Resource":
			return r.properties("", depth+1)
		default:
			return r.Skip()
		}
		return r.children(depth+1, func(object xml.StartElement) error { return r.node(object, holder, predicate, depth+2) })
	})
}
