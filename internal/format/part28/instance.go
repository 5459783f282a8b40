package part28

import (
	"slices"
	"strconv"
	"strings"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
	"github.com/steplint/steplint/internal/source/xmlscan"
)

// entityName returns what an element calls its entity, and where. An xsi:type overrides the name.
func (r *reader) entityName(t *tag, name string) mark {
	if t.typeName.given() && name != complexElement {
		if name != "" {
			r.checkSubstitute(t, name)
		}
		return t.typeName
	}
	return mark{name, t.pos}
}

func (r *reader) checkSubstitute(t *tag, name string) {
	own, substitute := r.meaningOf(name).entities, r.meaningOf(t.typeName.text).entities
	if substitute != nil && name != "Entity" && (own == nil || !slices.ContainsFunc(substitute, func(e *schema.Entity) bool { return e.IsA(own[0]) })) {
		r.deviations.Add("an xsi:type is no subtype of its element's entity, and is taken to be the one meant", uint32(t.typeName.pos))
	}
}

// instance reads an element that is an instance of the named entity, or else of the declared one.
func (r *reader) instance(t *tag, entity mark, declared *schema.Entity) population.Cell {
	id, owner, attribute := r.Add(t.id.text, uint32(t.pos), 0), r.owner, r.attribute
	r.owner, r.attribute = id, ""
	findings := len(r.pop.Findings)

	l := r.layoutFor(t, entity, declared)
	if t.id.text == "" {
		r.makeName(l, entity.text)
	}
	r.noteOutside(*t)
	switch {
	case l == nil:
		r.skip(true)
	case t.outside.given() && t.data == 0 && r.isEmpty():
		r.pop.Instances[id].State |= population.Elsewhere
		r.unkept(t.outside.pos, "this instance is in another file")
		r.skip(false)
	default:
		r.fill(t, l)
	}
	if r.broken() && r.closedAt >= 0 {
		// What the innermost instance seemed to have wrong is likely an effect of the fault.
		r.pop.Findings, r.closed, r.closedAt = r.pop.Findings[:findings], id, -1
	} else if !r.broken() {
		r.closed, r.closedAt = id, r.scan.Offset()
	}
	r.owner, r.attribute = owner, attribute
	return population.NewCell(population.Reference, uint32(t.pos), uint64(id))
}

func (r *reader) isEmpty() bool {
	kind, _ := r.scan.Peek()
	return kind == xmlscan.End
}

// makeName counts the instances of an entity that have no id. A path, as in JSON, would be as long as ifcXML is deep.
func (r *reader) makeName(l *format.Layout, written string) {
	entity := source.Clip(written, 80)
	if l != nil {
		entity = l.Name
	}
	r.pop.Names[r.owner] = entity + "[" + strconv.Itoa(r.unnamed[entity]) + "]"
	r.pop.Instances[r.owner].State |= population.Inline
	r.unnamed[entity]++
}

// layoutFor reads no further than the start tag. It returns nil after a finding.
func (r *reader) layoutFor(t *tag, entity mark, declared *schema.Entity) *format.Layout {
	switch {
	case entity.text == complexElement:
		return r.complexLayout(t)
	case entity.text == "" && declared != nil:
		if r.declared[declared] == nil {
			r.declared[declared] = r.layoutOf(declared)
		}
		return r.declared[declared]
	}
	m := r.meaningOf(entity.text)
	if m.entities == nil {
		r.unknownEntity(entity)
		return nil
	}
	if m.layout == nil {
		m.layout = r.layoutOf(m.entities...)
	}
	return m.layout
}

func (r *reader) unknownEntity(name mark) {
	text := name.text
	for part := range strings.SplitSeq(name.text, "-") {
		if part != text && part != "" && r.pop.Model.Entity(part) == nil && r.pop.Model.Entity(strings.Split(name.text, "-")[0]) != nil {
			text = part
			break
		}
	}
	finding := r.Unknown.Finding(r.pop, r.owner, text, r.wordIn(name.pos, text))
	finding.Place, finding.Attribute = r.place(name.pos), r.attribute
	r.dropHalfFix(&finding, name.pos)
	r.pop.Findings = append(r.pop.Findings, finding)
}

// wordIn returns the place of a word in what starts at an offset.
func (r *reader) wordIn(pos int, word string) source.Place {
	at := r.place(pos)
	offset := strings.LastIndex(at.Text(), word)
	if offset >= 0 {
		at.Span = source.SpanOf(pos+offset, pos+offset+len(word))
	}
	return at
}

// dropHalfFix keeps a fix from renaming a start tag without its end tag.
func (r *reader) dropHalfFix(finding *diag.Finding, pos int) {
	if r.text[pos] == '<' && !r.scan.SelfClosing() {
		finding.Fixes = nil
	}
}

// complexLayout takes the entities from the attribute that lists them, or else from the parts.
func (r *reader) complexLayout(t *tag) *format.Layout {
	var names []mark
	for name := range strings.FieldsSeq(t.entities.text) {
		names = append(names, mark{xmlscan.Local(name), t.entities.pos})
	}
	if len(names) == 0 {
		ahead := xmlscan.New(r.text, t.pos)
		for ahead.Next() != xmlscan.Fault && len(ahead.Open()) > 0 && len(ahead.Open()) <= format.MaxNesting {
			if ahead.Kind == xmlscan.Start && len(ahead.Open()) == 2 {
				names = append(names, mark{strings.TrimSuffix(xmlscan.Local(ahead.Name), partSuffix), ahead.Pos})
			}
		}
	}
	var entities []*schema.Entity
	for _, name := range names {
		found := r.meaningOf(name.text).entities
		if found == nil {
			r.unknownEntity(name)
			return nil
		}
		if !slices.Contains(entities, found[0]) {
			entities = append(entities, found...)
		}
	}
	if len(entities) == 0 {
		r.report(diag.UnknownEntity, t.pos, "the complex instance names no entity")
		return nil
	}
	return r.layoutOf(entities...)
}

const outsideMessage = "a reference leads out of the file and is not followed, so what it names is not checked"

func (r *reader) noteOutside(t tag) {
	if t.outside.given() {
		r.deviations.Add(outsideMessage, uint32(t.outside.pos))
	}
}
