package classes

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/memo"
	"github.com/steplint/steplint/internal/source"
)

var errNesting = fmt.Errorf("nesting limit of %d levels passed", maxNesting)

const nameCharacter = `(?:[\w:%\x{b7}-\x{10ffff}-]|\\.)`

var (
	blanks = memo.Regexp(`^(?:\s+|#.*)*`)
	// turtleToken is an IRI, a string, a number, a name or a mark. No name or number ends in a full stop.
	turtleToken = memo.Regexp(`^(?:<[^<>\s]*>|(?s:"""(?:\\.|[^\\])*?"""|\x27{3}(?:\\.|[^\\])*?\x27{3})|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|` +
		`[+-]?\d*\.?\d+(?:[eE][+-]?\d+)?|@?` + nameCharacter + `(?:\.*` + nameCharacter + `)*|\^\^|[.;,()\[\]])`)
	plainLiteral = memo.Regexp(`^(?:["'+\-.\d].|\d$|true$|false$)`)
	escape       = memo.Regexp(`\\(?:u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|.)`)
)

// turtleReader keeps the first fault, after which every token is the end of the file.
type turtleReader struct {
	file     *source.File
	add      triple
	prefixes map[string]string
	token    string
	start    int
	err      error
}

func readTurtle(file *source.File, add triple) error {
	r := &turtleReader{file: file, add: add, prefixes: map[string]string{}}
	for r.next(); r.token != ""; {
		r.statement()
	}
	return r.err
}

func (r *turtleReader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = source.Errorf(source.Place{File: r.file, Span: source.SpanOf(r.start, r.start+len(r.token))}, format, args...)
	}
	r.token, r.start = "", len(r.file.Text)
}

func (r *turtleReader) expected(what string) {
	if r.token == "" {
		r.fail("expected %s, found the end of the file", what)
	}
	r.fail("expected %s, found %s", what, source.Quote(r.token))
}

// next returns the token that it has passed.
func (r *turtleReader) next() string {
	passed := r.token
	r.start += len(passed)
	r.start += len(blanks().FindString(r.file.Text[r.start:]))
	r.token = turtleToken().FindString(r.file.Text[r.start:])
	if r.token == "" && r.start < len(r.file.Text) {
		r.fail("this is no part of Turtle; is a string or an IRI left open?")
	}
	return passed
}

func (r *turtleReader) accept(token string) bool { return r.token == token && r.next() != "" }

func (r *turtleReader) expect(token string) {
	if !r.accept(token) {
		r.expected(strconv.Quote(token))
	}
}

func (r *turtleReader) statement() {
	keyword, needsStop := strings.CutPrefix(strings.ToLower(r.token), "@")
	switch keyword {
	case "prefix":
		r.next()
		if !strings.HasSuffix(r.token, ":") {
			r.expected(`a prefix that ends in ":"`)
		}
		prefix := r.next()
		r.prefixes[prefix] = r.namespace()
	case "base":
		r.next()
		r.iri()
	default:
		needsStop = true
		r.properties(r.term(0), 0)
	}
	if needsStop {
		r.expect(".")
	}
}

func (r *turtleReader) properties(subject string, depth int) {
	for more := true; more && r.token != "." && r.token != "]"; more = r.accept(";") {
		if r.token == ";" {
			continue
		}
		predicate := rdfType
		if !r.accept("a") {
			predicate = r.iri()
		}
		for more := true; more; more = r.accept(",") {
			r.add(subject, predicate, r.term(depth))
		}
	}
}

// term returns "" for all but an IRI.
func (r *turtleReader) term(depth int) string {
	switch {
	case depth > maxNesting:
		r.fail("%v", errNesting)
	case r.accept("["):
		r.properties("", depth+1)
		r.expect("]")
	case r.accept("("):
		for r.err == nil && !r.accept(")") {
			r.term(depth + 1)
		}
	case strings.HasPrefix(r.token, "_:"):
		r.next()
	case !plainLiteral().MatchString(r.token):
		return r.iri()
	default:
		r.next()
		if strings.HasPrefix(r.token, "@") {
			r.next()
		} else if r.accept("^^") {
			r.iri()
		}
	}
	return ""
}

func (r *turtleReader) iri() string {
	prefix, local, isName := strings.Cut(r.token, ":")
	space, declared := r.prefixes[prefix+":"]
	switch {
	case strings.HasPrefix(r.token, "<"):
		return unescaped(strings.Trim(r.next(), "<>"))
	case !isName || plainLiteral().MatchString(r.token):
		r.expected("a name such as owl:Class, or an IRI in <>")
	case !declared:
		r.fail("the prefix %s is not declared; add a @prefix line for it", source.Quote(prefix+":"))
	}
	r.next()
	return space + unescaped(local)
}

// namespace reads the IRI of a prefix. Of a long one, which would be copied for each use, it keeps only what is part of
// a class's name. No vocabulary that we know is so long.
func (r *turtleReader) namespace() string {
	start := r.start
	iri := r.iri()
	if len(iri) <= maxEntity {
		return iri
	}
	if len(localName(iri)) > maxEntity {
		r.start, r.token = start, ""
		r.fail(`limit of %d bytes passed, for what a prefix has after its last "#", ":" or "/"`, maxEntity)
	}
	return "#" + localName(iri)
}

func unescaped(text string) string {
	return escape().ReplaceAllStringFunc(text, func(written string) string {
		code, err := strconv.ParseInt(written[2:], 16, 32)
		if err != nil {
			return written[1:]
		}
		return string(rune(code))
	})
}
