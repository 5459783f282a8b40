package refpath

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/source"
)

// The limits of one path.
const (
	MaxNesting = 32
	MaxTokens  = 5000
)

// Parse returns a path and the spans of its comments.
func Parse(text string) (Path, []source.Span, *Error) {
	tokens, comments, err := scan(text)
	if err != nil {
		return Path{}, nil, err
	}
	p := &parser{tokens: tokens}
	path, err := p.path("")
	return path, comments, err
}

type parser struct {
	tokens    []token
	at, depth int
}

func (p *parser) peek(ahead int) token { return p.tokens[min(p.at+ahead, len(p.tokens)-1)] }

func (p *parser) take() token {
	p.at++
	return p.peek(-1)
}

func (p *parser) expected(what string) *Error {
	return Errorf(p.peek(0).Span, "expected %s, found %s", what, p.peek(0))
}

// match takes tokens of a form, in which "" is any name, and returns the names.
func (p *parser) match(form ...string) ([]Word, *Error) {
	var names []Word
	for _, wanted := range form {
		switch {
		case wanted == "" && p.peek(0).kind == nameToken:
			names = append(names, p.take().Word)
		case wanted == "":
			return nil, p.expected("a name")
		case p.peek(0).is(wanted):
			p.take()
		default:
			return nil, p.expected(source.Quote(wanted))
		}
	}
	return names, nil
}

// path reads up to a closing mark, or up to the end if that is "".
func (p *parser) path(closer string) (Path, *Error) {
	var path Path
	for {
		link := None
		if p.peek(0).kind == linkToken {
			link = Link(p.take().Text)
		}
		switch next := p.peek(0); {
		case len(path.Terms) > 0 && (next.is(closer) || next.kind == endToken && closer == "" && link == None):
			path.Open = link
			return path, nil
		case len(path.Terms) > 0 && closer != "" && next.kind == endToken:
			return path, p.expected(source.Quote(closer))
		}
		term, err := p.term()
		if err != nil {
			return path, err
		}
		term.Link, term.Span.End = link, p.peek(-1).Span.End
		path.Terms = append(path.Terms, term)
	}
}

var enclosures = map[string]struct {
	kind   Kind
	closer string
}{"{": {Constraint, "}"}, "[": {AllOf, "]"}, "(": {Alternatives, ")"}, "<": {AnyOf, ">"}, "|": {Exactly, "|"}}

func (p *parser) term() (*Term, *Error) {
	first := p.peek(0)
	term := &Term{Span: first.Span}
	_, encloses := enclosures[first.Text]
	switch {
	case first.kind == nameToken:
		return term, p.named(term)
	case first.kind == textToken:
		term.Kind, term.Name = Text, p.take().Word
	case first.kind == numberToken:
		term.Kind, term.Name = Number, p.take().Word
	case first.is("."):
		names, err := p.match(".", "", ".")
		if err != nil {
			return nil, err
		}
		term.Kind, term.Name = Item, names[0]
	case first.is("/"):
		return term, p.template(term)
	case first.is("!"):
		return term, p.marked(term, Negation)
	case first.is("*"):
		return term, p.marked(term, Continued)
	case encloses:
		return term, p.enclosed(term)
	default:
		return nil, p.expected("a name or a section")
	}
	return term, nil
}

func (p *parser) named(term *Term) *Error {
	term.Name = p.take().Word
	if p.peek(0).is(".") {
		names, err := p.match(".", "")
		if err != nil {
			return err
		}
		term.Kind, term.Attribute = Attribute, names[0]
	}
	for p.peek(0).is("[") && p.peek(2).is("]") {
		index, written := AnyElement, p.peek(1)
		if written.kind == numberToken {
			index, _ = strconv.Atoi(written.Text)
			if index < 1 {
				return Errorf(written.Span, "an index is i, n or a whole number from 1")
			}
		} else if written.kind != nameToken || len(written.Text) > 1 || !strings.Contains("ijkn", written.Text) {
			break
		}
		term.Indexes, p.at = append(term.Indexes, index), p.at+3
	}
	return nil
}

func (p *parser) template(term *Term) *Error {
	names, err := p.match("/", "", "(", "", ")", "/")
	if err != nil {
		return err
	}
	term.Kind, term.Attribute, term.Name = Template, names[0], names[1]
	term.Attribute.Text = strings.ToLower(names[0].Text)
	if known := []string{SubtypeTemplate, SupertypeTemplate, MappingOfTemplate}; !slices.Contains(known, term.Attribute.Text) {
		return Errorf(names[0].Span, "unknown template %s%s", source.Quote(names[0].Text),
			suggest.Phrase(strings.ToUpper(suggest.Closest(names[0].Text, slices.Values(known)))))
	}
	return nil
}

// marked reads !{} or *{}.
func (p *parser) marked(term *Term, kind Kind) *Error {
	p.take()
	if !p.peek(0).is("{") {
		return p.expected(`"{"`)
	}
	term.Kind = kind
	return p.section(term, "}")
}

func (p *parser) enclosed(term *Term) *Error {
	opener := p.peek(0).Text
	enclosure := enclosures[opener]
	term.Kind = enclosure.kind
	for more := true; more; more = term.Kind != Constraint && term.Kind != Exactly && p.peek(0).is(opener) {
		if err := p.section(term, enclosure.closer); err != nil {
			return err
		}
	}
	// A star between two sections belongs to the one that it touches.
	star := p.peek(0)
	if star.is("*") && (term.Kind == Constraint || term.Kind == Alternatives) && (star.Span.Start == p.peek(-1).Span.End || !p.peek(1).is("{")) {
		p.take()
		term.Kind = Repeated
	}
	return nil
}

func (p *parser) section(term *Term, closer string) *Error {
	if opener := p.take(); p.depth == MaxNesting {
		return Errorf(opener.Span, "limit of %d nested sections passed", MaxNesting)
	}
	p.depth++
	section, err := p.path(closer)
	p.take()
	p.depth--
	term.Sections = append(term.Sections, section)
	return err
}
