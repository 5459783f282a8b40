package part21

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// section is a keyword that opens or closes a section, with the number of instances before it.
type section struct {
	keyword string
	span    source.Span
	after   int
}

const (
	anchorSection    = "ANCHOR"
	referenceSection = "REFERENCE"
	signatureSection = "SIGNATURE"
)

// statements reads up to the first statement that starts at or after limit. It does not need to
// know which section it is in, so a reader can start in the middle of the file.
func (r *reader) statements(limit int, stopped func() bool) {
	const checkEvery = 4096
	for count := 1; r.err == nil && (count%checkEvery != 0 || !stopped()); count++ {
		c := r.peek()
		switch start := r.at; {
		case r.failure != nil:
			r.recover(diag.NoInstance, start)
		case start >= limit:
			return
		case c == '#':
			if r.plain || !r.usualInstance() {
				r.instance()
			}
		default:
			r.sectionStatement()
			if r.failure != nil {
				r.recover(diag.NoInstance, start)
			}
			r.reportDamage(diag.NoInstance)
		}
	}
}

func (r *reader) sectionStatement() {
	start := r.at
	// No delimiter parts SIGNATURE from its content.
	if end := follows(r.text, start, signatureSection); end > 0 {
		r.at = end
		r.skipSignature(start)
		return
	}
	keyword := r.sectionKeyword(dataSection, endSection, endOfFile, anchorSection, referenceSection)
	if keyword == "" {
		r.expected(`an instance such as "#1=..."`)
		if hasKeyword(r.text, start, endScopeKeyword) {
			r.failure.habit = scopeEnd
		}
		return
	}
	span := source.SpanOf(start, r.at)
	if keyword == dataSection || keyword == endSection || keyword == endOfFile {
		r.sections = append(r.sections, section{keyword, span, len(r.instances)})
	}
	if keyword == dataSection && r.peek() == '(' {
		stored := r.cells
		r.parameters(0)
		r.stack, r.cells = r.stack[:0], stored
	}
	if r.failure == nil && !r.accept(';') {
		r.report(diag.Syntax, diag.NoInstance, span, `%s does not end with ";"`, keyword)
	}
	if keyword == anchorSection || keyword == referenceSection {
		r.linkSection(keyword)
	}
}

// skipSignature passes base64 text, which is not verified.
func (r *reader) skipSignature(start int) {
	r.accept(';')
	end := strings.IndexByte(r.text[r.at:], ';')
	if end < 0 || !strings.HasSuffix(strings.TrimSpace(withoutBreaks(r.text[r.at:r.at+end])), endSection) {
		r.fail(start, `the SIGNATURE section does not end with "ENDSEC;"`)
		return
	}
	r.at += end + 1
}

// linkSection reads the entries of an ANCHOR or REFERENCE section. No URI is ever followed.
func (r *reader) linkSection(keyword string) {
	for r.failure == nil && r.sectionKeyword(endSection) == "" {
		start := r.at
		if start == len(r.text) || r.sectionKeyword(dataSection) != "" {
			r.at = start
			r.report(diag.Syntax, diag.NoInstance, r.pop.Place(uint32(start)).Span, `the %s section does not end with "ENDSEC;"`, keyword)
			return
		}
		if keyword == anchorSection {
			r.anchor()
		} else {
			r.externalName()
		}
		if r.failure != nil || !r.expect(';') {
			r.recover(diag.NoInstance, start)
		}
		r.reportDamage(diag.NoInstance)
	}
	r.expect(';')
}

func (r *reader) uri() {
	if !r.expect('<') {
		return
	}
	length := strings.IndexAny(r.text[r.at:], "<>")
	if length < 0 || r.text[r.at+length] != '>' {
		r.fail(r.at-1, `this URI is never closed with ">"`)
		return
	}
	r.at += length + 1
}

func (r *reader) externalName() {
	start, sigil := r.at, r.text[r.at]
	if sigil != '#' && sigil != '@' {
		r.expected(`a name such as "#1"`)
		return
	}
	r.at++
	if number := r.instanceNumber(); sigil == '#' && r.failure == nil {
		r.noteZero(start, number)
		r.instances = append(r.instances, population.Instance{Pos: uint32(start), State: population.Elsewhere | population.Unreadable})
	} else if r.failure == nil {
		r.values = append(r.values, number)
	}
	if r.expect('=') {
		r.uri()
	}
}

// anchor reads "<name> = item {tag: item}" and notes the instances that it names.
func (r *reader) anchor() {
	r.uri()
	if !r.expect('=') {
		return
	}
	for c := r.peek(); c != ';' && r.at < len(r.text) && r.failure == nil; c = r.peek() {
		start := r.at
		switch {
		case c == '<':
			r.uri()
		case c == '\'':
			r.string()
		case c == '#' && start+1 < len(r.text) && classes[r.text[start+1]] == digit:
			r.at++
			r.anchored = append(r.anchored, population.NewCell(population.Number, uint32(start), r.instanceNumber()))
		default:
			r.at = tokenEnd(r.text, start)
		}
	}
}

// checkSections reports the first place where the keywords fail to frame the instances.
func checkSections(pop *population.Population, sections []section) {
	fail := func(span source.Span, message string) {
		pop.Findings = append(pop.Findings, diag.At(diag.Syntax, source.Place{File: pop.Files[0].File, Span: span}, "%s", message))
	}
	end := len(strings.TrimRight(pop.Text, " \t\r\n"))
	sections = append(sections, section{span: source.SpanOf(end, end), after: len(pop.Instances)})
	open, ended, next := false, false, 0
	for _, s := range sections {
		for ; next < s.after; next++ {
			if instance := pop.Instances[next]; !open && instance.State&population.Elsewhere == 0 {
				fail(pop.Place(instance.Pos).Span, `this instance is outside a section: "DATA;" must come before it, and "ENDSEC;" after`)
				return
			}
		}
		switch {
		case s.keyword == "" && ended:
		case s.keyword == "":
			pop.Truncated = open
			// A record that was cut short has said so already.
			if last := len(pop.Instances) - 1; last < 0 || pop.Instances[last].Readable() || strings.HasSuffix(pop.Text[:end], ";") {
				fail(s.span, `the file stops before "END-ISO-10303-21;"; it may be cut short`)
			}
		case ended:
			fail(s.span, s.keyword+` comes after "END-ISO-10303-21;"`)
			return
		case open != (s.keyword == endSection):
			fail(s.span, s.keyword+` is out of place: each "DATA;" needs one "ENDSEC;"`)
			return
		}
		open, ended = s.keyword == dataSection, s.keyword == endOfFile
	}
}
