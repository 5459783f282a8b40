package jsonyaml

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/format"
)

const blanks = " \t\r\n"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

func skipBlanks(text string, at int) int {
	for at < len(text) && isBlank(text[at]) {
		at++
	}
	return at
}

// trimmedEnd moves an end back over white space.
func trimmedEnd(text string, start, end int) int {
	return start + len(strings.TrimRight(text[start:end], blanks))
}

func lineEnd(text string, at int) int {
	if length := strings.IndexByte(text[at:], '\n'); length >= 0 {
		return at + length
	}
	return len(text)
}

// indentAt returns the indentation of what starts at an offset, or -1 if it is not first on its line.
func indentAt(text string, at int) int {
	start := len(strings.TrimRight(text[:at], " \t"))
	if start > 0 && text[start-1] != '\n' {
		return -1
	}
	return at - start
}

// line is a line that is not empty. Its text has no white space around it, and starts at pos.
type line struct {
	pos, indent int
	text        string
}

func (l line) start() int { return l.pos - l.indent }

func (l line) endsIn(marks string) bool { return strings.TrimRight(l.text, marks) != l.text }

func lineAt(text string, at int) line {
	return line{pos: at, indent: max(indentAt(text, at), 0), text: text[at:trimmedEnd(text, at, lineEnd(text, at))]}
}

// linesFrom yields the lines that start at or after from, which is the start or the end of a line.
func linesFrom(text string, from int) iter.Seq[line] {
	return func(yield func(line) bool) {
		for at := skipBlanks(text, from); at < len(text); {
			l := lineAt(text, at)
			if !yield(l) {
				return
			}
			at = skipBlanks(text, at+len(l.text))
		}
	}
}

// wordEnd finds the end of whatever starts at an offset, without knowing the syntax around it.
func wordEnd(text string, start int) int {
	rest := text[start:clipExtent(text, start, len(text))]
	length := strings.IndexAny(rest, blanks+`,:[]{}"'`)
	switch {
	case length < 0:
		length = len(rest)
	case length == 0 && !isBlank(rest[0]):
		length = 1
	}
	return start + length
}

func clipExtent(text string, start, end int) int {
	if end-start <= format.MaxExtent {
		return end
	}
	for end = start + format.MaxExtent; !utf8.RuneStart(text[end]); {
		end--
	}
	return end
}
