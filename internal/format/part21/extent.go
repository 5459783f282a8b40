package part21

import (
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// NewFile prepares decoded text for reading as Part 21.
func NewFile(file *source.File) *population.File {
	return &population.File{
		File: file, Format: Format{},
		End: func(start uint32) uint32 { return uint32(valueEnd(file.Text, int(start))) },
	}
}

// valueEnd finds the end of a parameter, or of an instance's name together with its entity's.
func valueEnd(text string, start int) int {
	if start >= len(text) {
		return len(text)
	}
	s := newScanner(text[:min(start+format.MaxExtent, len(text))], start)
	first := tokenEnd(s.text, start)
	if text[start] != '(' {
		s.at = first
	}
	if text[start] == '#' && s.accept('=') && classes[s.peek()]&keywordBytes != 0 {
		return tokenEnd(s.text, s.at)
	}
	if text[start] != '(' && (classes[text[start]]&(upper|lower) == 0 || s.peek() != '(') {
		return first
	}
	for depth := 0; s.peek() != 0 && s.peek() != ';'; {
		switch s.text[s.at] {
		case '(':
			depth++
		case ')':
			depth--
		}
		s.at = tokenEnd(s.text, s.at)
		if depth == 0 {
			return s.at
		}
	}
	return first
}

// tokenEnd finds the end of the token at start, however malformed it is.
func tokenEnd(text string, start int) int {
	switch c := text[start]; {
	case c == '\'':
		if end := stringEnd(text[:min(start+format.MaxExtent, len(text))], start); end > 0 {
			return end
		}
	case c == '"':
		if length := strings.IndexByte(text[start+1:min(start+format.MaxExtent, len(text))], '"'); length >= 0 {
			return start + length + 2
		}
	case c == '#' || c == '@' || c == '!':
		return runEnd(text, start+1, keywordBytes)
	case classes[c]&numberBytes != 0:
		return runEnd(text, start, numberBytes)
	}
	_, size := utf8.DecodeRuneInString(text[start:])
	return start + size
}
