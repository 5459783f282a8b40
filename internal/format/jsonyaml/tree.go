// Package jsonyaml reads populations that are written in JSON or YAML.
//
// Either format is parsed into one flat tree. [Parse] also reads the top level, so that the
// caller can choose the schemas; [Build] then makes the instances. What a value means for its
// attribute's type is left to package binder.
package jsonyaml

import (
	"iter"
	"sort"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// pollInterval is how many nodes pass between two looks at the context.
const pollInterval = 4096

type kind uint8

const (
	null kind = iota
	boolean
	number
	quoted // a string whatever its attribute's type
	plain
	object // its children are keys and values in turn
	list
	alias
	broken // text that cannot be read
)

// spelling tells where a scalar's text is.
type spelling uint8

const (
	bare     spelling = iota // the node's whole span
	inQuotes                 // the span without its first and last byte
	decoded                  // tree.strings[link]
)

// index numbers a tree's nodes in the order of the text, each container before its children.
type index = uint32

const none = ^index(0)

type node struct {
	kind     kind
	spelling spelling
	anchored bool
	pos, end uint32
	// link is, for a container, the index after its last descendant; for an alias, its target;
	// and for a broken node, an index into tree.faults or none.
	link uint32
}

func (n *node) isContainer() bool { return n.kind == object || n.kind == list }

// isName reports whether the node can spell the name of something.
func (n *node) isName() bool { return n.kind == quoted || n.kind == plain || n.kind == number }

// tree holds the documents of one file, one after another.
type tree struct {
	file    *source.File
	nodes   []node
	strings []string
	faults  []diag.Finding
	// comments holds those that suppress findings, with their delimiters.
	comments []source.Span
	// remarks counts the other comments, and the keys that are as good as comments.
	remarks    population.Comments
	unkept     []*source.Error
	hasAliases bool
	// truncated is set if the text ends early, so that instances may be missing from it.
	truncated bool
	// hidesSchema and hidesAliases are set if text that cannot be read seems to hold such things.
	hidesSchema, hidesAliases bool
}

func (t *tree) add(n node) index {
	t.nodes = append(t.nodes, n)
	return index(len(t.nodes) - 1)
}

func (t *tree) open(container kind, pos int) index {
	return t.add(node{kind: container, pos: uint32(pos)})
}

func (t *tree) close(container index, end int) {
	t.nodes[container].end, t.nodes[container].link = uint32(end), index(len(t.nodes))
}

func (t *tree) addText(k kind, pos, end int, text string) {
	n := node{kind: k, pos: uint32(pos), end: uint32(end)}
	switch written := t.file.Text[pos:end]; {
	case written == text:
	case len(written) == len(text)+2 && written[1:len(written)-1] == text:
		n.spelling = inQuotes
	default:
		n.spelling, n.link, t.strings = decoded, uint32(len(t.strings)), append(t.strings, text)
	}
	t.add(n)
}

// fault reports text that cannot be read, and returns the link for a broken node.
func (t *tree) fault(start, end int, format string, args ...any) uint32 {
	t.faults = append(t.faults, diag.At(diag.Syntax, t.at(start, end), format, args...))
	return uint32(len(t.faults) - 1)
}

func (t *tree) addBroken(pos, end int, fault uint32) {
	t.add(node{kind: broken, pos: uint32(pos), end: uint32(end), link: fault})
}

func (t *tree) tooDeep(pos int) error {
	return source.Errorf(t.at(pos, pos), "nesting limit of %d levels passed", format.MaxNesting)
}

// after returns the index of a node's next sibling.
func (t *tree) after(i index) index {
	if n := &t.nodes[i]; n.isContainer() {
		return n.link
	}
	return i + 1
}

func (t *tree) children(container index) iter.Seq[index] {
	return t.siblings(container+1, t.nodes[container].link)
}

func (t *tree) siblings(from, to index) iter.Seq[index] {
	return func(yield func(index) bool) {
		for i := from; i < to && yield(i); {
			i = t.after(i)
		}
	}
}

// follow returns what an alias stands for, and any other node as it is.
func (t *tree) follow(i index) index {
	if t.nodes[i].kind == alias {
		return t.nodes[i].link
	}
	return i
}

func (t *tree) resolved(i index) *node { return &t.nodes[t.follow(i)] }

// text returns a scalar's value, or else the node's source.
func (t *tree) text(i index) string {
	switch n := t.resolved(i); n.spelling {
	case inQuotes:
		return t.file.Text[n.pos+1 : n.end-1]
	case decoded:
		return t.strings[n.link]
	default:
		return t.file.Text[n.pos:n.end]
	}
}

func (t *tree) at(start, end int) source.Place {
	return source.Place{File: t.file, Span: source.SpanOf(start, end)}
}

func (t *tree) place(i index) source.Place {
	n := &t.nodes[i]
	return t.at(int(n.pos), clipExtent(t.file.Text, int(n.pos), int(n.end)))
}

// word is a scalar's place without its quotes, which a fix must keep.
func (t *tree) word(i index) source.Place {
	if n := &t.nodes[i]; n.spelling == inQuotes {
		return t.at(int(n.pos)+1, int(n.end)-1)
	}
	return t.place(i)
}

// lastAt returns the last node that starts at or before an offset, or none.
func (t *tree) lastAt(pos uint32) index {
	return index(sort.Search(len(t.nodes), func(i int) bool { return t.nodes[i].pos > pos }) - 1)
}

// end is population.File.End. Where a block mapping and its first key start together, it is the key's.
func (t *tree) end(start uint32) uint32 {
	if i := t.lastAt(start); i != none && t.nodes[i].pos == start {
		return t.place(i).Span.End
	}
	return uint32(wordEnd(t.file.Text, int(start)))
}

// describe says what a node is, for a message.
func (t *tree) describe(i index) string {
	switch t.resolved(i).kind {
	case null:
		return "no value"
	case object:
		return "an object"
	case list:
		return "a list"
	case boolean, number:
		return source.Clip(t.text(i), 80)
	}
	return source.Quote(t.text(i))
}
