package jsonyaml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/steplint/steplint/internal/base/suggest"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/format"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// objectView is an object's entries, with the values of its reserved keys picked out or else none.
type objectView struct {
	node                     index
	entries                  []entry
	complete                 bool
	typeName, id, ref, value index
}

// readObject leaves the entries on the stack for the caller to release.
func (b *builder) readObject(i index, owner population.ID) objectView {
	o := objectView{node: i, typeName: none, id: none, ref: none, value: none}
	o.entries, o.complete = b.push(i)
	for _, e := range o.entries {
		key := b.text(e.key)
		if !strings.HasPrefix(key, "$") {
			continue
		}
		var reserved *index
		switch strings.ToLower(key) {
		case KeyType:
			reserved = &o.typeName
		case KeyID:
			reserved = &o.id
		case KeyRef:
			reserved = &o.ref
		case KeyValue:
			reserved = &o.value
		default:
			continue
		}
		if *reserved == none {
			*reserved = e.value
		} else if e.object == i {
			b.repeated(owner, *reserved-1, e.key, key)
		}
	}
	return o
}

func (b *builder) readInstance(id, owner population.ID, o *objectView, depth int) {
	if _, known := b.instanceAt[o.node]; b.hasAliases && !known {
		b.instanceAt[o.node] = id
	}
	b.readID(id, o)
	b.nameByPath(id, owner)
	var l *format.Layout
	if o.typeName != none {
		l = b.readType(id, o.typeName)
	} else if o.complete {
		b.missingType(id, o)
	}
	if l != nil && b.err == nil {
		b.readAttributes(id, l, o, depth)
		return
	}
	for _, e := range o.entries {
		if strings.EqualFold(b.text(e.key), KeyIgnore) {
			b.readIgnore(id, e.value, depth)
		} else if e.value != o.typeName && e.value != o.id {
			b.discardEntry(id, e, depth)
		}
	}
}

func (b *builder) readID(id population.ID, o *objectView) {
	isUnnamed := b.pop.Instances[id].State&population.Inline != 0
	// A name is not inherited through a merge key.
	if o.id == none || !slices.Contains(o.entries, entry{o.id - 1, o.id, o.node}) {
		return
	}
	switch n := b.resolved(o.id); {
	case n.kind == broken:
		b.blame(id, o.id)
		b.obscure(id, o.id)
	case !n.isName():
		b.report(diag.Syntax, id, b.place(o.id), "$id takes a name, found %s%s", b.describe(o.id), b.hintAfter(o.id))
		if name := b.commentedName(o.id, " \t"); name.File != nil {
			b.pop.Obscure(name.Text())
		}
	case isUnnamed:
		b.rename(id, b.text(o.id), b.nodes[o.id].pos)
	case b.text(o.id) != b.pop.Names[id]:
		b.report(diag.Syntax, id, b.place(o.id), "the instance's key names it %s, but its $id is %s", source.Quote(b.pop.Names[id]), source.Quote(b.text(o.id)))
		b.pop.Obscure(b.text(o.id))
	}
}

func (b *builder) missingType(id population.ID, o *objectView) {
	finding := b.report(diag.UnknownEntity, id, b.pop.Place(b.pop.Instances[id].Pos), "the instance has no $type to name its entity")
	for _, e := range o.entries {
		if closestKey(b.text(e.key), KeyType) != "" {
			b.offer(finding, KeyType, e.key)
			return
		}
	}
}

// filling is an instance whose slots are being filled.
type filling struct {
	id population.ID
	*format.Layout
	// first and given are where the instance's slots start in Population.Cells and builder.given.
	first, given int
}

