package part21

import (
	"fmt"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// reader reads the records of one stretch of the text. Its instances are numbered from zero,
// in findings too, until the stretches are joined.
type reader struct {
	scanner
	pop *population.Population
	// cells is this reader's part of pop.Cells, which starts at cellBase.
	cells     []population.Cell
	cellBase  int
	instances []population.Instance
	// inOrder counts the instances, from the first on, whose numbers follow firstNumber one by one.
	firstNumber, inOrder uint64

	stack       []population.Cell
	parts       []part
	keywords    map[string]*keyword
	layouts     map[string]*layout
	lastKeyword *keyword
	// wrappedString is where the record's first string with a line break starts, or -1.
	wrappedString int

	// beyondASCII counts the strings that only edition 3 allows.
	beyondASCII population.Deviations

	// damaged holds the faults of the statement's strings, until it is known to be well formed.
	damaged []syntaxError

	findings  []diag.Finding
	habits    tallies
	unknown   []unknownName
	mentions  []population.Mention
	miscounts []population.Miscount
	sections  []section
	anchored  []population.Cell
	// skipped is the text that recovery passed over.
	skipped []string
	// outside holds the names in parameters that are no instance's, and values the "@1" that REFERENCE defines.
	outside []outsideName
	values  []uint64
	// overflowed is set when instances outgrew the part of pop.Instances that it was given.
	overflowed bool
	// plain makes it read usual records like all others.
	plain bool
	err   error
}

// part is one NAME(...) of a record; its parameters are stack[from:to].
type part struct {
	word     *keyword
	name     source.Span
	from, to int
}

type unknownName struct {
	instance population.ID
	written  string
	span     source.Span
}

func newReader(pop *population.Population, at int) *reader {
	return &reader{scanner: newScanner(pop.Text, at), pop: pop, keywords: map[string]*keyword{}, layouts: map[string]*layout{}}
}

func (r *reader) place(span source.Span) source.Place {
	return source.Place{File: r.pop.Files[0].File, Span: span}
}

func (r *reader) report(rule string, id population.ID, span source.Span, format string, args ...any) {
	finding := diag.At(rule, r.place(span), format, args...)
	finding.Instance = id
	r.findings = append(r.findings, finding)
}

// instance reads "#1=NAME(...);", starting at the "#".
func (r *reader) instance() {
	start := r.at
	r.at++
	number := r.instanceNumber()
	if r.peek() != '=' && r.failure == nil {
		r.rejectGroupedName(start)
	}
	if r.failure != nil && r.failure.at == start {
		r.recover(diag.NoInstance, start)
		return
	}
	r.noteZero(start, number)
	r.noteNumber(number)
	r.expect('=')
	r.record(start)
}

// noteNumber takes that of the instance which is about to be added.
func (r *reader) noteNumber(number uint64) {
	if len(r.instances) == 0 {
		r.firstNumber = number
	}
	if r.inOrder == uint64(len(r.instances)) && number >= r.firstNumber && number-r.firstNumber == r.inOrder {
		r.inOrder++
	}
}

func (r *reader) noteZero(start int, number uint64) {
	if number == 0 {
		r.deviations.Add("an instance is named #0, but names start at #1", uint32(start))
	}
}

// record reads a simple or complex record and its semicolon, and adds an instance whatever goes wrong.
func (r *reader) record(start int) {
	id := population.ID(len(r.instances))
	r.instances = append(r.instances, population.Instance{Pos: uint32(start), State: population.Unreadable})
	instance, storedBefore := &r.instances[id], r.cells
	r.stack, r.parts, r.wrappedString = r.stack[:0], r.parts[:0], -1

	isComplex := r.failure == nil && r.accept('(')
	for r.failure == nil {
		r.part()
		if !isComplex || r.accept(')') {
			break
		}
	}
	if r.failure == nil && !r.accept(';') {
		r.missingSemicolon(id)
	}
	switch {
	case r.failure != nil:
		if len(r.parts) == 1 && !isComplex && r.parts[0].word.entity != nil {
			instance.Shape = r.simpleShape(r.parts[0].word)
		}
		r.recover(id, start)
	case isComplex:
		r.complexInstance(id, instance)
	default:
		r.simpleInstance(id, instance)
	}
	r.reportDamage(id)
	if !instance.Readable() {
		// A record that ran on past its stretch may have outgrown the shared array.
		r.cells = storedBefore
		// What is outside the schema by design is no user in any of its roles.
		if isComplex || instance.State&population.UserDefined == 0 {
			r.mentionReferences(id, start, r.at)
		}
	}
}

func (r *reader) part() {
	if !startsKeyword(r.peek()) {
		if r.failure == nil && hasKeyword(r.text, r.at, scopeKeyword) {
			r.fail(r.at, "&SCOPE structures, which edition 3 withdrew, cannot be read; export the file without them")
			r.failure.habit = scopeStart
		}
		r.expected("an entity name")
		return
	}
	start, from := r.at, len(r.stack)
	word := r.keyword()
	name := source.SpanOf(start, r.at)
	r.parameters(0)
	r.parts = append(r.parts, part{word: word, name: name, from: from, to: len(r.stack)})
}

// missingSemicolon keeps a record that is whole but for its semicolon.
func (r *reader) missingSemicolon(id population.ID) {
	if r.at < len(r.text) && !startsStatement(r.text, r.at) {
		r.expected(`";"`)
		return
	}
	end := strings.LastIndexByte(r.text[:r.at], ')') + 1
	r.report(diag.Syntax, id, source.SpanOf(end-1, end), `the record does not end with ";"`)
	finding := &r.findings[len(r.findings)-1]
	finding.Fixes = []diag.Fix{diag.Replace(`Add ";"`, finding.Place, ");")}
}

func (r *reader) addShape(shape *schema.Shape) population.ShapeID {
	id, err := r.pop.AddShape(shape)
	if err != nil {
		r.err = fmt.Errorf("%s: %w", r.place(source.SpanOf(r.at, r.at)), err)
	}
	return id
}

func (r *reader) simpleShape(word *keyword) population.ShapeID {
	if word.shape == nil {
		word.shape = r.pop.Model.Shape(word.entity)
		word.shapeID = r.addShape(word.shape)
	}
	return word.shapeID
}

// known reports whether every part of the record is an entity of the schema.
func (r *reader) known(id population.ID, instance *population.Instance) bool {
	for _, p := range r.parts {
		switch {
		case p.word.entity != nil:
			continue
		case p.word.written[0] == '!':
			instance.State |= population.UserDefined
			if r.pop.Model != format.HeaderModel() {
				r.deviations.Add("an instance is of a user-defined entity, which no schema describes, so it is not checked", instance.Pos)
			}
		default:
			r.unknown = append(r.unknown, unknownName{id, p.word.written, p.name})
		}
		return false
	}
	return true
}

func (r *reader) simpleInstance(id population.ID, instance *population.Instance) {
	if !r.known(id, instance) {
		return
	}
	p := r.parts[0]
	instance.Shape = r.simpleShape(p.word)
	if slots := p.word.shape.Slots; len(slots) != len(r.stack) {
		r.wrongCount(id, p, slots)
		r.miscounts = append(r.miscounts, population.Miscount{Instance: id, Entity: p.word.entity, Count: len(r.stack)})
		return
	}
	instance.First, instance.State = uint32(r.store(0)), 0
}

func (r *reader) wrongCount(id population.ID, p part, fields []*schema.Field) {
	var attributes []string
	for _, field := range fields {
		attributes = append(attributes, field.Name)
	}
	wanted := diag.Count(len(attributes), "parameter")
	if len(attributes) > 0 {
		wanted += " (" + schema.ListWords(attributes, 24) + ")"
	}
	r.report(diag.AttributeCount, id, p.name, "%s takes %s, found %d%s", p.word.entity.Name, wanted, p.to-p.from,
		r.pop.CommaHint(r.stack[p.from:p.to], len(fields), len(fields), func(i int) bool { return i < len(fields) && takesReal(fields[i].Type) }))
	last := &r.findings[len(r.findings)-1]
	*last = last.WithNote(p.word.entity.Place, p.word.entity.Name+" is declared here")
}

// layout is what one sequence of partial records means.
type layout struct {
	shape   *schema.Shape
	shapeID population.ShapeID
	// omitted lists supertypes that have no partial record, and repeated indexes a part given twice, or is -1.
	omitted  []*schema.Entity
	repeated int
	unsorted bool
}

func (r *reader) layout() *layout {
	key := make([]byte, 0, 256)
	for _, p := range r.parts {
		key = append(append(key, p.word.written...), ' ')
	}
	if l := r.layouts[string(key)]; l != nil {
		return l
	}
	l, given := &layout{repeated: -1}, []*schema.Entity{}
	for i, p := range r.parts {
		if slices.Contains(given, p.word.entity) {
			l.repeated = i
		} else {
			given = append(given, p.word.entity)
		}
		// Writers disagree on where "_" sorts, so only an order that is wrong both ways counts.
		if before, this := r.parts[max(i-1, 0)].word.written, p.word.written; strings.ToUpper(before) > strings.ToUpper(this) {
			l.unsorted = l.unsorted || strings.ToLower(before) > strings.ToLower(this)
		}
	}
	l.shape = r.pop.Model.Shape(given...)
	l.shapeID = r.addShape(l.shape)
	l.omitted = slices.DeleteFunc(slices.Clone(l.shape.Entities), func(e *schema.Entity) bool { return slices.Contains(given, e) })
	r.layouts[string(key)] = l
	return l
}

func (r *reader) complexInstance(id population.ID, instance *population.Instance) {
	if !r.known(id, instance) {
		return
	}
	l := r.layout()
	instance.Shape = l.shapeID
	if l.repeated >= 0 {
		p := r.parts[l.repeated]
		r.report(diag.Syntax, id, p.name, "%s appears twice in this complex instance", p.word.entity.Name)
		return
	}
	for _, e := range l.omitted {
		if len(e.Explicit) > 0 {
			r.report(diag.AttributeCount, id, r.pop.Place(instance.Pos).Span, "the complex instance lacks the part %s(...), which holds %s",
				strings.ToUpper(e.Name), diag.Count(len(e.Explicit), "parameter"))
			return
		}
	}
	mark := len(r.stack)
	r.stack = append(r.stack, make([]population.Cell, len(l.shape.Slots))...)
	for _, p := range r.parts {
		own := p.word.entity.Explicit
		if len(own) != p.to-p.from {
			r.wrongCount(id, p, format.OwnFields(l.shape, p.word.entity))
			return
		}
		if len(own) > 0 {
			copy(r.stack[mark+l.shape.Field(own[0]).Slot:], r.stack[p.from:p.to])
		}
	}
	if len(l.omitted) > 0 {
		r.deviations.Add("a complex instance leaves out a supertype that has no attributes", instance.Pos)
	}
	if l.unsorted {
		r.deviations.Add("the parts of a complex instance are not in alphabetical order", instance.Pos)
	}
	instance.First, instance.State = uint32(r.store(mark)), 0
}
