package express

import (
	"strings"
	"unicode/utf8"

	"github.com/steplint/steplint/internal/source"
)

const (
	// MaxNesting bounds brackets, statements and declarations inside each other.
	MaxNesting = 256
	// MaxHeight bounds an expression's tree, which a long chain of operators also deepens.
	MaxHeight = 5000
	// MaxSharing bounds the names before one ":". Each has its own copy of the type and value.
	MaxSharing = 256
	// MaxIntervals bounds intervals in each other's middle operand, which walks visit twice.
	MaxIntervals = 4
)

type parser struct {
	file *source.File
	tok  token
	// previousEnd is where the last consumed token ended.
	previousEnd uint32
	depth       int
	words       words
	// skims is set by Skim.
	skims bool
	// Nodes come from slabs: a long form has half a million of them.
	slabSize int
	exprs    []Expr
	args     []*Expr
	// listed is a stack of the items of the lists that are being read.
	listed []*Expr
	// ahead holds the later parts of a large file, which other goroutines parse.
	ahead []*chunk
}

// Parse reads every schema of a file. It stops at the first syntax error, a *source.Error.
func Parse(file *source.File) ([]*Schema, error) { return parseFile(file, false) }

func parseFile(file *source.File, skims bool) ([]*Schema, error) {
	return parseWith(newParser(file, len(file.Text)), 0, func(p *parser) []*Schema {
		p.skims, p.ahead = skims, parseAhead(file, skims)
		schemas := []*Schema{p.schema()}
		for p.tok.kind != endOfFile {
			schemas = append(schemas, p.schema())
		}
		return schemas
	})
}

// Fragment is EXPRESS outside a schema: any number of functions, and then perhaps an expression.
type Fragment struct {
	File      *source.File
	Functions []*Algorithm
	Expr      *Expr
}

// ParseFragment is Parse for a Fragment.
func ParseFragment(file *source.File) (*Fragment, error) {
	return parseWith(newParser(file, len(strings.TrimSpace(file.Text))), 0, func(p *parser) *Fragment {
		fragment := &Fragment{File: file}
		for p.at("function") {
			fragment.Functions = append(fragment.Functions, p.algorithm(Function, "end_function"))
		}
		if p.tok.kind != endOfFile {
			fragment.Expr = p.expr()
			p.accept(";")
		}
		if p.tok.kind != endOfFile {
			p.expected("the end of the expression")
		}
		return fragment
	})
}

// newParser takes about as much memory as suits a text of some length.
func newParser(file *source.File, length int) *parser {
	const bytesPerNode, largestSlab = 64, 256
	return &parser{file: file, words: newWords(length), slabSize: min(8+length/bytesPerNode, largestSlab)}
}

func parseWith[T any](p *parser, start uint32, whole func(*parser) T) (parsed T, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *source.Error:
			err = cause
		default:
			panic(cause)
		}
	}()
	p.resumeAt(start)
	return whole(p), nil
}

func (p *parser) fail(span source.Span, format string, args ...any) {
	panic(source.Errorf(source.Place{File: p.file, Span: span}, format, args...))
}

func (p *parser) expected(what string) {
	found := "the end of the file"
	if p.tok.kind != endOfFile {
		found = source.Quote(p.file.Slice(p.tok.span))
	}
	if p.tok.kind == symbolToken && p.tok.text[0] >= utf8.RuneSelf {
		found += "; outside strings and remarks, EXPRESS allows only ASCII"
	}
	p.fail(p.tok.span, "expected %s, found %s", what, found)
}

// next is not inlined, so that accept is, and compares with a constant.
//
//go:noinline
func (p *parser) next() { p.resumeAt(p.tok.span.End) }

func (p *parser) resumeAt(offset uint32) { p.previousEnd, p.tok = offset, p.tokenAt(offset) }

func (p *parser) peek() token { return p.tokenAt(p.tok.span.End) }

func (p *parser) tokenAt(offset uint32) token {
	text := p.file.Text
	start, unclosed := skipBlanks(text, int(offset))
	if unclosed >= 0 {
		p.fail(source.SpanOf(unclosed, unclosed+2), "this remark is never closed with *)")
	}
	if start >= len(text) {
		return token{kind: endOfFile, span: source.SpanOf(start, start)}
	}
	kind, end := scanToken(text, start)
	tok := token{kind: kind, text: text[start:end]}
	switch {
	case kind == identToken:
		tok = *p.words.token(tok.text)
	case kind == symbolToken && len(tok.text) == 1:
		tok.operator = shortOperators[text[start]]
	case kind == symbolToken:
		tok.operator = binaryOperators[tok.text]
	case kind == unclosedToken:
		p.fail(source.SpanOf(start, end), "this string is never closed")
	}
	tok.span = source.SpanOf(start, end)
	return tok
}

func (p *parser) at(text string) bool { return p.tok.text == text }

func (p *parser) accept(text string) bool {
	if p.tok.text != text {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(texts ...string) {
	for _, text := range texts {
		if p.accept(text) {
			continue
		}
		if isLetter(text[0]) {
			p.expected(strings.ToUpper(text))
		}
		p.expected(`"` + text + `"`)
	}
}

func (p *parser) ident() Ident {
	if p.tok.kind == keywordToken {
		p.fail(p.tok.span, "expected a name, found the reserved word %s", strings.ToUpper(p.tok.text))
	}
	if p.tok.kind != identToken {
		p.expected("a name")
	}
	id := Ident{Name: p.file.Slice(p.tok.span), Key: p.tok.text, Span: p.tok.span}
	p.next()
	return id
}

func commaList[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

func bracketedList[T any](p *parser, item func() T) []T {
	p.expect("(")
	items := commaList(p, item)
	if !p.accept(")") {
		p.expected(`"," or ")"`)
	}
	return items
}

// sharedNames parses the names that share a type, and the colon after them.
func sharedNames[T any](p *parser, item func() T) []T {
	start := p.tok.span
	items := commaList(p, item)
	if len(items) > MaxSharing {
		p.fail(start, "limit of %d names in one declaration passed", MaxSharing)
	}
	p.expect(":")
	return items
}

func (p *parser) enter() {
	p.depth++
	if p.depth > MaxNesting {
		p.fail(p.tok.span, "nesting limit of %d levels passed", MaxNesting)
	}
}

func (p *parser) leave() { p.depth-- }

func (p *parser) spanFrom(start uint32) source.Span {
	return source.Span{Start: start, End: p.previousEnd}
}
