package halftyped

import (
	"strings"

	"github.com/steplint/steplint/internal/express"
)

// Declaration is something that EXPRESS text gives a name.
type Declaration struct {
	Span
	Name Span
	// Keyword is in lower case: the word that opens the declaration, or else the section that it is
	// in, such as "derive" or "where". For an explicit attribute it is "attribute".
	Keyword  string
	Children []*Declaration
}

// outliner follows the declarations that are open at a token.
type outliner struct {
	text string
	// open starts with the file itself.
	open []*Declaration
	// section is the keyword of the members that may come next, or "".
	section string
	// start is where the current statement starts, or -1. It declares members, whose names end at its first colon.
	start    int
	members  []*Declaration
	isNaming bool
	// opener is the keyword that awaits its name.
	opener   string
	previous Span
}

// OutlineExpress returns the schemas of a file, with all that they declare.
func OutlineExpress(text string) []*Declaration {
	o := &outliner{text: text, open: []*Declaration{{}}, start: -1}
	for token := range express.Tokens(text) {
		span := Span{int(token.Start), int(token.End)}
		o.take(strings.ToLower(text[span.Start:span.End]), span)
		o.previous = span
	}
	o.closeTo(1)
	return o.open[0].Children
}

func opensDeclaration(word string) bool {
	switch word {
	case "schema", "entity", "type", "function", "procedure", "rule", "subtype_constraint":
		return true
	}
	return false
}

// IsName reports whether an EXPRESS token is a word.
func IsName(token string) bool { return token != "" && 'a' <= token[0]|0x20 && token[0]|0x20 <= 'z' }

func (o *outliner) take(word string, at Span) {
	opener := o.opener
	o.opener = ""
	switch closed, closes := strings.CutPrefix(word, "end_"); {
	case opensDeclaration(word):
		o.enter("")
		o.closeTo(o.depthFor(word))
		o.opener = word
	case closes && opensDeclaration(closed):
		o.enter("")
		o.close(closed, at)
	case opener != "" && IsName(word):
		o.open = append(o.open, o.add(&Declaration{Span: Span{o.previous.Start, at.End}, Name: at, Keyword: opener}))
	case word == "constant" || word == "derive" || word == "inverse" || word == "where" || word == "unique" && o.start < 0:
		o.enter(word)
	case word == "end_constant":
		o.enter("")
	case word == ";":
		o.extend(at)
		if o.section == "" && o.innermost().Keyword == "entity" {
			o.section = "attribute"
		}
		o.enter(o.section)
	default:
		o.continueStatement(word, at)
	}
}

func (o *outliner) continueStatement(word string, at Span) {
	if o.start < 0 {
		o.start, o.isNaming = at.Start, o.section != ""
	}
	isLabelled := o.section == "where" || o.section == "unique"
	switch {
	case !o.isNaming:
	case word == ":" || word == "," && !isLabelled:
		if o.previous.Start >= o.start && IsName(o.text[o.previous.Start:o.previous.End]) {
			o.members = append(o.members, o.add(&Declaration{Span: Span{o.start, at.End}, Name: o.previous, Keyword: o.section}))
		}
		o.isNaming = word == ","
	case isLabelled && at.Start > o.start:
		o.isNaming = false
	}
	o.extend(at)
}

func (o *outliner) innermost() *Declaration { return o.open[len(o.open)-1] }

func (o *outliner) add(d *Declaration) *Declaration {
	o.innermost().Children = append(o.innermost().Children, d)
	return d
}

func (o *outliner) extend(to Span) {
	if len(o.members) > 0 {
		o.members[len(o.members)-1].End = to.End
	}
}

// enter ends the statement, all of whose members reach as far as the last.
func (o *outliner) enter(section string) {
	for _, member := range o.members {
		member.End = o.members[len(o.members)-1].End
	}
	o.section, o.start, o.members = section, -1, nil
}

// depthFor ends the declarations that cannot hold a new one, in case their END is not typed yet.
func (o *outliner) depthFor(keyword string) int {
	switch outer := o.innermost().Keyword; {
	case keyword == "schema":
		return 1
	case outer == "entity" || outer == "type" || outer == "subtype_constraint" || len(o.open) > maxDepth:
		return len(o.open) - 1
	}
	return len(o.open)
}

func (o *outliner) close(keyword string, at Span) {
	for depth := len(o.open) - 1; depth > 0; depth-- {
		if d := o.open[depth]; d.Keyword == keyword {
			o.closeTo(depth)
			d.End = at.End
			if strings.HasPrefix(o.text[at.End:], ";") {
				d.End++
			}
			return
		}
	}
}

func (o *outliner) closeTo(depth int) {
	o.enter("")
	for _, d := range o.open[depth:] {
		d.End = o.previous.End
	}
	o.open = o.open[:depth]
}
