package yamlnode

import (
	"cmp"
	"strings"
)

// Reader keeps the first fault, so that reading need not stop at each step to look for one.
type Reader struct{ Err error }

// Note records a fault, which may be nil.
func (r *Reader) Note(err error) { r.Err = cmp.Or(r.Err, err) }

// Fields is Node.Fields.
func (r *Reader) Fields(node Node, known ...string) map[string]Node {
	fields, err := node.Fields(known...)
	r.Note(err)
	return fields
}

// Text is Node.Text.
func (r *Reader) Text(node Node) string {
	text, err := node.Text()
	r.Note(err)
	return text
}

// List is Node.List.
func (r *Reader) List(node Node) []Node {
	elements, err := node.List()
	r.Note(err)
	return elements
}

// Entries is Node.Entries.
func (r *Reader) Entries(node Node) []Entry {
	entries, err := node.Entries()
	r.Note(err)
	return entries
}

// Line returns a scalar on one line, or "" if it is absent.
func (r *Reader) Line(node Node) string { return strings.Join(strings.Fields(r.Text(node)), " ") }

// Names returns a scalar or a list of them, in lower case.
func (r *Reader) Names(node Node) []string {
	var names []string
	for _, element := range node.OneOrMore() {
		names = append(names, strings.ToLower(r.Line(element)))
	}
	return names
}

// Require notes a fault if a mapping lacks one of the keys.
func (r *Reader) Require(mapping Node, fields map[string]Node, keys ...string) {
	for _, key := range keys {
		if !fields[key].Exists() {
			r.Note(mapping.Errorf("the key %q is missing or empty", key))
		}
	}
}
