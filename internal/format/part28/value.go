package part28

import (
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

func absent(pos int) population.Cell { return population.NewCell(population.Absent, uint32(pos), 0) }

// faulty stands for a value that a finding covers.
func faulty(pos int) population.Cell { return absent(pos).AsFaulty() }

// content reads the element of an attribute.
func (r *reader) content(t *tag, wanted *schema.Type) population.Cell {
	first, child := r.scan.Peek()
	if r.isUnset(t, first) {
		return absent(t.pos)
	}
	leaf, depth := wanted.Innermost()
	switch {
	case t.typeName.given() && wanted.HoldsInstances() && r.meaningOf(t.typeName.text).wrapped != nil:
		return r.wrapped(t, r.meaningOf(t.typeName.text).wrapped, wanted)
	case !r.isInstance(t, leaf, depth, first, xmlscan.Local(child)):
		return r.inside(t, wanted)
	case depth == 0:
		return r.inPlace(t, leaf)
	}
	return r.aggregateOf(t.pos, r.inPlace(t, leaf))
}

// isUnset passes the element if it is nil.
func (r *reader) isUnset(t *tag, first xmlscan.Kind) bool {
	switch {
	case !t.isNil || t.ref.given() || t.outside.given():
		return false
	case first != xmlscan.End || t.data != 0 || t.id.given():
		r.deviations.Add("an element with xsi:nil is not empty, and is read as if it had no xsi:nil", uint32(t.pos))
		return false
	}
	r.skip(false)
	return true
}

// isInstance reports whether an attribute's element is itself an instance or a reference, as in
// ifcXML 4, and does not just hold one.
func (r *reader) isInstance(t *tag, leaf *schema.Type, depth int, first xmlscan.Kind, child string) bool {
	entity := leaf.Base.Entity
	switch {
	case t.ref.given():
		return true
	case !leaf.MayRefer():
		return false
	case t.typeName.given() && !r.meaningOf(t.typeName.text).isRow && r.meaningOf(t.typeName.text).wrapped == nil, t.data != 0 && entity != nil, t.outside.given():
		return true
	case entity == nil || first == xmlscan.Text:
		return false
	case first == xmlscan.End:
		return depth == 0 && (r.bare || t.id.given())
	case child == complexElement || !r.bare && r.meaningOf(child).entities != nil:
		return false
	}
	return r.meaningOf(child).entities == nil && entity.Attribute(strings.ToLower(child)) != nil
}

func (r *reader) inPlace(t *tag, wanted *schema.Type) population.Cell {
	if t.ref.given() {
		return r.link(t, "", wanted)
	}
	return r.instance(t, r.entityName(t, ""), wanted.Base.Entity)
}

// inside reads what an element holds as one value.
func (r *reader) inside(t *tag, wanted *schema.Type) population.Cell {
	if t.data != 0 {
		r.report(diag.UnknownAttribute, t.data, "the element %s holds a value, and has no attribute %s", source.Clip(t.name, 80), source.Quote(r.place(t.data).Text()))
	}
	switch first, _ := r.scan.Peek(); {
	case first == xmlscan.Start && wanted.Base.Element != nil:
		return r.aggregate(t, wanted)
	case first == xmlscan.Start:
		return r.single(t, wanted)
	case first == xmlscan.End && wanted.HoldsInstances():
		r.deviations.Add("an element that should hold an instance or a typed value is empty, and is read as unset", uint32(t.pos))
		r.skip(false)
		return absent(t.pos)
	}
	written, sound := r.characters(t)
	if !sound {
		return faulty(t.pos)
	}
	return r.fromText(written, wanted, t)
}

// single gives the binder a list to reject if there are several members.
func (r *reader) single(t *tag, wanted *schema.Type) population.Cell {
	from := len(r.stack)
	for r.child() {
		child := r.tag()
		r.push(r.member(&child, wanted))
	}
	if len(r.stack) != from+1 {
		return r.popAggregate(t.pos, from)
	}
	value := r.stack[from]
	r.stack = r.stack[:from]
	return value
}

// member reads an element that is named after the entity or type of its value.
func (r *reader) member(t *tag, wanted *schema.Type) population.Cell {
	m := r.meaningOf(t.name)
	switch {
	case t.ref.given() && m.wrapped != nil && !m.wrapped.HoldsInstances():
		return r.wrapped(t, m.wrapped, wanted)
	case t.ref.given():
		return r.link(t, t.name, wanted)
	}
	first, _ := r.scan.Peek()
	isKnown := m.entities != nil || m.wrapped != nil || t.name == complexElement
	switch {
	case isKnown && r.isUnset(t, first):
		return absent(t.pos)
	case m.wrapped != nil:
		return r.wrapped(t, m.wrapped, wanted)
	case !isKnown && (first == xmlscan.Text || !wanted.MayRefer() || strings.HasSuffix(t.name, wrapperSuffix)):
		r.skip(true)
		return r.typed(t.pos, 0, absent(t.pos))
	}
	return r.instance(t, r.entityName(t, t.name), nil)
}

// wrapped keeps the name of a value's type only where that says more than the declaration does.
func (r *reader) wrapped(t *tag, named, wanted *schema.Type) population.Cell {
	if wanted.Base.Kind == express.EnumerationType && named.Kind == express.StringType {
		named = wanted
	}
	var value population.Cell
	if t.ref.given() && !named.HoldsInstances() {
		value = r.useShared(t, named)
	} else if value = r.inside(t, named); t.id.given() {
		r.share(t, named, value, false)
	}
	if named.Name == "" || named.HoldsInstances() || r.pop.Model.TypesOf(wanted).Has(named.ID) || named == wanted {
		return value
	}
	return r.typed(t.pos, named.ID, value)
}

func (r *reader) typed(pos int, t schema.TypeID, inner population.Cell) population.Cell {
	r.pop.Cells = append(r.pop.Cells, inner)
	return population.TypedCell(uint32(pos), t, len(r.pop.Cells)-1)
}

// characters reads an element's text, which comments and CDATA sections may divide.
func (r *reader) characters(t *tag) (written text, sound bool) {
	written, sound = text{pos: t.pos, start: t.pos}, true
	var joined []byte
	for pieces := 0; ; {
		switch r.next() {
		case xmlscan.Text:
			pieces++
			if pieces == 1 {
				written = r.textOf(r.scan.Value, r.scan.Pos)
				continue
			}
			if pieces == 2 {
				joined = append(joined, written.text...)
			}
			joined = append(joined, r.scan.Value.In(r.text)...)
		case xmlscan.Start:
			if sound {
				r.report(diag.Syntax, r.scan.Pos, "%s holds text, and so cannot hold the element %s", source.Clip(t.name, 80), source.Quote(r.scan.Name))
			}
			sound = false
			r.skip(true)
		default:
			if pieces > 1 {
				written.text, written.start = string(joined), decoded
			}
			return written, sound && !r.broken()
		}
	}
}