func (b *builder) readAttributes(id population.ID, l *format.Layout, o *objectView, depth int) {
	instance := &b.pop.Instances[id]
	instance.State &^= population.Unreadable
	absent := population.NewCell(population.Absent, instance.Pos, 0)
	if !o.complete {
		absent = absent.AsFaulty()
	}
	f := filling{id: id, Layout: l, first: b.Begin(id, l, absent), given: len(b.given)}
	for range l.Shape.Slots {
		b.given = append(b.given, entry{key: none})
	}
	var misfits []entry
	for _, e := range o.entries {
		if e.value == o.typeName || e.value == o.id {
			continue
		}
		if fields := l.Fields(b.text(e.key)); len(fields) == 1 {
			b.readAttribute(f, fields[0], e, depth)
			if cut := b.cutValue(e); cut != none && !fields[0].Mandatory && b.isText(f, cut) {
				b.report(diag.Nonstandard, id, b.place(e.key), "this is read as the attribute %s, with no value%s", fields[0].Name, b.commaHint(cut, e)).Impact = diag.Degrades
			}
		} else {
			misfits = append(misfits, e)
		}
	}
	for _, e := range misfits {
		b.readMisfit(f, e, depth)
	}
	b.given = b.given[:f.given]
}

func (b *builder) readAttribute(f filling, field *schema.Field, e entry, depth int) {
	// A null stays with the derived attribute, for which it is allowed beside the explicit one's value.
	if aliased := f.Shape.Aliased(field); aliased != nil && b.resolved(e.value).kind != null {
		field = aliased
	}
	if field.Slot < 0 {
		b.readComputed(f, field, e, depth)
		return
	}
	slot := f.first + field.Slot
	if earlier := b.given[f.given+field.Slot]; earlier.key != none {
		if earlier.object == e.object {
			b.repeated(f.id, earlier.key, e.key, field.Name).Attribute = field.Name
			b.pop.MentionAll(f.id, b.pop.Cells[slot:slot+1])
			b.pop.Cells[slot] = b.pop.Cells[slot].AsFaulty()
			b.discardEntry(f.id, e, depth)
		}
		return
	}
	b.given[f.given+field.Slot] = e
	if !field.Mandatory && b.warnOfComment(f.id, field, e.value) {
		return
	}
	b.path = append(b.path, step{attribute: field.Name})
	cell := b.value(f.id, e.value, depth+1)
	b.pop.Cells[slot], b.path = cell, b.path[:len(b.path)-1]
}

// warnOfComment keeps "key: #12" from leaving an optional attribute unset in silence.
func (b *builder) warnOfComment(id population.ID, field *schema.Field, value index) bool {
	name := b.commentInPlaceOf(value)
	if name.File != nil {
		b.report(diag.Nonstandard, id, name, "%s is unset: %s", field.Name, commentHint(name.Text())).Attribute = field.Name
		b.mention(id, name.Text())
	}
	return name.File != nil
}

func (b *builder) readComputed(f filling, field *schema.Field, e entry, depth int) {
	if b.resolved(e.value).kind == null {
		return
	}
	format := "%s derives %s: leave it out"
	if field.Kind == express.Inverse {
		format = "%s has %s as an INVERSE attribute, which follows from the instances that refer to it: leave it out"
	}
	finding := b.report(diag.DerivedAttribute, f.id, b.place(e.value), format, field.Owner.Name, field.Name)
	finding.Attribute = field.Name
	*finding = finding.WithNote(field.Place, field.String()+" is declared here")
	b.discardEntry(f.id, e, depth)
}

