package assist

import (
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/format/halftyped"
	"github.com/steplint/steplint/internal/format/jsonyaml"
	"github.com/steplint/steplint/internal/source"
)

// MaxCompletions bounds a list of completions.
const MaxCompletions = 200

// marker is put at the cursor, so that even a value that is not begun is a node of the outline.
const marker = "x"

// restOfName matches what may be left of a name after the cursor.
var restOfName = memo.Regexp(`^[\pL\pN_$.-]*`)

// Kind tells what a completion or a symbol is.
type Kind uint8

// The kinds of completion, and then those that only symbols have.
const (
	Keyword Kind = iota
	Schema
	Entity
	Type
	Attribute
	Item
	Instance
	Function
	Constant
	Rule
)

// Completion is text that could replace what is at a place.
type Completion struct {
	Kind          Kind
	Label, Detail string
	// Filter is the label as the user would type it.
	Filter string
	Place  source.Place
	Text   string
}

// candidate is a completion that is worked out only if it is among those that are shown.
type candidate struct {
	kind   Kind
	label  string
	detail func() string
	// text replaces the whole value. If it is empty, the label is a name to spell as the format needs.
	text string
	// isKey asks for a colon to follow.
	isKey bool
}

// completer gathers the candidates for the node that holds the marker.
type completer struct {
	*view
	node *halftyped.Node
	// typed is in lower case.
	typed string
	// first holds the first candidates, and the others those that start with or contain what is typed.
	first, starting, containing []candidate
}

// Complete returns what could be written at an offset, best first. If there is too much, it
// returns only some that match what is typed, and more is true.
func (s Subject) Complete(offset int) (completions []Completion, more bool) {
	original := s.File
	s.File = source.NewFile(original.Name, original.Text[:offset]+marker+original.Text[offset:])
	v := s.read()
	n := v.at(offset)
	if n == nil || n.Kind != halftyped.Scalar && n.Kind != halftyped.Call || offset < n.Word.Start || offset >= n.Word.End ||
		strings.Contains(v.Text[n.Word.Start:n.Word.End], "\n") {
		return nil, false
	}
	if rest := offset + len(marker); n.Quoted && n.End == n.Word.End {
		// What follows the name in an open string belongs to the next value, or is a comment.
		n.End = rest + len(restOfName().FindString(v.Text[rest:n.End]))
		n.Word.End = n.End
	} else if v.format == jsonyaml.YAML && offset == n.Start && strings.HasPrefix(v.Text[rest:], "#") {
		return nil, false // the marker has made a value of a comment
	}
	c := &completer{view: v, node: n, typed: strings.ToLower(v.Text[n.Word.Start:offset])}
	if v.Records != nil {
		c.offerPart21()
	} else {
		c.offerDocument()
	}
	shown := c.first
	more = len(shown) > MaxCompletions
	if more {
		shown = slices.Concat(c.starting, c.containing)
	}
	for _, candidate := range shown[:min(len(shown), MaxCompletions)] {
		completions = append(completions, c.finish(candidate, original))
	}
	return completions, more
}

// offer reports whether further candidates could still be shown.
func (c *completer) offer(offered candidate) bool {
	if c.node.Kind == halftyped.Call && offered.kind != Entity && offered.kind != Type {
		return true // nothing else can stand before a bracket
	}
	if offered.isKey && !c.node.Quoted && strings.ContainsAny(c.node.Text, ": \t") {
		return true // the marker has joined a key to its value, or a value to the next key
	}
	if len(c.first) <= MaxCompletions {
		c.first = append(c.first, offered)
	}
	switch at := strings.Index(strings.ToLower(offered.label), c.typed); {
	case at == 0:
		c.starting = append(c.starting, offered)
	case at > 0 && len(c.containing) < MaxCompletions:
		c.containing = append(c.containing, offered)
	}
	return len(c.starting) <= MaxCompletions
}

func (c *completer) finish(offered candidate, original *source.File) Completion {
	n := c.node
	done := Completion{Kind: offered.kind, Label: offered.label, Filter: offered.label, Text: offered.text}
	if offered.detail != nil {
		done.Detail = source.Clip(offered.detail(), maxLineLength/2)
	}
	span, isClosedString := n.Word, false
	switch {
	case n.Quoted && offered.text != "":
		span, done.Filter = n.Span, c.Text[n.Start:n.Word.Start]+done.Filter
	case n.Quoted:
		quotationMark := c.Text[n.Start:n.Word.Start]
		done.Text = strings.ReplaceAll(offered.label, "'", "''")
		if quotationMark == `"` {
			quoted := source.QuoteJSON(offered.label)
			done.Text = quoted[1 : len(quoted)-1]
		}
		isClosedString = n.End > n.Word.End
		if !isClosedString {
			done.Text += quotationMark
		}
	case offered.text == "":
		done.Text = c.spell(offered.label)
	}
	if offered.isKey && !isClosedString && (!n.IsKey() || !n.Closed) {
		done.Text += ": "
	}
	done.Place = source.Place{File: original, Span: source.SpanOf(span.Start, span.End-len(marker))}
	return done
}
