package yamlnode

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/source"
)

// Node is a YAML value, with aliases followed. The zero Node is an absent value: it reads as an
// empty mapping, list or text, and has no place.
type Node struct {
	file *source.File
	yaml *yaml.Node
}

func wrap(file *source.File, node *yaml.Node) Node {
	for node.Alias != nil {
		node = node.Alias
	}
	return Node{file, node}
}

// Written reports whether the file has the node, if only as a key with nothing after it.
func (n Node) Written() bool { return n.yaml != nil }

// Exists reports whether the node is written and not null.
func (n Node) Exists() bool {
	return n.Written() && (n.yaml.Kind != yaml.ScalarNode || n.yaml.ShortTag() != "!!null")
}

// IsMapping reports whether the node has keys.
func (n Node) IsMapping() bool { return n.Written() && n.yaml.Kind == yaml.MappingNode }

// IsList reports whether the node is a sequence.
func (n Node) IsList() bool { return n.Written() && n.yaml.Kind == yaml.SequenceNode }

func (n Node) start() int {
	return int(n.file.Offset(source.Position{Line: n.yaml.Line, Column: n.yaml.Column}))
}

// Place is where a Written node is: the text of a scalar, or the start of anything else.
func (n Node) Place() source.Place {
	if n.yaml.Kind == yaml.ScalarNode && n.yaml.Value != "" && n.yaml.Style&yaml.TaggedStyle == 0 {
		return n.PlaceIn(0, len(n.yaml.Value))
	}
	return source.Place{File: n.file, Span: source.SpanOf(n.start(), n.start())}
}

// PlaceIn is where the bytes from start to end of a scalar's Text are written.
func (n Node) PlaceIn(start, end int) source.Place {
	text := n.file.Text
	return source.Place{File: n.file, Span: source.SpanOf(locate(text, ContentStart(text, n.start(), n.yaml), n.yaml, start, end))}
}

// Errorf makes a *source.Error at a node that is Written.
func (n Node) Errorf(format string, args ...any) error {
	return source.Errorf(n.Place(), format, args...)
}

// Relocate returns a fault of the scalar's own text at its place in the YAML file.
func (n Node) Relocate(span source.Span, message string) *source.Error {
	return source.Errorf(n.PlaceIn(int(span.Start), int(span.End)), "%s", message)
}

func (n Node) expected(what string) error {
	found := source.Quote(n.yaml.Value)
	if n.IsMapping() {
		found = "a mapping"
	} else if n.IsList() {
		found = "a list"
	}
	return n.Errorf("expected %s, found %s", what, found)
}

// IsBare reports whether a scalar has neither quotes nor a tag.
func (n Node) IsBare() bool { return n.Written() && n.yaml.Style == 0 }

// Text returns a scalar as it was typed, so "off" and "1.10" stay text.
func (n Node) Text() (string, error) {
	switch {
	case !n.Exists():
		return "", nil
	case n.yaml.Kind != yaml.ScalarNode:
		return "", n.expected("text")
	case n.yaml.Style&yaml.TaggedStyle != 0 && n.yaml.ShortTag() != "!!str", strings.HasPrefix(n.file.Text[n.start():], "! "):
		// Dropping the tag would turn "!a || b" into its opposite, or into nothing.
		return "", n.Errorf(`YAML reads a leading "!" as a tag; put the text in quotes, or on the line after ">-"`)
	}
	return n.yaml.Value, nil
}

// List returns the elements of a sequence.
func (n Node) List() ([]Node, error) {
	if !n.Exists() {
		return nil, nil
	}
	if !n.IsList() {
		return nil, n.expected("a list")
	}
	elements := make([]Node, len(n.yaml.Content))
	for i, element := range n.yaml.Content {
		elements[i] = wrap(n.file, element)
	}
	return elements, nil
}

// OneOrMore is List for places where a single value may stand for a list of it.
func (n Node) OneOrMore() []Node {
	elements, err := n.List()
	if err != nil {
		return []Node{n}
	}
	return elements
}

// Entry is one key of a mapping with its value.
type Entry struct {
	Name       string
	Key, Value Node
}

// Entries returns a mapping's keys in order, and then those that "<<" merges in. A repeated key is an error.
func (n Node) Entries() ([]Entry, error) {
	if !n.Exists() {
		return nil, nil
	}
	if !n.IsMapping() {
		return nil, n.expected(`a mapping of the form "key: value"`)
	}
	var (
		entries []Entry
		merged  []Node
	)
	seen := map[string]Node{}
	for pair := range slices.Chunk(n.yaml.Content, 2) {
		key, value := wrap(n.file, pair[0]), wrap(n.file, pair[1])
		name, err := key.Text()
		if err != nil {
			return nil, err
		}
		if first, repeated := seen[name]; repeated {
			return nil, key.Errorf("repeated key %s; the first is on line %d", source.Quote(name), first.yaml.Line)
		}
		seen[name] = key
		if key.yaml.ShortTag() == "!!merge" {
			merged = value.OneOrMore()
		} else {
			entries = append(entries, Entry{name, key, value})
		}
	}
	for _, base := range merged {
		inherited, err := base.Entries()
		if err != nil {
			return nil, err
		}
		for _, entry := range inherited {
			if !seen[entry.Name].Written() {
				seen[entry.Name], entries = entry.Key, append(entries, entry)
			}
		}
	}
	return entries, nil
}

// Fields returns the values of a mapping that may have only the known keys.
func (n Node) Fields(known ...string) (map[string]Node, error) {
	entries, err := n.Entries()
	if err != nil {
		return nil, err
	}
	fields := map[string]Node{}
	for _, entry := range entries {
		if !slices.Contains(known, entry.Name) {
			return nil, entry.Key.Errorf("unknown key %s%s", source.Quote(entry.Name), alternatives(entry.Name, known))
		}
		fields[entry.Name] = entry.Value
	}
	return fields, nil
}

// Choice returns a text that must be one of the known ones, or "" if the node does not exist.
// what names it in a message, as in "severity".
func (n Node) Choice(what string, known ...string) (string, error) {
	text, err := n.Text()
	if err == nil && n.Exists() && !slices.Contains(known, text) {
		return "", n.Errorf("unknown %s %s%s", what, source.Quote(text), alternatives(text, known))
	}
	return text, err
}

// Bool returns true or false, written in any case, or nil if the node does not exist.
func (n Node) Bool() (*bool, error) {
	text, err := n.Text()
	if err != nil || !n.Exists() {
		return nil, err
	}
	text = strings.ToLower(text)
	if text != "true" && text != "false" {
		return nil, n.expected("true or false")
	}
	return new(text == "true"), nil
}

func alternatives(name string, known []string) string {
	return cmp.Or(suggest.DidYouMean(name, slices.Values(known)), "; expected one of "+strings.Join(known, ", "))
}
