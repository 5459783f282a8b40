package refpath

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	nameToken
	textToken
	numberToken
	linkToken
	markToken
)

type token struct {
	kind tokenKind
	Word
}

func (t token) is(mark string) bool { return t.kind == markToken && t.Text == mark }

func (t token) String() string {
	if t.kind == endToken {
		return "the end of the path"
	}
	return source.Quote(t.Text)
}

// Errorf makes an Error.
func Errorf(at source.Span, format string, args ...any) *Error {
	return &Error{Span: at, Message: fmt.Sprintf(format, args...)}
}

var (
	// ignored matches a comment, a continuation mark, and the "#1:" that numbers an alternative.
	ignored   = memo.Regexp(`^(--[^\r\n]*|\\|#\d+ ?:)`)
	lineBreak = memo.Regexp(`[ \t]*\\?[ \t]*\r?\n\s*`)
	patterns  = [...]func() *regexp.Regexp{
		nameToken:   memo.Regexp(`^[A-Za-z]\w*`),
		textToken:   memo.Regexp(`^'([^']|'')*'`),
		numberToken: memo.Regexp(`^[+-]?\d+(\.\d*)?([eE][+-]?\d+)?`),
		linkToken:   memo.Regexp(`^(->|<-|=>|<=|\*>|<\*|=)`),
		markToken:   memo.Regexp(`^[.{}()\[\]<>|!*/]`),
	}
)

// scan returns the tokens, of which the last is an endToken, and the spans of the comments.
func scan(text string) (tokens []token, comments []source.Span, err *Error) {
	for at := 0; ; {
		rest := strings.TrimLeftFunc(text[at:], unicode.IsSpace)
		at = len(text) - len(rest)
		if rest == "" {
			return append(tokens, token{endToken, Word{Span: source.SpanOf(at, at)}}), comments, nil
		}
		if strings.IndexByte(`-\#`, rest[0]) >= 0 {
			if skipped := ignored().FindString(rest); skipped != "" {
				if rest[0] == '-' {
					comments = append(comments, source.SpanOf(at, at+len(skipped)))
				}
				at += len(skipped)
				continue
			}
		}
		next, err := scanToken(rest, at)
		if err != nil {
			return nil, nil, err
		}
		if len(tokens) == MaxTokens {
			return nil, nil, Errorf(next.Span, "limit of %d names and symbols in one path passed", MaxTokens)
		}
		tokens, at = append(tokens, next), int(next.Span.End)
	}
}

func scanToken(rest string, at int) (token, *Error) {
	for kind := nameToken; kind <= markToken; kind++ {
		written := patterns[kind]().FindString(rest)
		if written == "" {
			continue
		}
		found := token{kind, Word{written, source.SpanOf(at, at+len(written))}}
		if kind == textToken {
			found.Text = lineBreak().ReplaceAllString(strings.ReplaceAll(written[1:len(written)-1], "''", "'"), " ")
		}
		return found, nil
	}
	first, size := utf8.DecodeRuneInString(rest)
	span := source.SpanOf(at, at+size)
	switch first {
	case '\'':
		return token{}, Errorf(span, "this string has no closing quote")
	case '"', '‘', '’', '`':
		return token{}, Errorf(span, "a string goes between plain single quotes, as in 'start date'")
	}
	return token{}, Errorf(span, "unexpected %s", source.Quote(string(first)))
}
