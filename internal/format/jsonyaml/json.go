package jsonyaml

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/steplint/steplint/internal/base/hugepages"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
)

// jsonParser appends JSON values to a tree.
type jsonParser struct {
	*tree
	ctx context.Context
	// json is the file's text, with anything that relax tolerates blanked out.
	json    string
	reader  sippingReader
	decoder jsontext.Decoder
	// err ends the parse: the context is done, or a limit is passed.
	err error
}

// sippingReader keeps a decoder whose buffer one long string has grown from reading that far
// ahead for every short value after it.
type sippingReader struct{ strings.Reader }

func (r *sippingReader) Read(buffer []byte) (int, error) {
	const sip = 4096
	return r.Reader.Read(buffer[:min(len(buffer), sip)])
}

// malformed is where and why a decoder gave up.
type malformed struct {
	pos   int
	cause error
}

func parseJSON(ctx context.Context, t *tree, from, end int, deviations *population.Deviations) error {
	text := t.file.Text[:end]
	if from > 0 {
		text = strings.Repeat(" ", from-1) + text[from-1:]
	}
	p := &jsonParser{tree: t, ctx: ctx, json: text}
	// Capacity that goes unused is never touched, and so takes no memory.
	t.nodes = hugepages.Make[node](min(2*strings.Count(text, ":")+strings.Count(text, ","), len(text)/4) + 8)[:0]
	if p.strict() || p.err != nil {
		return p.err
	}
	p.json = t.relax(text, deviations)
	if p.json == text || !p.strict() {
		p.salvage()
	}
	return p.err
}

// strict reads well-formed documents. It leaves the tree empty if there is anything else.
func (p *jsonParser) strict() bool {
	for at := skipBlanks(p.json, 0); at < len(p.json); at = skipBlanks(p.json, at) {
		var failure *malformed
		at, failure = p.value(at, len(p.json))
		if failure != nil {
			// What seems too deep may be many instances that each lack a bracket.
			p.nodes, p.strings, p.err = p.nodes[:0], nil, p.ctx.Err()
			return false
		}
	}
	return true
}

// The builder reports repeated keys itself, and half a surrogate pair is still a character to count.
var decoderOptions = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

var jsonKinds = [256]kind{'n': null, 't': boolean, 'f': boolean, '0': number, '"': quoted, '{': object, '[': list}

// value appends the one value that json[from:limit] starts with, and returns its end.
// On failure the caller must drop what was appended.
func (p *jsonParser) value(from, limit int) (int, *malformed) {
	text, at := p.json, from
	p.reader.Reset(text[from:limit])
	p.decoder.Reset(&p.reader, decoderOptions...)
	containers := make([]index, 0, 16)
	for p.err == nil {
		token, err := p.decoder.ReadToken()
		if err != nil {
			return from, malformedAt(err, from, limit)
		}
		start := at
		for text[start] <= ' ' || text[start] == ',' || text[start] == ':' {
			start++
		}
		at = from + int(p.decoder.InputOffset())
		switch first := token.Kind(); {
		case first == '{' || first == '[':
			containers = append(containers, p.open(jsonKinds[first], start))
			if len(containers) > format.MaxNesting {
				p.err = p.tooDeep(start)
			}
		case first == '}' || first == ']':
			p.close(containers[len(containers)-1], at)
			containers = containers[:len(containers)-1]
		case first != '"':
			p.add(node{kind: jsonKinds[first], pos: uint32(start), end: uint32(at)})
		case strings.IndexByte(text[start:at], '\\') < 0:
			p.add(node{kind: quoted, spelling: inQuotes, pos: uint32(start), end: uint32(at)})
		default:
			decoded := token.String()
			p.addText(quoted, start, at, decoded)
			if lost := population.LostCharacter(p.at(start, at), decoded); lost != nil {
				p.unkept = append(p.unkept, lost)
			}
		}
		if len(p.nodes)%pollInterval == 0 && p.err == nil {
			p.err = p.ctx.Err()
		}
		if len(containers) == 0 {
			return at, nil
		}
	}
	return from, &malformed{pos: at, cause: p.err}
}

func malformedAt(err error, from, limit int) *malformed {
	if syntactic, ok := errors.AsType[*jsontext.SyntacticError](err); ok && !errors.Is(err, io.ErrUnexpectedEOF) {
		return &malformed{pos: min(from+int(syntactic.ByteOffset), limit), cause: syntactic.Err}
	}
	return &malformed{pos: limit, cause: io.ErrUnexpectedEOF}
}

// jsonEnd is population.File.End for JSON. Scanning again lets the tree go once the population is built.
func jsonEnd(text string, start int) int {
	text = text[:clipExtent(text, start, len(text))]
	if start < len(text) && strings.IndexByte(`"{[`, text[start]) >= 0 {
		end, _ := bracketedEnd(text, start)
		return end
	}
	return wordEnd(text, start)
}

// bracketedEnd finds the end of a string, object or list by its quotes and brackets alone.
func bracketedEnd(text string, start int) (end int, closed bool) {
	depth := 0
	for at := start; at < len(text); {
		next := jsonTokenEnd(text, at)
		switch text[at] {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		at = next
		if depth == 0 {
			return at, true
		}
	}
	return len(text), false
}

// jsonTokenEnd passes over a string, a comment or else one byte. A string that is not closed ends with its line.
func jsonTokenEnd(text string, start int) int {
	switch rest := text[start:]; {
	case rest[0] == '"':
		at := 1
		for ; at < len(rest) && rest[at] != '"' && rest[at] != '\n'; at++ {
			if rest[at] == '\\' {
				at++
			}
		}
		return start + min(at+1, len(rest))
	case rest[0] != '/':
	case strings.HasPrefix(rest, "//"):
		return trimmedEnd(text, start, lineEnd(text, start))
	case strings.HasPrefix(rest, "/*"):
		if length := strings.Index(rest[2:], "*/"); length >= 0 {
			return start + length + 4
		}
		return len(text)
	}
	return start + 1
}
