package express

import (
	"strings"
	"sync"

	"github.com/steplint/steplint/internal/source"
)

// Skim is Parse for a text that is known to be sound. It parses a domain rule, or the statements of
// a function, when they are first asked for. They are most of a long form, and one file needs few.
func Skim(file *source.File) ([]*Schema, error) { return parseFile(file, true) }

// deferred passes the text up to the offset that end finds, and returns how to parse it then.
func deferred[T any](p *parser, end func(text string, from int) int, parse func(*parser) T) func() T {
	if !p.skims {
		parsed := parse(p)
		return func() T { return parsed }
	}
	file, start, stop := p.file, p.tok.span.Start, uint32(end(p.file.Text, int(p.tok.span.Start)))
	p.resumeAt(stop)
	return sync.OnceValue(func() T {
		parsed, err := parseWith(newParser(file, int(stop-start)), start, parse)
		if err != nil {
			panic(err) // the text was not sound
		}
		return parsed
	})
}

// clauseEnd returns the offset of the semicolon after an expression.
func clauseEnd(text string, from int) int { return nextInCode(text, from, ';') }

// bodyEnd returns the offset of the next END_FUNCTION or END_PROCEDURE.
func bodyEnd(text string, from int) int {
	const before = len("end")
	for at := nextInCode(text, from, '_'); at < len(text); at = nextInCode(text, at+1, '_') {
		if start := at - before; text[start]|0x20 == 'e' && !isWordByte(text[start-1]) {
			if word := text[start:skipWhile(text, at, isWordByte)]; strings.EqualFold(word, "end_function") || strings.EqualFold(word, "end_procedure") {
				return start
			}
		}
	}
	return len(text)
}

// stops holds the bytes that nextInCode may be asked for, and those that may start a string or a remark.
var stops = [256]bool{';': true, '_': true, '\'': true, '"': true, '(': true, '-': true}

// nextInCode returns the offset of the next such byte outside strings and remarks, or the end of the text.
func nextInCode(text string, at int, wanted byte) int {
	for ; at < len(text); at++ {
		switch c := text[at]; {
		case !stops[c]:
		case c == wanted:
			return at
		case c == '\'' || c == '"':
			_, end := scanString(text, at)
			at = end - 1
		case c == '(' || c == '-':
			end, _ := skipBlanks(text, at)
			at = max(at, end-1)
		}
	}
	return at
}
