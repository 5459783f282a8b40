package lsptest

import (
	"regexp"
	"strings"
	"unicode/utf16"
)

// Position counts UTF-16 units.
type Position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// Range is what the protocol calls so.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// Location is a range of a document.
type Location struct {
	URI   string
	Range Range
}

// Edit replaces a range.
type Edit struct {
	Range   Range
	NewText string
}

var lineBreak = regexp.MustCompile("\r\n|\n|\r")

// PositionAt returns the position of a byte offset.
func PositionAt(text string, offset int) Position {
	lines := lineBreak.Split(text[:offset], -1)
	return Position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

// RangeOf returns the range of the last place at which the text has a word.
func RangeOf(text, word string) Range {
	start := strings.LastIndex(text, word)
	return Range{PositionAt(text, start), PositionAt(text, start+len(word))}
}

// Offset is the inverse of PositionAt.
func (p Position) Offset(text string) int {
	start := 0
	if p.Line > 0 {
		start = lineBreak.FindAllStringIndex(text, p.Line)[p.Line-1][1]
	}
	return start + len(string(utf16.Decode(utf16.Encode([]rune(text[start:]))[:p.Character])))
}

// In returns what a text has in the range.
func (r Range) In(text string) string { return text[r.Start.Offset(text):r.End.Offset(text)] }

// At makes the parameters of a request about a position.
func At(path string, position Position) Object {
	return Object{"textDocument": Object{"uri": URI(path)}, "position": position, "context": Object{"includeDeclaration": true, "triggerKind": 1}}
}
