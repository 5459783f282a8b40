// Package xmlscan splits XML into tokens, and checks that it is well formed.
//
// Unlike encoding/xml it gives the offset of every attribute and copies nothing, which makes it
// several times faster. It reads no DTD, and knows only the five predefined entities.
package xmlscan

import (
	"fmt"
	"strings"
)

// Kind tells what a token is.
type Kind uint8

// The kinds of token. An empty-element tag is a Start and then an End.
const (
	EOF Kind = iota
	Start
	End
	// Text is character data or one CDATA section.
	Text
	Comment
	Doctype
	// Instruction is a processing instruction, or the XML declaration.
	Instruction
	// Stray is an end tag where no element is open.
	Stray
	// Fault is text that is not well formed. The scanner stays at it.
	Fault
)

// Element is an element's name as written, and the offset of the "<" of its tag.
type Element struct {
	Name string
	Pos  int
}

// Scanner holds the current token of a text.
type Scanner struct {
	Kind Kind
	// Element has the offset of any token, and the name of a tag or instruction.
	Element
	// Attributes are those of a Start, until the next one.
	Attributes []Attribute
	// Value is that of a Text, Comment or Instruction.
	Value Value
	// Problem describes a Fault.
	Problem string
	// CutShort is set if the Fault is that the text ends too soon.
	CutShort bool

	text string
	at   int
	open []Element
	// empty is set between the two tokens of an empty-element tag.
	empty bool
}

// New returns a scanner that starts at an offset, with no element open. It accepts any number of
// elements and text there, so the caller decides what may stand outside the root.
func New(text string, at int) *Scanner { return &Scanner{text: text, at: at} }

// Resume goes on at an offset, as if these elements were open.
func (s *Scanner) Resume(at int, open []Element) {
	*s = Scanner{text: s.text, at: at, open: append(s.open[:0], open...)}
}

// Open returns the elements that are open, from the outside in, until the next token.
func (s *Scanner) Open() []Element { return s.open }

// Offset is where the current token ends.
func (s *Scanner) Offset() int { return s.at }

// SelfClosing reports whether the current Start is an empty-element tag.
func (s *Scanner) SelfClosing() bool { return s.empty }

// Next reads a token.
func (s *Scanner) Next() Kind {
	switch text, at := s.text, s.at; {
	case s.Kind == Fault:
	case s.empty:
		s.Kind, s.empty, s.open = End, false, s.open[:len(s.open)-1]
	case at == len(text):
		s.Kind, s.Pos = EOF, at
		if len(s.open) > 0 {
			s.cutShort("<" + clip(s.open[len(s.open)-1].Name) + ">")
		}
	case text[at] != '<':
		s.characters()
	case at+1 == len(text):
		s.cutShort("a tag")
	case text[at+1] == '/':
		s.endTag()
	case text[at+1] == '!' || text[at+1] == '?':
		s.markup()
	default:
		s.startTag()
	}
	return s.Kind
}

// SkipBlanks passes the white space before the next token, for a caller to whom it means nothing.
func (s *Scanner) SkipBlanks() {
	if !s.empty {
		s.at = skipBlanks(s.text, s.at)
	}
}

// Peek tells what the current Start holds first, apart from white space and comments: a Start
// with its name, Text, or else End.
func (s *Scanner) Peek() (Kind, string) {
	for at := s.at; !s.empty; {
		at = skipBlanks(s.text, at)
		rest := s.text[at:]
		switch {
		case len(rest) < 2 || rest[0] == '<' && rest[1] == '/':
			return End, ""
		case rest[0] == '<' && classes[rest[1]]&nameStart != 0:
			return Start, s.text[at+1 : NameEnd(s.text, at+1)]
		case !strings.HasPrefix(rest, "<?") && !strings.HasPrefix(rest, commentOpener):
			return Text, ""
		}
		ahead := Scanner{text: s.text, at: at}
		if ahead.Next() == Fault {
			break
		}
		at = ahead.at
	}
	return End, ""
}

// Fail makes the current token a Fault at an offset, unless it is one already.
func (s *Scanner) Fail(at int, format string, args ...any) {
	if s.Kind != Fault {
		s.Kind, s.Pos, s.Problem, s.empty = Fault, at, fmt.Sprintf(format, args...), false
	}
}

func (s *Scanner) cutShort(inside string) {
	s.Fail(len(strings.TrimRight(s.text, Blanks)), "the file ends inside %s, and may be cut short", inside)
	s.CutShort = true
}

// expected fails at an offset in a tag.
func (s *Scanner) expected(at int, what string) {
	if at >= len(s.text) {
		s.cutShort("a tag")
	} else {
		s.Fail(at, "expected %s, found %q", what, firstRune(s.text[at:]))
	}
}

func clip(name string) string {
	const enough = 80
	if len(name) > enough {
		return strings.ToValidUTF8(name[:enough], "") + "..."
	}
	return name
}