// readMisfit reads an entry that is not one attribute's, once it is known which slots stay empty.
func (b *builder) readMisfit(f filling, e entry, depth int) {
	key := b.text(e.key)
	switch strings.ToLower(key) {
	case KeyIgnore:
		b.readIgnore(f.id, e.value, depth)
		return
	case KeyComment, KeyJSONSchema:
		b.remarks.Add(1, b.place(e.key))
		return
	case KeyType, KeyID:
		return
	}
	meant := f.Fields(key)
	if cut := b.cutValue(e); cut != none && len(meant) == 0 && len(b.suggestKeys(f, key)) == 0 && b.reportCut(f, cut, e) {
		return
	}
	var finding *diag.Finding
	switch {
	case len(meant) > 1:
		finding = b.report(diag.UnknownAttribute, f.id, b.place(e.key), "%s", format.Ambiguity(f.Shape, key, meant))
	default:
		finding = b.report(diag.UnknownAttribute, f.id, b.place(e.key), "%s has no attribute %s", f.Shape, source.Quote(key))
		nearest := b.suggestKeys(f, key)
		for _, name := range nearest {
			meant = append(meant, f.Fields(name)...)
		}
		*finding = finding.WithSuggestions(nearest, b.word(e.key))
		if len(nearest) == 0 {
			finding.Message += "; it takes " + cmp.Or(format.Writable(f.Shape), "none")
		}
	}
	finding.Attribute = source.Clip(key, 80)
	for _, field := range meant {
		field = cmp.Or(f.Shape.Aliased(field), field)
		if field.Slot >= 0 && b.given[f.given+field.Slot].key == none {
			b.pop.Cells[f.first+field.Slot] = b.pop.Cells[f.first+field.Slot].AsFaulty()
		}
	}
	// The entry may be a misspelt $id, or an instance that is indented too far.
	if n := b.resolved(e.value); n.kind == object {
		b.pop.Obscure(key)
	} else if n.isName() && closestKey(key, KeyID) != "" {
		b.pop.Obscure(b.text(e.value))
	}
	b.discardEntry(f.id, e, depth)
}

// reportCut keeps rules from an attribute's value that a comma has cut short. It is false if the value is no attribute's.
func (b *builder) reportCut(f filling, value index, rest entry) bool {
	slot := b.slotWith(f, value)
	if slot >= 0 && rest.key == value+1 {
		b.report(diag.UnknownAttribute, f.id, b.place(rest.key), "%s has no attribute %s%s", f.Shape, source.Quote(b.text(rest.key)), b.commaHint(value, rest)).
			Attribute = source.Clip(b.text(rest.key), 80)
		b.pop.MentionAll(f.id, b.pop.Cells[f.first+slot:][:1])
		b.pop.Cells[f.first+slot] = b.pop.Cells[f.first+slot].AsFaulty()
	}
	return slot >= 0
}

// slotWith returns the slot that a value was given for, or -1.
func (b *builder) slotWith(f filling, value index) int {
	return slices.IndexFunc(b.given[f.given:][:len(f.Shape.Slots)], func(e entry) bool { return e.key != none && e.value == value })
}

func (b *builder) isText(f filling, value index) bool {
	slot := b.slotWith(f, value)
	return slot >= 0 && f.Shape.Slots[slot].Type.Base.Kind == express.StringType
}

func (b *builder) suggestKeys(f filling, key string) []string {
	var free, needed []string
	for _, field := range f.Shape.Fields {
		stored := cmp.Or(f.Shape.Aliased(field), field)
		if stored.Kind == express.Explicit && b.given[f.given+stored.Slot].key == none {
			free = append(free, field.Name)
			if stored.Mandatory {
				needed = append(needed, field.Name)
			}
		}
	}
	if nearest := suggest.Nearest(key, slices.Values(free)); len(nearest) > 0 {
		return nearest
	}
	reserved := []string{KeyIgnore, KeyComment}
	if b.pop.Instances[f.id].State&population.Inline != 0 {
		reserved = []string{KeyID, KeyIgnore, KeyComment}
	}
	return strings.Fields(cmp.Or(closestKey(key, reserved...), byWords(key, needed), byWords(key, free)))
}

func (b *builder) discardEntry(owner population.ID, e entry, depth int) {
	b.path = append(b.path, step{attribute: cmp.Or(b.text(e.key), `""`)})
	b.discard(owner, e.value, depth+1)
	b.path = b.path[:len(b.path)-1]
}
